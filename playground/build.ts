// Bundles the playground into a few static files, with the example policies inside.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { mayHoldPolicy } from "../compiler/internal.js";

const HERE = fileURLToPath(new URL(".", import.meta.url));
const EXAMPLES = join(HERE, "../examples/policies");

/** File name → content. */
export async function buildPage(): Promise<Map<string, Uint8Array>> {
  const { outputFiles } = await build({
    absWorkingDir: HERE,
    entryPoints: { main: "src/main.ts", worker: "src/worker.ts" },
    bundle: true,
    minify: true,
    format: "esm",
    define: { EXAMPLES: JSON.stringify(readExamples()) },
    outdir: "build",
    write: false,
  });
  const page = new Map(outputFiles.map(({ path, contents }) => [basename(path), contents]));
  for (const name of ["index.html", "style.css"]) page.set(name, readFileSync(join(HERE, name)));
  return page;
}

function readExamples(): Record<string, Record<string, string>> {
  const folders = readdirSync(EXAMPLES, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return Object.fromEntries(folders.map(({ name }) => [name, readFolder(join(EXAMPLES, name))]));
}

function readFolder(folder: string): Record<string, string> {
  const names = readdirSync(folder).filter(mayHoldPolicy);
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}
