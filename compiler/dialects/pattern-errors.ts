// Reports the errors of the pattern and template parsers, which know nothing about files, at their place in a policy.

import type { Place } from "../diagnostics.js";
import { PatternError } from "../patterns/error.js";
import type { Report } from "../sources/report.js";

/** Undefined if `parse` throws a `PatternError`, which is then reported. */
export function reportingErrors<T>(place: Place, report: Report, parse: () => T): T | undefined {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    report.error(place, error.code, error.message, error.help);
    return undefined;
  }
}
