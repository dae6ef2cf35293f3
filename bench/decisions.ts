// `npm run bench -- decisions`: a decision in every dialect and at three sizes, as a multiple of the floor's time.

import { floor } from "./engines/floor.js";
import { filtering, rolecast } from "./engines/rolecast.js";
import { type Contender, measure, table } from "./measure.js";
import { DIALECTS, workload } from "./workload.js";

const ROLE_COUNTS = [10, 1000, 10_000];
const STANDARD = ROLE_COUNTS.indexOf(1000);
const KINDS = ["known", "fresh"] as const;

const rows = DIALECTS.map((dialect) => {
  const workloads = ROLE_COUNTS.map((count) => workload(dialect, count));
  return { dialect, workloads, ours: workloads.map((each) => rolecast(each)) };
});
// The floor reads the same names and groups in every dialect.
const floors = rows[0].workloads.map(floor);
const { loop, batch } = filtering(rows[0].workloads[STANDARD]);

const contenders = [
  ...[...floors, ...rows.flatMap(({ ours }) => ours)].flatMap(({ known, fresh }) => [known, fresh]),
  ...rows.map(({ ours }) => ours[STANDARD].decide),
  loop,
  batch,
];
const times = measure(contenders, { count: 11, seconds: 0.03 });
const ratio = (a: Contender, b: Contender): number => times[contenders.indexOf(a)] / times[contenders.indexOf(b)];

const header = ["Known user", "New user"].flatMap((user) => [`${user}, 10 roles`, "1,000", "10,000"]);
const lines = rows.map(({ dialect, ours }) => [
  dialect,
  ...KINDS.flatMap((kind) => ours.map((engine, size) => ratio(engine[kind], floors[size][kind]))),
  ratio(ours[STANDARD].decide, ours[STANDARD].known),
]);
console.log(table([["Time ÷ the floor's", ...header, "`decide` ÷ `can`"], ...lines]));
const calls = [
  ["`subject.can` for each name", 1],
  ["one call of `subject.filter`", ratio(batch, loop)],
];
console.log(`\n${table([["Filtering 4,096 names", "Relative time"], ...calls])}`);
