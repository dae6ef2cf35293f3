// Puts the faults of the pattern and template parsers, which know no files, at their place in a policy.

import type { Place } from "../diagnostics.js";
import { PatternError } from "../patterns/error.js";
import type { Report } from "../sources/report.js";

/** Undefined if `parse` throws a `PatternError`, which is then reported. */
export function reportingFaults<T>(place: Place, report: Report, parse: () => T): T | undefined {
  try {
    return parse();
  } catch (fault) {
    if (!(fault instanceof PatternError)) throw fault;
    report.error(place, fault.code, fault.message, fault.help);
    return undefined;
  }
}
