// How a command ends. It sets `process.exitCode`, or throws; it never calls `process.exit`, which would cut its output.

/** Done, or allowed. */
export const EXIT_DONE = 0;
/** Denied, or findings. */
export const EXIT_NO = 1;
export const EXIT_BAD_INPUT = 2;

/** Ends the command with one lower-case line, a hint and `EXIT_BAD_INPUT`. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}
