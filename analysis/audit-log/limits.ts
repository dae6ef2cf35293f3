// The budgets for reading a log.

import { AuditLogError } from "./error.js";

const MAX_DISTINCT_CHECKS = 1_000_000;
/** For a line, and for a search response that is spread over many lines. */
export const MAX_LINE_BYTES = 128 * 2 ** 20;

export function checkDistinctCount(count: number): void {
  if (count < MAX_DISTINCT_CHECKS) return;
  const limit = MAX_DISTINCT_CHECKS.toLocaleString("en");
  throw new AuditLogError(`the log has more than ${limit} distinct checks`, "select a shorter period");
}
