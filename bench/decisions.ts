// `npm run bench -- decisions`: a decision for a known and for a new user, at three sizes and in every dialect, beside the floor and
// hand-written code.

import { floor } from "./engines/floor.js";
import { handWritten } from "./engines/hand-written.js";
import { filtering, rolecast } from "./engines/rolecast.js";
import { type Contender, measure, table } from "./measure.js";
import { DIALECTS, workload } from "./workload.js";

const ROLE_COUNTS = [10, 1000, 10_000];
const STANDARD = ROLE_COUNTS.indexOf(1000);

const standard = ROLE_COUNTS.map((count) => workload("elasticsearch", count));
const ours = standard.map((each) => rolecast(each));
const rows = [
  { label: "floor", bySize: standard.map(floor) },
  { label: "rolecast, elasticsearch", bySize: ours },
  ...DIALECTS.slice(1).map((dialect) => ({
    label: `rolecast, ${dialect}`,
    bySize: ROLE_COUNTS.map((count) => rolecast(workload(dialect, count))),
  })),
  { label: "hand-written", bySize: standard.map((each) => handWritten(each)) },
  { label: "hand-written, patterns joined", bySize: standard.map((each) => handWritten(each, true)) },
];

const { decide } = ours[STANDARD];
const { loop, batch } = filtering(standard[STANDARD]);
const contenders = [
  decide,
  loop,
  batch,
  ...rows.flatMap(({ bySize }) => bySize.flatMap(({ known, fresh }) => [known, fresh])),
];
const times = measure(contenders, { count: 11, seconds: 0.05 });
const timeOf = (contender: Contender): number => times[contenders.indexOf(contender)];

for (const [kind, title] of [
  ["known", "Known user"],
  ["fresh", "New user"],
] as const) {
  const header = [`${title}, ns`, ...ROLE_COUNTS.map((count) => `${count.toLocaleString("en-US")} roles`)];
  const floorTime = timeOf(rows[0].bySize[STANDARD][kind]);
  const lines = rows.map(({ label, bySize }) => {
    const bySizeTimes = bySize.map((engine) => timeOf(engine[kind]));
    return [label, ...bySizeTimes, bySizeTimes[STANDARD] / floorTime, bySizeTimes[2] / bySizeTimes[0]];
  });
  console.log(`${table([[...header, "÷ floor at 1,000", "10,000 ÷ 10"], ...lines])}\n`);
}
const decideRatio = timeOf(decide) / timeOf(ours[STANDARD].known);
console.log(`subject.decide at 1,000 roles: ${Math.round(timeOf(decide))} ns, ${decideRatio.toFixed(2)} × can`);
console.log(`subject.filter: ${Math.round(timeOf(batch))} ns a name; can in a loop: ${Math.round(timeOf(loop))} ns`);
