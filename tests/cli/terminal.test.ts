// What reaches a terminal: colour, escaped names and progress.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { workspace } from "./policies.js";
import { ENV, folderOf, MAIN, rolecast } from "./run.js";

const TERMINAL = {
  NODE_OPTIONS: `${ENV.NODE_OPTIONS} --import ${new URL("pretend-terminal.mjs", import.meta.url)}`,
  TERM: "xterm",
  NO_COLOR: "",
};
const ESCAPE = "\x1b";
const HEALTH = "-u ann -g ops -a cluster:monitor/health";

let cwd;
let check;
beforeAll(() => {
  ({ cwd, check } = workspace("elasticsearch"));
});

describe("colour", () => {
  test("is on at a terminal", async () => {
    expect((await check(HEALTH, { env: TERMINAL })).stdout).toContain(`${ESCAPE}[1;32mALLOWED${ESCAPE}[0m`);
  });

  test.for([
    ["in a pipe", {}],
    ["with NO_COLOR", { ...TERMINAL, NO_COLOR: "1" }],
    ["at a dumb terminal", { ...TERMINAL, TERM: "dumb" }],
  ])("is off %s", async ([, env]) => {
    expect((await check(HEALTH, { env })).stdout).toBe(
      "ALLOWED  ann may run cluster:monitor/health\n  roles        reader\n",
    );
  });
});

describe("control characters", () => {
  const NAME = `a${ESCAPE}[2J\nALLOWED\u009b\u202e`;
  const SHOWN = "a\\u001b[2J\\nALLOWED\\u009b\\u202e";

  test("are escaped in a decision", async () => {
    expect((await check("--user", { args: [NAME] })).stdout).toBe(`${SHOWN}\n  roles        (none)\n`);
  });

  test("are escaped in JSON, which keeps its value", async () => {
    const byFlags = await check("--json --user ann --role", { args: [NAME] });
    const byLine = await check("--requests -", { input: JSON.stringify({ user: { username: "ann", roles: [NAME] } }) });
    for (const { stdout } of [byFlags, byLine]) {
      expect(stdout).toContain(SHOWN);
      expect(JSON.parse(stdout).roles).toEqual([NAME]);
    }
  });

  test("are escaped in a diagnostic, its file's name and its line", async () => {
    const folder = folderOf({ [`${ESCAPE}[2J.json`]: JSON.stringify({ a: { cluster: [NAME], indices: [] } }) });
    const { stderr } = await rolecast(["inspect", folder]);
    expect(stderr).toContain("\\u001b[2J.json:1:");
    expect(stderr.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
  });

  test("are escaped in a complaint about a flag", async () => {
    expect((await check(`--${ESCAPE}[2J`)).stderr).toContain("unknown option '--\\u001b[2J'");
  });
});

test("long work shows progress, and wipes it at the end", async () => {
  const output = join(cwd, "answers.ndjson");
  const descriptor = openSync(output, "w");
  const options = { cwd, env: { ...ENV, ...TERMINAL }, stdio: ["pipe", descriptor, "pipe"] };
  const child = spawn(process.execPath, [MAIN, "check", "policy.bin", "--requests", "-"], options);
  closeSync(descriptor);
  let shown = "";
  child.stderr.on("data", (text) => {
    shown += text;
    if (shown.includes("answering requests: 1 (")) child.stdin.end();
  });
  child.stdin.write('{"user":{"username":"ann"}}\n');
  expect(await once(child, "close")).toEqual([0, null]);
  expect(shown.endsWith(`\r${ESCAPE}[K`)).toBe(true);
  expect(readFileSync(output, "utf8")).toBe('{"roles":[]}\n');
});

test("a closed pipe ends a listing quietly", async () => {
  const child = spawn(process.execPath, [MAIN, "inspect", "policy.bin"], { cwd, env: ENV });
  child.stdout.destroy();
  const stderr = child.stderr.toArray();
  expect(await once(child, "close")).toEqual([0, null]);
  expect(await stderr).toEqual([]);
});

test.skipIf(!existsSync("/dev/full"))("a full disk is an error, not an answer", () => {
  const descriptor = openSync("/dev/full", "w");
  const options = { cwd, env: ENV, stdio: ["ignore", descriptor, "pipe"], encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, [MAIN, "check", "policy.bin", ...HEALTH.split(" ")], options);
  closeSync(descriptor);
  expect([status, stderr]).toEqual([2, expect.stringContaining("cannot write the output")]);
});
