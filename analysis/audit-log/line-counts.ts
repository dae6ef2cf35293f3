// Counts the lines of a log by kind, and notes the period that its checks cover.

import { formatTime } from "./times.js";
import type { LogSummary } from "./types.js";

const MAX_DAMAGED_LINES = 10;

export class LineCounts {
  granted = 0;
  refused = 0;
  /** Audit events that decide nothing. */
  other = 0;
  /** Lines that are not audit events. */
  foreign = 0;
  outsidePeriod = 0;
  damaged = 0;
  first = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;
  readonly #damagedLines: { file: string; line: number }[] = [];

  get auditEvents(): number {
    return this.granted + this.refused + this.other + this.outsidePeriod;
  }

  get lines(): number {
    return this.auditEvents + this.foreign + this.damaged;
  }

  addDamaged(file: string, line: number): void {
    this.damaged++;
    if (this.#damagedLines.length < MAX_DAMAGED_LINES) this.#damagedLines.push({ file, line });
  }

  summarize(distinctChecks: number): LogSummary {
    return {
      lines: this.lines,
      granted: this.granted,
      refused: this.refused,
      skipped: this.other + this.foreign,
      outside_period: this.outsidePeriod,
      damaged: this.damaged,
      damaged_lines: this.#damagedLines,
      distinct_checks: distinctChecks,
      first: formatTime(this.first),
      last: formatTime(this.last),
    };
  }
}
