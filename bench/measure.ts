// Times contenders against each other. Every answer is checked first, and the rounds are interleaved, so that a change
// in the machine's load falls on all of them alike.

import Benchmark from "benchmark";

export interface Contender {
  readonly name: string;
  /**
   * Answers requests `0` to `answers.length - 1`, as 1 or 0. Each contender has a loop of its own, since a shared one
   * would add an indirect call to every decision.
   */
  readonly pass: (answers: Uint8Array) => void;
  /** The right answers, and so the length of a pass. A slow engine is given fewer. */
  readonly expected: readonly boolean[];
  /** It does no authorization, so its answers mean nothing. */
  readonly isFloor?: boolean;
}

export interface Rounds {
  readonly count: number;
  /** The least time for which each contender runs in each round. */
  readonly seconds: number;
}

/** Nanoseconds for one request, by contender: the median of the rounds. */
export function measure(contenders: readonly Contender[], rounds: Rounds = { count: 7, seconds: 0.05 }): number[] {
  const passes = contenders.map(checked);
  // The first round warms the compilers up, and is dropped.
  const samples = Array.from({ length: rounds.count + 1 }, () =>
    passes.map((pass) => secondsFor(pass, rounds.seconds)),
  );
  return contenders.map(
    ({ expected }, i) => (median(samples.slice(1).map((round) => round[i])) * 1e9) / expected.length,
  );
}

function checked({ name, pass, expected, isFloor }: Contender): () => void {
  const answers = new Uint8Array(expected.length).fill(2);
  pass(answers);
  const wrong = expected.findIndex((isAllowed, i) => answers[i] !== Number(isAllowed));
  if (wrong >= 0 && !isFloor) throw new Error(`${name} answers request ${wrong} wrongly`);
  return () => pass(answers);
}

/** One sample of benchmark.js, which repeats the call until it has run for `minTime`. */
export function secondsFor(call: () => void, minTime: number): number {
  const benchmark = new Benchmark(call, { minTime, maxTime: -Infinity, minSamples: 1 }).run();
  // benchmark.js keeps an error to itself.
  if (benchmark.error) throw benchmark.error;
  return benchmark.stats.mean;
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A Markdown table, aligned for a terminal. */
export function table(rows: readonly (readonly (string | number)[])[]): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? rounded(cell) : cell)));
  const widths = cells[0].map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join(" | ")} |`;
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  return [cells[0], rule, ...cells.slice(1)].map(line).join("\n");
}

function rounded(value: number): string {
  return value.toLocaleString("en-US", { maximumFractionDigits: value < 10 ? 2 : 0 });
}
