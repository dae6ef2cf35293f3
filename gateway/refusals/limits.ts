// What one request may ask of the gateway. docs/reference/limits.md lists these.

import { Refusal } from "./refusal.js";

export const DEFAULT_MAX_BODY_BYTES = 10 * 2 ** 20;
export const DEFAULT_TIMEOUT_MS = 60_000;
export const MAX_NESTING = 200;
export const MAX_LINES = 200_000;
export const MAX_DOCUMENTS = 100_000;
/** For a multi-search. Each wildcard is matched against the whole catalog, and each search counts for at least one. */
export const MAX_WILDCARDS = 1000;

/** A gateway that allows longer bodies allows more lines in proportion. */
export function maxBulkLines(maxBodyBytes: number): number {
  return Math.max(MAX_LINES, Math.floor((MAX_LINES * maxBodyBytes) / DEFAULT_MAX_BODY_BYTES));
}

export function overLimit(what: string, limit: number, unit: string): never {
  throw new Refusal("limit", 413, "content_too_long_exception", `${what} is over the limit of ${limit} ${unit}`);
}
