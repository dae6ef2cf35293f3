import type { DecisionError, ErrorCode } from "./types.js";

/** Bad bytecode, a bad catalog or a request with no answer. `code` is stable; `message` is for people. */
export class RolecastError extends Error {
  override readonly name = "RolecastError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function badRequest(message: string): never {
  throw new RolecastError("bad-request", message);
}

export function demand(holds: boolean, key: string, expected: string): asserts holds {
  if (!holds) badRequest(`\`${key}\` must be ${expected}`);
}

/** The decision for a question that has no answer. */
export function refusal(error: unknown): { allowed: false; error: DecisionError } {
  const code = error instanceof RolecastError ? error.code : "failed";
  return { allowed: false, error: { code, message: error instanceof Error ? error.message : "the question failed" } };
}
