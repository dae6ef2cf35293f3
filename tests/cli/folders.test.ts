// Finding a policy: in a repository, in subfolders, at a git revision, in a Terraform plan, and from several paths.

import { execFileSync } from "node:child_process";
import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderOf, rolecast } from "./run.js";

const WATCHER = "watcher: {cluster: [monitor]}";
const ADMIN = '{"cluster": ["all"]}';
const MAPPING = '{"enabled": true, "roles": ["watcher"], "rules": {"field": {"username": "ann"}}}';

const run = (files, ...args) => rolecast(args, { cwd: folderOf(files) });

async function filesRead(cwd, ...flags) {
  const { stdout } = await rolecast(["inspect", ".", "--files", "--json", ...flags], { cwd });
  return JSON.parse(stdout).files.flatMap(({ file, readAs }) => (readAs ? file : []));
}

describe("a folder with policy files of its own", () => {
  const files = { "roles.yml": WATCHER, "roles/a/b/c/admin.json": ADMIN, "old/root.json": ADMIN, "more/x.json": ADMIN };

  test.each([
    [[], ["roles.yml", "roles/a/b/c/admin.json"]],
    [["--recursive"], ["more/x.json", "old/root.json", "roles.yml", "roles/a/b/c/admin.json"]],
    [
      ["--recursive", "--exclude", "old", "--exclude", "**/admin.*"],
      ["more/x.json", "roles.yml"],
    ],
  ])("with %j reads %j", async (flags, expected) => {
    expect(await filesRead(folderOf(files), ...flags)).toEqual(expected);
  });

  test.each([
    ["the same", { "b/more/x.json": ADMIN, "a/more/x.json": ADMIN }, "same"],
    ["new", { "b/more/x.json": ADMIN }, "unknown"],
    ["changed", { "a/more/x.json": '{"cluster": ["monitor"]}', "b/more/x.json": ADMIN }, "unknown"],
  ])("diff, when a skipped file is %s", async (_, more, verdict) => {
    const { stdout } = await run(
      { "a/roles.yml": WATCHER, "b/roles.yml": WATCHER, ...more },
      "diff",
      "a",
      "b",
      "--json",
    );
    expect(JSON.parse(stdout).verdict).toBe(verdict);
  });
});

test("a search leaves out other programs' files, whatever their names", async () => {
  const repository = folderOf({
    "compose.yml": "services: {search: {volumes: ['./search/roles.yml:/config/roles.yml']}}",
    "config.yml": "port: 80",
    "tenants.yml": "[acme, globex]",
    "roles.yml": "editor: {can: [publish]}",
    "roles/web/tasks/main.yml": "- apt: {name: nginx}",
    "search/roles.yml": WATCHER,
    "sso/everyone.json": '{"enabled": true, "roles": ["watcher"], "rules": {"all": []}}',
    "vendor/kit/admin.json": ADMIN,
    ".cache/admin.json": ADMIN,
  });
  symlinkSync("..", join(repository, "search/loop"));
  symlinkSync("itself", join(repository, "sso/itself"));
  expect(await filesRead(repository)).toEqual(["search/roles.yml", "sso/everyone.json"]);
});

test.each([
  ["only a header", { "roles.yml": "_meta: {type: roles, config_version: 2}" }],
  ["only users", { users_roles: "superuser:ann" }],
  ["an empty file", { "roles.yml": "" }],
])("the commands refuse %s", async (_, files) => {
  const { status, stderr } = await run(files, "lint");
  expect([status, stderr]).toEqual([2, expect.stringContaining("[no-policy]")]);
});

test("lint reads the files of one folder together, and ignores unrelated ones", async () => {
  const files = { "a/roles.yml": WATCHER, "a/m.json": MAPPING, "b/m.json": MAPPING, "README.md": "# Search" };
  const { stdout } = await run(files, "lint", ...Object.keys(files), "--json");
  expect(JSON.parse(stdout).findings).toMatchObject([{ code: "undefined-role", file: "b/m.json" }]);
});

test("catalog.json is used unless --no-catalog is given", async () => {
  const files = {
    "roles.yml": "reader: {indices: [{names: [logs], privileges: [read]}]}",
    "catalog.json": '{"indices": [], "aliases": [], "data_streams": [{"name": "logs", "backing_indices": [".ds-1"]}]}',
  };
  const check = ["check", ".", "--role", "reader", "--action", "indices:data/read/search", "--index", ".ds-1"];
  expect([(await run(files, ...check)).status, (await run(files, ...check, "--no-catalog")).status]).toEqual([0, 1]);
});

test("REVISION:PATH reads what was committed, runs no filter, and loses to a file of that name", async () => {
  const cwd = folderOf({ "policy/roles.yml": WATCHER, ".gitattributes": "* filter=mark" });
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], { cwd });
  git("init", "--quiet", "--initial-branch=main");
  git("add", ".");
  git("commit", "--quiet", "--no-gpg-sign", "--message=First");
  git("config", "filter.mark.smudge", "touch filtered; cat");
  writeFileSync(join(cwd, "policy/roles.yml"), "watcher: {cluster: [all]}");

  const verdictOf = async (old) =>
    JSON.parse((await rolecast(["diff", old, "policy", "--json"], { cwd })).stdout).verdict;
  expect([await verdictOf("main:policy"), await verdictOf("main:")]).toEqual(["widens", "widens"]);
  expect(existsSync(join(cwd, "filtered"))).toBe(false);
  expect((await rolecast(["lint", "main:nothing"], { cwd })).stderr).toContain("`main` has no `nothing`");
  expect((await rolecast(["lint", "main"], { cwd })).stderr).toContain("as in `main:policy`");
  expect((await rolecast(["lint", "master:policy"], { cwd })).stderr).toContain("`main`");
  writeFileSync(join(cwd, "main:policy"), "watcher: {cluster: [all]}");
  expect(await verdictOf("main:policy")).toBe("same");
});

test.each([
  [["monitor"], ["all"], "widens"],
  [["monitor"], ["monitor"], "same"],
  [undefined, ["monitor"], "widens"],
  [["monitor"], undefined, "narrows"],
])("diff of a Terraform plan from %j to %j", async (before, after, verdict) => {
  const type = "elasticstack_elasticsearch_security_role";
  const valuesOf = (cluster) => ({
    root_module: {
      resources: cluster ? [{ address: "r", mode: "managed", type, values: { name: "r", cluster } }] : [],
    },
  });
  const plan = { format_version: "1.2", prior_state: { values: valuesOf(before) }, planned_values: valuesOf(after) };
  const { stdout } = await run({ "plan.json": JSON.stringify(plan) }, "diff", "plan.json", "--json");
  expect(JSON.parse(stdout).verdict).toBe(verdict);
});
