// Builds dist/: the WebAssembly, the library, the command line and the playground. It does nothing if no input has
// changed since the last build, so every script can ask for it.

import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const INPUTS = [
  ...["assembly", "bindings", "compiler", "analysis", "gateway", "server", "cli", "playground", "scripts"],
  ...["package.json", "asconfig.json", "tsconfig.json"],
];
const STEPS = [
  "scripts/build-wasm.mjs",
  "node_modules/typescript/bin/tsc",
  "scripts/build-cli.mjs",
  "scripts/build-playground.mjs",
];
const STAMP = "build/inputs.sha256";

function filesIn(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function hashOfInputs() {
  const hash = createHash("sha256");
  for (const file of INPUTS.filter(existsSync).flatMap(filesIn).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}

const hash = hashOfInputs();
const isCurrent = existsSync("dist/cli/main.js") && existsSync(STAMP) && readFileSync(STAMP, "utf8") === hash;

if (!isCurrent) {
  // The output of a source file that has moved must not stay behind and be packed.
  for (const path of [STAMP, "dist"]) rmSync(path, { recursive: true, force: true });
  for (const step of STEPS) {
    const { status } = spawnSync(process.execPath, [step], { stdio: "inherit" });
    if (status !== 0) process.exit(1);
  }
  mkdirSync("build", { recursive: true });
  writeFileSync(STAMP, hash);
}
