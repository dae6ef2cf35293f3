// `npm run bench -- costs`: what a policy costs before its first decision, and what the entry point weighs.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { type Dialect, loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { median, secondsFor, table } from "./measure.js";
import { DIALECTS, workload } from "./workload.js";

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

function costsOf(dialect: Dialect, roleCount: number): (string | number)[] {
  const { files } = workload(dialect, roleCount);
  const { bytecode } = compile(files, { dialect });
  const sources = Object.values(files);
  const rounds = Array.from({ length: 7 }, () => [
    secondsFor(() => loadPolicy(bytecode), 0.05),
    secondsFor(() => sources.map((source) => JSON.parse(source)), 0.05),
  ]);
  const [loading, parsing] = [0, 1].map((column) => median(rounds.map((round) => round[column])) * 1000);
  const { milliseconds, megabytes } = coldCompile(dialect, roleCount);
  return [dialect, roleCount, milliseconds, megabytes, bytecode.length / roleCount, loading, loading / parsing];
}

async function gzippedSize(names: string, conditions: string[]): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: `export ${names} from "rolecast";`, resolveDir: "." },
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    conditions,
    loader: { ".wasm": "copy" },
    outdir: "unused",
    write: false,
  });
  return outputFiles.reduce((sum, { contents }) => sum + gzipSync(contents, { level: 9 }).length, 0);
}

const [dialect, roleCount] = process.argv.slice(2);
if (dialect) {
  console.log(JSON.stringify(compileOnce(dialect as Dialect, Number(roleCount))));
} else {
  const header = ["Dialect", "Roles", "Compile, ms", "Peak, MB", "Bytes a role", "loadPolicy, ms", "÷ JSON.parse"];
  console.log(table([header, ...DIALECTS.flatMap((each) => [1000, 10_000].map((count) => costsOf(each, count)))]));
  const sizes: (string | number)[][] = [];
  for (const [label, names] of [
    ["only `loadPolicy`", "{ loadPolicy }"],
    ["all of `rolecast`", "*"],
  ]) {
    sizes.push([label, await gzippedSize(names, []), await gzippedSize(names, ["workerd"])]);
  }
  console.log(
    `\n${table([["Bytes, minified and gzipped", "WebAssembly inlined", "Beside the script, for workerd"], ...sizes])}`,
  );
}
