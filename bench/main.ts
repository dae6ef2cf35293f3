// `npm run bench -- NAME...` runs benchmarks, each in a process of its own. Without a name it lists them.
// With `--write` it also replaces their tables in docs/performance.md.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { withTables } from "./page.js";

const PAGE = "docs/performance.md";

interface Benchmark {
  /** Relative to bench/. */
  readonly file: string;
  readonly summary: string;
  /** A nested package that it needs. */
  readonly installs?: string;
}

const BENCHMARKS: Record<string, Benchmark> = {
  decisions: { file: "decisions.ts", summary: "one decision, by dialect and size, for a known and a new user" },
  peers: { file: "peers/main.ts", summary: "other libraries and the servers' own engines", installs: "bench/peers" },
  shapes: { file: "shapes.ts", summary: "policies and users that are hard for the servers" },
  stream: { file: "stream.ts", summary: "`check --requests`, beside parsing and reprinting the lines" },
  gateway: { file: "gateway/main.ts", summary: "the gateway beside a bare handler", installs: "tests/hosts" },
  serve: { file: "serve/main.ts", summary: "`serve` with JWT logins, beside a plain reverse proxy" },
  costs: { file: "costs.ts", summary: "compiling, loading, and the size of a bundle" },
  worker: { file: "worker.ts", summary: "a policy's size and first load in workerd", installs: "tests/hosts" },
  memory: { file: "memory.ts", summary: "memory over millions of new users" },
  diff: { file: "diff.ts", summary: "`diff` on edits of 1,000 roles" },
  replay: { file: "replay.ts", summary: "`replay` on a large audit log, beside only parsing its lines" },
  repository: { file: "repository.ts", summary: "finding a policy among 50,000 other files" },
  limits: { file: "limits/main.ts", summary: "the compiler at each of its limits" },
};

/** Prints the standard output, and returns it too. */
function runNode(...args: string[]): string {
  const { status, stdout } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "pipe", "inherit"],
    encoding: "utf8",
  });
  process.stdout.write(stdout);
  if (status !== 0) process.exit(1);
  return stdout;
}

function run(name: string): void {
  const { file, installs } = BENCHMARKS[name];
  if (installs) runNode("scripts/install.mjs", installs);
  console.log(`\n## ${name}\n`);
  const start = performance.now();
  const output = runNode("--expose-gc", "--import", "tsx", `bench/${file}`);
  console.error(`\n${name} took ${Math.round((performance.now() - start) / 1000)} s`);
  if (writesPage) writeFileSync(PAGE, withTables(readFileSync(PAGE, "utf8"), name, output));
}

const writesPage = process.argv.includes("--write");
const names = process.argv.slice(2).filter((argument) => argument !== "--write");
const asked = names.flatMap((name) => (name === "all" ? Object.keys(BENCHMARKS) : name));
const unknown = asked.find((name) => !Object.hasOwn(BENCHMARKS, name));

if (asked.length > 0 && unknown === undefined) {
  console.log(`Node ${process.versions.node} on ${cpus().length} × ${cpus()[0]?.model}`);
  asked.forEach(run);
} else {
  if (unknown !== undefined) console.error(`There is no benchmark \`${unknown}\`.\n`);
  console.log("Usage: npm run bench -- NAME... [--write]\n");
  for (const [name, { summary }] of Object.entries(BENCHMARKS)) console.log(`  ${name.padEnd(12)}${summary}`);
  console.log(`  ${"all".padEnd(12)}every one of these`);
  console.log(`\n--write also replaces their tables in ${PAGE}.`);
  process.exitCode = unknown === undefined ? 0 : 2;
}
