// The ways in which a request is refused.

import { RolecastError } from "../../bindings/index.js";

/** Has the status and the error type that a cluster would give. */
export class Refusal extends RolecastError {
  readonly status: number;
  readonly type: string;

  constructor(code: string, status: number, type: string, message: string) {
    super(code, message);
    this.status = status;
    this.type = type;
  }
}

/** The policy says no. */
export function denial(reason: string): Refusal {
  return new Refusal("denied", 403, "security_exception", reason);
}

/** The request may be valid, but the gateway cannot tell what it would reach. */
export function unsupported(what: string): never {
  throw new Refusal("unsupported", 403, "security_exception", `the gateway does not pass ${what}`);
}

export function malformed(message: string): never {
  throw new Refusal("bad-request", 400, "illegal_argument_exception", message);
}

/** `cause` is for the audit, and is never shown to the caller. */
export function failure(status: number, message: string, cause?: unknown): Refusal {
  return Object.assign(new Refusal("failed", status, "gateway_exception", message), { cause });
}

/** Gives the refusal that `work` throws, for an item that must not fail its batch. */
export function orRefusal<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** A caller's text within a message, cut short so that a refusal stays small. */
export function quoted(text: string): string {
  return `[${text.length > 200 ? `${text.slice(0, 200)}...` : text}]`;
}
