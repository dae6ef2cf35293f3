/** A log, or a list of its users, that cannot be used. `help` says what to do about it. */
export class AuditLogError extends Error {
  override readonly name = "AuditLogError";

  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}
