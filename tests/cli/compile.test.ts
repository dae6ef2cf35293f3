// `rolecast compile` and `rolecast inspect`.

import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { FILES, workspace } from "./policies.js";
import { folderOf, rolecast } from "./run.js";

const WATCHER = "watcher: { cluster: [monitor] }\n";

async function compileFolder(files, ...flags) {
  const cwd = folderOf(files);
  return { cwd, ...(await rolecast(["compile", ".", "-o", "out/policy.bin", ...flags], { cwd })) };
}

test.for(Object.keys(FILES))("%s is compiled and listed", async (dialect) => {
  const { cwd, run } = workspace(dialect);
  const bytes = readFileSync(join(cwd, "policy.bin"));
  const listing = JSON.parse((await run("inspect policy.bin --json")).stdout);
  expect(listing).toMatchObject({ dialect, bytes: bytes.length, roles: expect.arrayContaining(["reader"]) });
  expect((await run("inspect policy")).stdout).toMatch(
    /^Sections[\s\S]*^Matchers[\s\S]*^Automata[\s\S]*^Rule nodes[\s\S]* reader$/m,
  );
  expect(bytes.includes("not-a-real-hash")).toBe(false);
});

describe("errors", () => {
  const FAULTY = "watcher:\n  cluster: [monitr]\nreader:\n  indices:\n    - { names: [a], privileges: [reed] }\n";

  test("come all at once, each with its place, its line and a hint", async () => {
    const { status, stdout, stderr } = await compileFolder({ "roles.yml": FAULTY });
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(
      /^roles\.yml:2:13: error: .*`monitr`.*\n {3}2 \| {3}cluster: \[monitr\]\n {5}\| {13}\^\n {2}help: .*`monitor`/,
    );
    expect(stderr).toMatch(/^roles\.yml:5:34: error: .*`reed`[\s\S]*^2 errors$/m);
  });

  test("name --skip-invalid only where it would help", async () => {
    expect((await compileFolder({ "roles.yml": FAULTY })).stderr).toContain("help: `--skip-invalid` drops");
    expect((await compileFolder({ "roles.json": "{" })).stderr).not.toContain("--skip-invalid");
  });

  test("become warnings with --skip-invalid", async () => {
    const { status, stderr } = await compileFolder({ "roles.yml": FAULTY }, "--skip-invalid");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^roles\.yml:2:13: warning: /)]);
  });

  test("never show a line of a file with secrets", async () => {
    const users = 'kirk:\n  hash: "$2y$12$abcdefgh\n  roles: [ops]\n';
    const { stderr } = await compileFolder({ ...FILES["search-guard-6"], "sg_internal_users.yml": users });
    expect(stderr).toMatch(/^sg_internal_users\.yml:\d+:\d+: error/);
    expect(stderr).not.toContain("abcdefgh");
  });
});

describe("a folder", () => {
  test("with no policy is named", async () => {
    expect((await compileFolder({ "node.pem": "" })).stderr).toContain(
      ".:1:1: error: no file here holds roles or role mappings",
    );
  });

  test("has its parts read, and another policy within it skipped", async () => {
    const cwd = folderOf({ "roles/a.json": '{"cluster":["monitor"]}', "staging/roles.yml": WATCHER });
    const { stdout, stderr } = await rolecast(["inspect", ".", "--json"], { cwd });
    expect(JSON.parse(stdout).roles).toContain("a");
    expect(JSON.parse(stdout).roles).not.toContain("watcher");
    expect(stderr).toMatch(/^staging\/roles.yml:1:1: warning: skipped this/);
  });
});

describe("the output", () => {
  test("stays whole when compiling fails", async () => {
    const { cwd, status } = await compileFolder({ "roles.yml": "a: { cluster: [nope] }", "out/policy.bin": "earlier" });
    expect([status, readFileSync(join(cwd, "out/policy.bin"), "utf8")]).toEqual([2, "earlier"]);
  });

  test("is replaced in one step, through a link, and keeps its permissions", async () => {
    const cwd = folderOf({ "roles.yml": WATCHER, "real.bin": "earlier" });
    const real = join(cwd, "real.bin");
    chmodSync(real, 0o640);
    symlinkSync("real.bin", join(cwd, "link.bin"));
    const earlier = statSync(real);
    expect((await rolecast(["compile", "roles.yml", "-o", "link.bin"], { cwd })).status).toBe(0);
    expect(statSync(real).ino).not.toBe(earlier.ino);
    expect(statSync(real).mode).toBe(earlier.mode);
    expect(lstatSync(join(cwd, "link.bin")).isSymbolicLink()).toBe(true);
    expect(readdirSync(cwd).sort()).toEqual(["link.bin", "real.bin", "roles.yml"]);
  });

  test.for([
    ["roles.yml", "could replace a policy file"],
    [".", "it is a folder"],
    ["-", "takes the name of a file"],
  ])("may not be %s", async ([output, message]) => {
    const cwd = folderOf({ "roles.yml": WATCHER });
    const { status, stderr } = await rolecast(["compile", "roles.yml", "-o", output], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(readFileSync(join(cwd, "roles.yml"), "utf8")).toBe(WATCHER);
  });
});

test("bytecode that is damaged, or of another dialect, is bad input", async () => {
  const { cwd, run } = workspace("elasticsearch");
  expect((await run("inspect policy.bin --dialect opensearch")).stderr).toContain("was compiled as `elasticsearch`");
  writeFileSync(join(cwd, "cut.bin"), readFileSync(join(cwd, "policy.bin")).subarray(0, 512));
  expect(await run("inspect cut.bin")).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("is damaged"),
  });
});

test("every command's help has examples", async () => {
  const { stdout } = await rolecast(["--help"]);
  const commands = [...stdout.matchAll(/^ {2}([a-z-]+) \[options\]/gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(["compile", "check", "inspect"]));
  for (const name of commands)
    expect((await rolecast([name, "--help"])).stdout).toMatch(new RegExp(`Examples?:\n.*rolecast ${name} `, "s"));
});
