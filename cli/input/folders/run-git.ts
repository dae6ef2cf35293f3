// Runs git so that it starts no other program and fetches nothing.

import { spawnSync } from "node:child_process";
import { InputError } from "../../exit.js";

const MAX_OUTPUT_BYTES = 512 * 2 ** 20;

export function git(args: readonly string[], input?: string): { isSuccess: boolean; stdout: Buffer; message: string } {
  // In a partial clone, a missing object would otherwise start a fetch, and with it whatever the remote is set to run.
  const env = { ...process.env, GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "" };
  const run = spawnSync("git", ["-c", "core.fsmonitor=false", ...args], { input, env, maxBuffer: MAX_OUTPUT_BYTES });
  if (run.error) {
    return { isSuccess: false, stdout: Buffer.alloc(0), message: `git could not be run (${run.error.message})` };
  }
  const [complaint] = run.stderr
    .toString()
    .replace(/^fatal: /, "")
    .split("\n");
  return { isSuccess: run.status === 0, stdout: run.stdout, message: complaint && `git says: ${complaint}` };
}

export function demandGit(args: readonly string[], input?: string): Buffer {
  const { isSuccess, stdout, message } = git(args, input);
  if (!isSuccess) throw new InputError(message || `\`git ${args[0]}\` failed`);
  return stdout;
}
