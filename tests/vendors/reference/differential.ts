// `npm run test:reference`: puts generated policies and requests to the real engines and to rolecast, and fails on any
// difference. Several suites are under way at once, so that the JVM and Node each keep a core busy.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import type { Decision, Dialect } from "rolecast";
import { type Difference, type Loading, Tally } from "./compare.js";
import { ReferenceEngine, whyUnavailable } from "./engine.js";
import { type GeneratedSuite, type Generator, Random } from "./generators/random.js";

const GENERATORS: Record<Dialect, string[]> = {
  elasticsearch: ["elasticsearch", "mustache"],
  "search-guard-6": ["search-guard"],
  "search-guard-7": ["search-guard"],
  opensearch: ["search-guard"],
};
const SUITES_UNDER_WAY = 4;
/** A run that differs this often has shown enough, and one whose policies never load would have no end. */
const MAX_DIFFERENCES = 1000;
const MAX_POLICIES_WITHOUT_CASES = 1000;
const PROGRESS_MS = 30_000;

interface Options {
  dialect?: Dialect;
  generator?: string;
  cases: number;
  seconds?: number;
  seed: number;
  suite?: number;
  show: number;
}

const options = new Command("npm run test:reference --")
  .addOption(new Option("--dialect <name>", "only this dialect").choices(Object.keys(GENERATORS)))
  .option("--generator <name>", "only this file of generators/")
  .option("--cases <count>", "for each dialect", wholeNumber, 2000)
  .option("--seconds <number>", "for each dialect: stop then, even with fewer cases", wholeNumber)
  .option("--seed <number>", "equal seeds give equal cases", wholeNumber, 1)
  .option("--suite <number>", "only this suite of the seed", wholeNumber)
  .option("--show <count>", "how many differing suites to print for each dialect", wholeNumber, 3)
  .parse()
  .opts<Options>();

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("expected a whole number");
  return Number(text);
}

/** Writes the suite's files, and gives the lines that put it to an engine. */
function writeSuite({ files, catalog, requests }: GeneratedSuite, folder: string): object[] {
  mkdirSync(join(folder, "policy"), { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, "policy", name), text);
  const catalogFile = catalog && join(folder, "catalog.json");
  if (catalogFile) writeFileSync(catalogFile, JSON.stringify(catalog));
  return [{ load: join(folder, "policy"), catalog: catalogFile }, ...requests];
}

function show(dialect: Dialect, number: number, folder: string, differences: readonly Difference[]): void {
  const [{ problem, request, expected, actual }] = differences;
  const lines = differences.flatMap((each) => (each.request ? `${JSON.stringify(each.request)}\n` : []));
  writeFileSync(join(folder, "requests.ndjson"), lines.join(""));
  const only = options.generator ? ` --generator ${options.generator}` : "";
  console.log(`${dialect}, suite ${number}: ${problem} (1 of ${differences.length})`);
  if (request) console.log(`  request   ${JSON.stringify(request)}`);
  console.log(`  engine    ${JSON.stringify(expected)}`);
  console.log(`  rolecast  ${JSON.stringify(actual)}`);
  console.log(`  files     ${folder}`);
  console.log(
    `  again     npm run test:reference -- --dialect ${dialect}${only} --seed ${options.seed} --suite ${number}`,
  );
}

async function run(dialect: Dialect, generators: readonly Generator[]): Promise<Tally> {
  const root = mkdtempSync(join(tmpdir(), `rolecast-${dialect}-`));
  const engine = new ReferenceEngine(dialect);
  const tally = new Tally();
  const progress = setInterval(() => console.error(`${dialect}: ${tally.cases} cases so far`), PROGRESS_MS);
  const deadline = performance.now() + 1000 * (options.seconds ?? Infinity);
  let shown = 0;
  let next = 0;

  async function runSuite(number: number): Promise<void> {
    const suite = generators[number % generators.length](new Random(options.seed, number), dialect);
    const folder = join(root, String(number));
    const [loading, ...decisions] = await engine.ask<Loading & Decision>(writeSuite(suite, folder));
    const differences = tally.compare(dialect, suite, loading, decisions);
    if (differences.length > 0 && shown++ < options.show) show(dialect, number, folder, differences);
    else rmSync(folder, { recursive: true });
  }

  async function runSuites(): Promise<void> {
    while (tally.cases < options.cases && tally.differences < MAX_DIFFERENCES && performance.now() < deadline) {
      if (tally.cases === 0 && tally.policies >= MAX_POLICIES_WITHOUT_CASES) throw new Error("no policy loads");
      await runSuite(next++);
    }
  }

  try {
    if (options.suite !== undefined) await runSuite(options.suite);
    else await Promise.all(Array.from({ length: SUITES_UNDER_WAY }, runSuites));
  } finally {
    clearInterval(progress);
    engine.stop();
  }
  if (tally.differences === 0) rmSync(root, { recursive: true });
  return tally;
}

for (const dialect of options.dialect ? [options.dialect] : (Object.keys(GENERATORS) as Dialect[])) {
  const reason = whyUnavailable(dialect);
  if (reason !== undefined) {
    console.log(`skipped: ${reason}`);
    continue;
  }
  const names = options.generator ? [options.generator] : GENERATORS[dialect];
  const modules = await Promise.all(names.map((name) => import(`./generators/${name}.js`)));
  const start = performance.now();
  const tally = await run(
    dialect,
    modules.map(({ generate }) => generate),
  );
  console.log(`${dialect}, seed ${options.seed}, ${Math.round((performance.now() - start) / 1000)} s: ${tally}`);
  if (tally.differences > 0) process.exitCode = 1;
}
