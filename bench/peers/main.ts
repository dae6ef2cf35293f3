// `npm run bench -- peers`: rolecast beside general authorization libraries and the real engines, on the standard workload.
// Prints one table, and draws docs/performance.svg if every engine ran. Only one engine runs at a time, in rounds that
// go through all of them in turn.

import { writeFileSync } from "node:fs";
import { whyUnavailable } from "../../tests/vendors/reference/engine.js";
import { floor } from "../engines/floor.js";
import { handWritten } from "../engines/hand-written.js";
import { rolecast } from "../engines/rolecast.js";
import { regExpPerUser, stringTests } from "../engines/tuned.js";
import { median, table } from "../measure.js";
import { DIALECTS, workload } from "../workload.js";
import { casbin } from "./casbin.js";
import { casl } from "./casl.js";
import { chart } from "./chart.js";
import { compileRego, opa } from "./opa.js";
import { cedarRow, type Kind, localRow, type Row, serverRows } from "./rows.js";

const ROUNDS = 5;
const ROUND_SECONDS = 0.1;
const KINDS: readonly Kind[] = ["known", "fresh", "parsed"];

/** Nanoseconds, by engine and then in the order of `KINDS`. */
type Times = Map<string, (number | undefined)[]>;

const servers = DIALECTS.filter((dialect) => {
  const reason = whyUnavailable(dialect);
  if (reason !== undefined) console.log(`left out: ${reason}`);
  return reason === undefined;
});

const rego = compileRego();
if (!rego) console.log("left out: opa-wasm, whose compiler needs Go");

async function timesAt(roleCount: number): Promise<Times> {
  console.error(`${roleCount} roles: checking every engine's answers`);
  const standard = workload("elasticsearch", roleCount);
  const engines: Parameters<typeof localRow>[0][] = [
    floor(standard),
    rolecast(standard),
    regExpPerUser(standard),
    stringTests(standard),
    handWritten(standard),
  ];
  engines.push(casl(standard, "mongo"), casl(standard, "function"), await casbin(standard));
  if (rego) engines.push(await opa(standard, rego));
  const rows = engines.map((engine) => localRow(engine, standard));
  try {
    rows.push(await cedarRow(roleCount));
    for (const dialect of servers) rows.push(...(await serverRows(workload(dialect, roleCount))));
    console.error(`${roleCount} roles: timing`);
    return await interleaved(rows);
  } finally {
    for (const { stop } of rows) stop?.();
  }
}

async function interleaved(rows: readonly Row[]): Promise<Times> {
  const samples = rows.map(() => KINDS.map((): number[] => []));
  for (let count = 0; count < ROUNDS; count++) {
    for (const [i, { rounds }] of rows.entries()) {
      for (const [k, kind] of KINDS.entries()) {
        const round = rounds[kind];
        if (round) samples[i][k].push(await round(ROUND_SECONDS));
      }
    }
  }
  return new Map(
    rows.map(({ name }, i) => [name, samples[i].map((all) => (all.length > 0 ? median(all) : undefined))]),
  );
}

const small = await timesAt(10);
const large = await timesAt(1000);

const header = ["Known user", "New user", "Newly parsed"].flatMap((user) => [`${user}, 10 roles`, "1,000 roles"]);
const lines = [...large].map(([name, times]) => [
  name,
  ...times.flatMap((time, k) => [small.get(name)?.[k] ?? "", time ?? ""]),
]);
console.log(table([["ns a decision", ...header], ...lines, leadOverHandWritten()]));

/** The time of the fastest hand-written code in each column, divided by ours. */
function leadOverHandWritten(): (string | number)[] {
  const ratios = KINDS.flatMap((_, k) =>
    [small, large].map((times) => {
      const handWrittenTimes = [...times]
        .filter(([name]) => name.startsWith("hand-written"))
        .map(([, row]) => row[k] ?? Infinity);
      return Math.min(...handWrittenTimes) / Number(times.get("rolecast")?.[k]);
    }),
  );
  return ["best hand-written ÷ rolecast", ...ratios];
}

if (rego && servers.length === DIALECTS.length) {
  const chartLines = [...large].map(([name, times]) => ({
    name,
    times: times.slice(0, 2),
    isOurs: name === "rolecast",
  }));
  chartLines.sort((a, b) => Number(a.times[0]) - Number(b.times[0]));
  const title = "Time for one decision at 1,000 roles (logarithmic; further left is faster)";
  const panels = ["Known user", "New user: map ten groups, then decide"];
  writeFileSync(new URL("../../docs/performance.svg", import.meta.url), chart(title, panels, chartLines));
  console.log("Drew docs/performance.svg.");
}
