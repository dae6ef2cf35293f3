// `npm run bench -- replay`: `rolecast replay` beside a Node program that only calls `JSON.parse` on each line of the
// same log. Each is a whole process, start-up included. `LOG_LINES=100000,1000000` sets the sizes of the log.
// The log repeats the recorded traffic with new request ids and times, 50 copies of each user, and 90 days of indices.

import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { table } from "./measure.js";
import { measureProcess, type Usage } from "./process-usage.js";

const SIZES = (process.env.LOG_LINES ?? "1000000,10000000").split(",").map(Number);
const USER_COPIES = 50;
const DAYS = 90;
const DAY = 86_400_000;
const START = Date.UTC(2026, 0, 1);

/** The fastest plain way: large chunks, and no `readline`. */
const PARSE = `
import { createReadStream } from "node:fs";
let rest = "";
for await (const chunk of createReadStream(process.argv[2], { encoding: "utf8", highWaterMark: 2 ** 18 })) {
  const lines = (rest + chunk).split("\\n");
  rest = lines.pop();
  for (const line of lines) JSON.parse(line);
}`;

const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
const [log, usersFile, output, parse] = ["audit.json", "users.json", "out", "parse.mjs"].map((name) =>
  join(folder, name),
);

/** Returns the number of copies of the recording. */
function writeLog(recording: string, lines: number): number {
  const text = gunzipSync(readFileSync(`${recording}/audit.json.gz`)).toString();
  const copies = Math.ceil(lines / (text.split("\n").length - 1));
  const descriptor = openSync(log, "w");
  for (let copy = 0; copy < copies; copy++) {
    const time = START + Math.floor((copy * DAYS * DAY) / copies);
    const minute = new Date(time).toISOString().slice(0, 16);
    const dateOf = (day: string): string => new Date(time + (Number(day) - 20) * DAY).toISOString().slice(0, 10);
    const id = copy.toString(36).padStart(4, "0");
    writeSync(
      descriptor,
      text
        .replace(/2026-12-21T\d\d:\d\d/g, minute)
        .replace(/logs-2026\.12\.(\d\d)/g, (_, day) => `logs-${dateOf(day).replaceAll("-", ".")}`)
        .replace(/("(?:request\.id|audit_trace_task_(?:parent_)?id)":")..../g, `$1${id}`)
        .replace(/("(?:user\.name|audit_request_effective_user)":"\w+)/g, `$1-${copy % USER_COPIES}`),
    );
  }
  closeSync(descriptor);
  return copies;
}

function writeUsers(recording: string): void {
  const users = Object.entries(JSON.parse(readFileSync(`${recording}/setup.json`, "utf8")).users);
  const copies = users.flatMap(([name, user]) =>
    Array.from({ length: USER_COPIES }, (_, at) => [`${name}-${at}`, user]),
  );
  writeFileSync(usersFile, JSON.stringify(Object.fromEntries(copies)));
}

/** In each copy, the requests that the server refused under the new policy must be counted, and no others. */
function checkedSummary(recording: string, copies: number): { lines: number; distinct_checks: number } {
  const { newly_refused: groups, log: summary } = JSON.parse(readFileSync(output, "utf8"));
  const truth: { action: string; requests: string[] }[] = JSON.parse(
    readFileSync(`${recording}/truth.json`, "utf8"),
  ).newly_refused;
  const isChosen = ({ action }: { action: string }): boolean => action === "indices:admin/index_template/put";
  const expected = copies * truth.filter(isChosen).flatMap(({ requests }) => requests).length;
  const found = groups.filter(isChosen).reduce((sum: number, group: { requests: number }) => sum + group.requests, 0);
  if (found !== expected || summary.damaged > 0) throw new Error(`expected ${expected} refusals, but found ${found}`);
  return summary;
}

function best(rounds: Usage[], key: keyof Usage): number {
  return Math.min(...rounds.map((usage) => usage[key]));
}

/** One row for each program. */
function measure(server: string, size: number): (string | number)[][] {
  const recording = `tests/vendors/traffic/${server}`;
  const copies = writeLog(recording, size);
  writeUsers(recording);
  const [parsing, replaying]: Usage[][] = [[], []];
  const args = ["dist/cli/main.js", "replay", `${recording}/after`, log, "--users", usersFile, "--json"];
  for (let round = 0; round < (size > 1_000_000 ? 1 : 2); round++) {
    parsing.push(measureProcess([parse, log], output));
    replaying.push(measureProcess(args, output, 1));
  }
  const { lines, distinct_checks: checks } = checkedSummary(recording, copies);
  return Object.entries({ "JSON.parse": parsing, "rolecast replay": replaying }).map(([program, rounds]) => {
    const speed = best(parsing, "cpuSeconds") / best(rounds, "cpuSeconds");
    const times = [best(rounds, "seconds"), best(rounds, "cpuSeconds"), speed, best(rounds, "mebibytes")];
    return [server, lines, statSync(log).size / 1e6, checks, program, ...times];
  });
}

try {
  writeFileSync(parse, PARSE);
  const rows = ["elasticsearch", "opensearch"].flatMap((server) => SIZES.flatMap((size) => measure(server, size)));
  const header = ["Log", "Lines", "MB", "Distinct checks", "Program"];
  console.log(table([[...header, "Seconds", "CPU seconds", "Speed by CPU time", "Peak MiB"], ...rows]));
} finally {
  rmSync(folder, { recursive: true });
}
