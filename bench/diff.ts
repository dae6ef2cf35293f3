// `npm run bench -- diff`: `diff` on the standard workload, from the files to the result, for edits from none to every role.

import { diff } from "rolecast/analysis";
import { table } from "./measure.js";
import { DIALECTS, type Workload, workload } from "./workload.js";

const ROLE_COUNT = 1000;

/** An edit, with the verdict and the number of changes that it must give. */
type Edit = [name: string, edit: (text: string) => string, verdict: string, changeCount: number];

const EDITS: readonly Edit[] = [
  ["no change", (text) => text, "same", 0],
  ["one pattern widened", (text) => text.replace('"orders-team7"', '"orders-team7*"'), "widens", 1],
  [
    "every role rewritten",
    (text) =>
      text
        .replace(/\[0-9\]\{4\}/g, "[0-9]{2}[0-9]{2}")
        .replace(/"(\*-shared-team\d+)"/g, '"*$1"')
        .replace(/"orders-team(\d+)"/g, '"/orders-(team){1,1}$1|orders-team$1/"'),
    "same",
    0,
  ],
  [
    "every role narrowed",
    (text) => text.replace(/"\*-shared-/g, '"day*-shared-').replace(/\[0-9\]\{4\}/g, "20[0-9]{2}"),
    "narrows",
    ROLE_COUNT,
  ],
  ["every mapping moved", (text) => text.replaceAll("dc=example", "dc=elsewhere"), "widens", 2 * ROLE_COUNT],
];

function secondsToDiff({ dialect, files }: Workload, [name, edit, verdict, changeCount]: Edit): number {
  const edited = Object.fromEntries(Object.entries(files).map(([file, text]) => [file, edit(text)]));
  const start = performance.now();
  const result = diff(files, edited, { dialect });
  const seconds = (performance.now() - start) / 1000;
  if (result.verdict !== verdict || result.changes.length !== changeCount) {
    const found = `${result.verdict} with ${result.changes.length}`;
    throw new Error(`${dialect}, ${name}: expected ${verdict} with ${changeCount} changes, but got ${found}`);
  }
  return seconds;
}

const workloads = DIALECTS.map((dialect) => workload(dialect, ROLE_COUNT));
const rows = EDITS.map((edit) => [edit[0], ...workloads.map((each) => secondsToDiff(each, edit))]);
console.log(table([["Edit, and seconds for it", ...DIALECTS], ...rows]));
