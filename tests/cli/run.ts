// Runs the built command as a user would, and makes folders for it to work in.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");
/** For every process that may run the command. */
export const ENV = { ...process.env, NODE_OPTIONS: `--import ${new URL("resolver.mjs", import.meta.url)}` };

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function rolecast(args, { cwd = ROOT, input = undefined, env = {} } = {}) {
  const options = { cwd, input, env: { ...ENV, ...env }, maxBuffer: 2 ** 28, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], { ...options, encoding: "utf8" });
  return { status, stdout, stderr };
}

/** A temporary folder with these files, removed when the test file ends. */
export function folderOf(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
