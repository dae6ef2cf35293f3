// `npm run bench -- limits`: tries each limit of the compiler, and policies of two sizes, in a process with a capped heap
// and time. It fails if one is killed, or does not end as its case says.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { table } from "../measure.js";
import { GROWTH, LIMITS } from "./cases.js";
import type { Cost } from "./compile-one.js";

const HEAP_MEGABYTES = 1536;
const TIMEOUT_MS = 120_000;
const SIZES = [1000, 10_000];
const COMPILE_ONE = fileURLToPath(new URL("compile-one.ts", import.meta.url));

function costOf(expectedRefusal: string | undefined, ...which: string[]): Cost {
  const flags = [`--max-old-space-size=${HEAP_MEGABYTES}`, "--import", "tsx"];
  const output = execFileSync(process.execPath, [...flags, COMPILE_ONE, ...which], { timeout: TIMEOUT_MS });
  const cost: Cost = JSON.parse(String(output));
  const isExpected =
    expectedRefusal === undefined ? cost.refusal === undefined : cost.refusal?.includes(expectedRefusal);
  if (!isExpected) throw new Error(`${which[0]}: ${cost.refusal ?? "it compiles"}`);
  return cost;
}

const limitRows = Object.entries(LIMITS).map(([name, { refusal }]) => {
  const { seconds, megabytes } = costOf(refusal, name);
  return [name, refusal === undefined ? "compiles" : "refused", seconds, megabytes];
});
console.log(table([["Input", "Outcome", "Seconds", "MB"], ...limitRows]));

const growthRows = Object.keys(GROWTH).map((name) => {
  const costs = SIZES.map((size) => costOf(undefined, name, String(size)));
  return [name, ...costs.flatMap(({ seconds, megabytes }) => [seconds, megabytes])];
});
const sizeHeadings = SIZES.flatMap((size) => [`${size.toLocaleString("en-US")}: seconds`, "MB"]);
console.log(`\n${table([["What grows", ...sizeHeadings], ...growthRows])}`);
