// Runs the built command as a user would, and makes folders for it to work in.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { inject, vi } from "vitest";
import "./resolver.mjs";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");
/** A command ends before optimised code would pay off, so these flags save a third of its CPU time. */
const SHORT_RUN = ["--no-opt", "--single-threaded-gc", "--min-semi-space-size=16"];
/** For every process that may run the command. */
export const ENV = { ...process.env, NODE_OPTIONS: `--import ${new URL("resolver.mjs", import.meta.url)}` };

/**
 * Resolves to `{ status, stdout, stderr }`. A new process costs far more than most commands do, so the command runs in
 * this one unless it needs standard input, its own environment or a real standard output. Run one at a time.
 */
export async function rolecast(args, { cwd = ROOT, input = undefined, env = undefined } = {}) {
  const needsProcess = input !== undefined || env !== undefined || args.includes("--requests");
  return needsProcess ? inNewProcess(args, cwd, input, env) : inThisProcess(args, cwd);
}

function inNewProcess(args, cwd, input, env) {
  const options = { cwd, input, env: { ...ENV, ...env }, maxBuffer: 2 ** 28, timeout: 100_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [...SHORT_RUN, MAIN, ...args], {
    ...options,
    encoding: "utf8",
  });
  return { status, stdout, stderr };
}

async function inThisProcess(args, cwd) {
  const { runCommand } = await import("../../dist/cli/program.js");
  const previousFolder = process.cwd();
  const stdout = capture(process.stdout);
  const stderr = capture(process.stderr);
  try {
    process.chdir(cwd);
    await runCommand(args);
    return { status: process.exitCode ?? 0, stdout: stdout.text(), stderr: stderr.text() };
  } finally {
    process.exitCode = undefined;
    process.chdir(previousFolder);
    stdout.restore();
    stderr.restore();
  }
}

function capture(stream) {
  const chunks = [];
  const spy = vi.spyOn(stream, "write").mockImplementation((chunk, ...rest) => {
    chunks.push(Buffer.from(chunk));
    rest.find((each) => typeof each === "function")?.();
    return true;
  });
  return { text: () => Buffer.concat(chunks).toString(), restore: () => spy.mockRestore() };
}

/** A temporary folder with these files, removed when the test run ends. */
export function folderOf(files = {}) {
  const folder = mkdtempSync(join(inject("scratch"), "rolecast-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
