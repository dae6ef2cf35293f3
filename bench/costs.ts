// `npm run bench -- costs`: what a policy costs before its first decision, and what the entry point weighs.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { type Dialect, loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { median, secondsFor, table } from "./measure.js";
import { DIALECTS, workload } from "./workload.js";

const ROUNDS = 5;
const CALLS_PER_ROUND = 5;
const LOOP_SECONDS = 0.05;

interface ColdCompile {
  readonly milliseconds: number;
  readonly megabytes: number;
}

function compileOnce(dialect: Dialect, roleCount: number): ColdCompile {
  const { files } = workload(dialect, roleCount);
  const start = performance.now();
  compile(files, { dialect });
  return { milliseconds: performance.now() - start, megabytes: process.resourceUsage().maxRSS / 1024 };
}

/** In a new process, as the command line would: nothing is warm, and the peak of memory is that of the whole process. */
function coldCompile(dialect: Dialect, roleCount: number): ColdCompile {
  const command = [...process.execArgv, fileURLToPath(import.meta.url), dialect, String(roleCount)];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" }));
}

/** The median of single calls, which leaves out the few that collect garbage. */
function secondsForOneCall(call: () => void): number {
  const times = Array.from({ length: CALLS_PER_ROUND }, () => {
    const start = performance.now();
    call();
    return (performance.now() - start) / 1000;
  });
  return median(times);
}

function costsOf(dialect: Dialect, roleCount: number): (string | number)[] {
  const { files } = workload(dialect, roleCount);
  const { bytecode } = compile(files, { dialect });
  const sources = Object.values(files);
  const load = (): unknown => loadPolicy(bytecode);
  const parse = (): unknown => sources.map((source) => JSON.parse(source));
  const rounds = Array.from({ length: ROUNDS }, () => ({
    load: secondsForOneCall(load),
    parse: secondsForOneCall(parse),
    ratioInLoop: secondsFor(load, LOOP_SECONDS) / secondsFor(parse, LOOP_SECONDS),
  }));
  const medianOf = (key: keyof (typeof rounds)[number]): number => median(rounds.map((round) => round[key]));
  const loading = [medianOf("load") * 1000, medianOf("load") / medianOf("parse"), medianOf("ratioInLoop")];
  const { milliseconds, megabytes } = coldCompile(dialect, roleCount);
  return [dialect, roleCount, milliseconds, megabytes, bytecode.length / roleCount, ...loading];
}

async function gzippedSize(names: string, conditions: string[], external: string[]): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: `export ${names} from "rolecast";`, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    conditions,
    external,
    loader: { ".wasm": "copy" },
    outdir: "unused",
    write: false,
  });
  return outputFiles.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);
}

async function sizeRow(label: string, names: string, external: string[] = []): Promise<(string | number)[]> {
  return [label, await gzippedSize(names, [], external), await gzippedSize(names, ["workerd"], external)];
}

async function printTables(): Promise<void> {
  const compiling = ["Compile, ms", "Peak, MB", "Bytes a role"];
  const loading = ["`loadPolicy`, ms", "÷ `JSON.parse`", "The same in a loop"];
  const costs = DIALECTS.flatMap((each) => [1000, 10_000].map((count) => costsOf(each, count)));
  console.log(table([["Dialect", "Roles", ...compiling, ...loading], ...costs]));
  const sizes = [
    ["Bytes, minified and gzipped", "WebAssembly inlined", "Beside the script, for workerd"],
    await sizeRow("all of `rolecast`", "*"),
    await sizeRow("only `loadPolicy`", "{ loadPolicy }"),
    await sizeRow("the same, not counting the loader", "{ loadPolicy }", ["@assemblyscript/loader"]),
  ];
  console.log(`\n${table(sizes)}`);
}

const [dialect, roleCount] = process.argv.slice(2);
if (dialect) console.log(JSON.stringify(compileOnce(dialect as Dialect, Number(roleCount))));
else await printTables();
