/** Bad bytecode, a bad catalog or a request with no answer. `code` is stable; `message` is for people. */
export class RolecastError extends Error {
  override readonly name = "RolecastError";
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}
