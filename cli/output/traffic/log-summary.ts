// Says how much of a log was read, and what period it covers.

import type { LogSummary } from "../../../analysis/index.js";
import { printError, yellow } from "../terminal.js";
import { countOf, formatNumber } from "../words.js";

const UNITS = [
  ["day", 86_400],
  ["hour", 3_600],
  ["minute", 60],
] as const;

/** "The log covers 3 days, from ... to .... Of its 1,395 lines, ..." */
export function describeLog({
  lines,
  granted,
  refused,
  skipped,
  outside_period,
  damaged,
  first,
  last,
}: LogSummary): string {
  const period = first && last ? `covers ${durationOf(first, last)}, ${periodOf(first, last)}` : "has no times";
  const counts = [
    countOf(granted, "grant"),
    countOf(refused, "refusal"),
    `${formatNumber(skipped)} skipped`,
    ...(outside_period > 0 ? [`${formatNumber(outside_period)} outside the period`] : []),
    ...(damaged > 0 ? [`${formatNumber(damaged)} damaged`] : []),
  ];
  return `The log ${period}. It has ${countOf(lines, "line")}: ${counts.join(", ")}.`;
}

export function periodOf(first: string, last: string): string {
  const [from, to] = [first, last].map((time) => time.replace("T", " ").replace(/\.\d+Z$/, ""));
  return from === to ? `at ${from} UTC` : `from ${from} to ${to} UTC`;
}

export function warnOfDamage({ damaged, damaged_lines: places }: LogSummary): void {
  if (damaged === 0) return;
  const listed = places.map(({ file, line }) => `${file}:${line}`).join(", ");
  const where = listed === "" ? "" : `: ${listed}${damaged > places.length ? ", ..." : ""}`;
  printError(yellow("warning"), `: skipped ${countOf(damaged, "damaged or cut-off line")}${where}`);
}

function durationOf(first: string, last: string): string {
  const seconds = (Date.parse(last) - Date.parse(first)) / 1000;
  const [unit, length] = UNITS.find(([, each]) => seconds >= 2 * each) ?? ["second", 1];
  return countOf(Math.round(seconds / length), unit);
}
