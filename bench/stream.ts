// `npm run bench -- stream`: `rolecast check --requests` beside a Node program that only parses and reprints the same
// lines. Each is a whole process, start-up included, from a file to a file. Rounds are interleaved; the best counts.

import { appendFileSync, createReadStream, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { compile } from "rolecast/compiler";
import { table } from "./measure.js";
import { measureProcess, type Usage } from "./process-usage.js";
import { workload } from "./workload.js";

const LINE_COUNTS = [100_000, 1_000_000, 2_000_000];
const ROUNDS = 3;

/** The fastest plain way: a chunk at a time, with one write for each. */
const REPRINT = `
import { createReadStream } from "node:fs";
let rest = "";
for await (const chunk of createReadStream(process.argv[2], "utf8")) {
  const lines = (rest + chunk).split("\\n");
  rest = lines.pop();
  let output = "";
  for (const line of lines) output += JSON.stringify(JSON.parse(line)) + "\\n";
  process.stdout.write(output);
}`;

const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
const [policyFile, input, output, reprint] = ["policy.bin", "in", "out", "reprint.mjs"].map((name) =>
  join(folder, name),
);
const { files, requests, allowed } = workload("elasticsearch", 1000);

function writeLines(count: number): void {
  writeFileSync(input, "");
  for (let done = 0; done < count; done += requests.length) {
    const lines = requests.slice(0, count - done).map(({ user, ...question }, at) => {
      return `${JSON.stringify({ user: { ...user, username: `user${done + at}` }, ...question })}\n`;
    });
    appendFileSync(input, lines.join(""));
  }
}

async function checkAnswers(count: number): Promise<void> {
  let at = 0;
  for await (const line of createInterface(createReadStream(output))) {
    if (JSON.parse(line).allowed !== allowed[at++ % allowed.length]) throw new Error(`line ${at} is wrong`);
  }
  if (at !== count) throw new Error(`${count} requests got ${at} answers`);
}

function best(rounds: Usage[], key: keyof Usage): number {
  return Math.min(...rounds.map((usage) => usage[key]));
}

function row(count: number, name: string, rounds: Usage[], baseline: Usage[]): (string | number)[] {
  const times = (["seconds", "cpuSeconds"] as const).flatMap((key) => [
    best(rounds, key),
    best(baseline, key) / best(rounds, key),
  ]);
  return [name, count, ...times, Math.max(...rounds.map(({ mebibytes }) => mebibytes))];
}

try {
  writeFileSync(policyFile, compile(files).bytecode);
  writeFileSync(reprint, REPRINT);
  const rows: (string | number)[][] = [];
  for (const count of LINE_COUNTS) {
    writeLines(count);
    const [baseline, ours]: Usage[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      baseline.push(measureProcess([reprint, input], output));
      ours.push(measureProcess(["dist/cli/main.js", "check", policyFile, "--requests", input], output));
    }
    await checkAnswers(count);
    rows.push(row(count, "Parse and reprint", baseline, baseline), row(count, "`check --requests`", ours, baseline));
  }
  console.log(
    table([["Program", "Lines", "Seconds", "× its speed", "CPU seconds", "× its speed", "Peak memory, MiB"], ...rows]),
  );
} finally {
  rmSync(folder, { recursive: true });
}
