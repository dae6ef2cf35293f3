// The ways in which a request is turned away.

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

/** The request may be sound, but the gateway cannot tell what it would reach. */
export function unsupported(what: string): never {
  throw new Refusal("unsupported", 403, "security_exception", `the gateway does not pass ${what}`);
}

export function malformed(message: string): never {
  throw new Refusal("bad-request", 400, "illegal_argument_exception", message);
}

export function failure(status: number, message: string): Refusal {
  return new Refusal("failed", status, "gateway_exception", message);
}

/** A caller's text within a message, cut short so that a refusal stays small. */
export function quoted(text: string): string {
  return `[${text.length > 200 ? `${text.slice(0, 200)}...` : text}]`;
}
