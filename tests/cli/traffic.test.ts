// `rolecast replay` and `rolecast tighten`: their arguments, files and output.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { elasticsearchEvent, linesOf, SEARCH } from "../analysis/traffic/lines.js";
import { folderOf, rolecast } from "./run.js";

const ROLES = "app: { indices: [{ names: [orders, logs-1], privileges: [read] }] }\n";
const search = (indices, more = {}) => linesOf([elasticsearchEvent("ann", ["app"], SEARCH, indices, more)]);

function run(args, files, options = {}) {
  const cwd = folderOf({ "policy/roles.yml": ROLES, ...files });
  return rolecast(args.split(" "), { cwd, ...options }).then((result) => ({ ...result, cwd }));
}

describe("replay", () => {
  const refusal = search(["payroll"], { "event.action": "access_denied" });

  test.each([
    [search(["orders"]), "", 0, "no change."],
    [search(["payroll"]), "", 1, "1 group of requests newly refused."],
    [search(["logs-1", "logs-2"]), "", 0, "1 group of requests refused or narrowed."],
    [search(["logs-1", "logs-2"]), " --fail-on undecided", 1, "1 group of requests refused or narrowed."],
    [refusal, "", 0, "no change found, but the log records no grants."],
    [refusal, " --fail-on undecided", 1, "no change found, but the log records no grants."],
  ])("exit status and summary %#", async (log, flags, status, summary) => {
    const result = await run(`replay policy log${flags}`, { log });
    expect(result).toMatchObject({ status, stdout: expect.stringContaining(`Result: ${summary}`) });
  });

  test("reads a server's log folder, and each file only once", async () => {
    const files = {
      "logs/a_audit.json": search(["payroll"]),
      "logs/old/a_audit-1.json.gz": gzipSync(search(["payroll"])),
      "logs/a_audit-2.json": "",
      "logs/gc.log": "pause",
    };
    const { stdout } = await run("replay policy logs logs/a_audit.json --json", files);
    expect(JSON.parse(stdout).newly_refused).toMatchObject([{ requests: 2 }]);
  });

  test("reads what there is of cut-off gzip from standard input, and warns", async () => {
    const input = gzipSync(search(["payroll"]) + search(["orders"]), { level: 0 }).subarray(0, -20);
    const { status, stderr } = await run("replay policy -", {}, { input });
    expect(status).toBe(1);
    expect(stderr).toContain("`standard input` is cut off");
    expect(stderr).toContain("skipped 1 damaged or cut-off line: standard input:2");
  });

  test("text from the log stays text", async () => {
    const log = search(["`<img src=x>"], { "user.name": "a\u001b[2J\n# @all" });
    expect((await run("replay policy log", { log })).stdout).toContain("  a\\u001b[2J\\n# @all: ");
    const { stdout } = await run("replay policy log --format markdown", { log });
    expect(stdout).toContain(`by \`a\\u001b[2J\\n# @all\`: \`${SEARCH}\` on \`\` \`<img src=x> \`\`\n`);
  });

  test("--users, --since and --release reach the analysis", async () => {
    const files = { log: search(["orders"]), "users.yml": "ann: { roles: [] }" };
    expect((await run("replay policy log --users users.yml", files)).status).toBe(1);
    expect((await run("replay policy log --since 2027-01-01", files)).stderr).toContain(
      "no check in the selected period",
    );
    expect((await run("replay policy log --release 1.0", files)).status).toBe(2);
  });
});

describe("tighten", () => {
  const read = (cwd, name) => readFileSync(join(cwd, name), "utf8");

  test("copies subfolders and the files that a script refers to, and leaves other files alone", async () => {
    const files = {
      log: search(["orders"]),
      "policy/setup.sh": "curl -X PUT localhost:9200/_security/role_mapping/m -d @bodies/m.body",
      "policy/bodies/m.body": '{"enabled":true,"roles":["app"],"rules":{"field":{"username":"ann"}}}',
      "out/roles.yml": "old",
      "out/extra.yml": "mine",
    };
    const { status, stderr, cwd } = await run("tighten policy log -o out --overwrite", files);
    expect(status).toBe(0);
    expect(read(cwd, "out/roles.yml")).toBe(ROLES.replace(", logs-1", ""));
    expect(read(cwd, "out/bodies/m.body")).toBe(files["policy/bodies/m.body"]);
    expect(read(cwd, "out/extra.yml")).toBe("mine");
    expect(stderr).toContain("extra.yml` was already there");
  });

  test("may be run again if it writes the same", async () => {
    const files = { log: search(["orders"]), "out/roles.yml": ROLES.replace(", logs-1", "") };
    expect((await run("tighten policy log -o out", files)).status).toBe(0);
  });

  test.each([
    ["after a failure", "hello", " --overwrite"],
    ["without --overwrite", search(["orders"]), ""],
  ])("leaves the earlier output as it was %s", async (_, log, flag) => {
    const { status, cwd } = await run(`tighten policy log -o out${flag}`, { log, "out/roles.yml": "old" });
    expect([status, readdirSync(join(cwd, "out")), read(cwd, "out/roles.yml")]).toEqual([2, ["roles.yml"], "old"]);
  });
});

test.each([
  ["replay policy", "no log was given"],
  ["replay policy missing", "cannot read `missing`"],
  ["replay policy log --since 2026-02-30", "Expected a time"],
  ["replay policy log --log-index x", "needs `--from`"],
  ["tighten policy log -o policy", "would overwrite"],
  ["tighten policy log -o log", "is not a folder"],
  ["tighten policy log -o out --user ann", "`--user` needs `--new-role`"],
  ["tighten policy log -o out --new-role x", "`--new-role` needs `--user`"],
])("refuses `%s`", async (args, message) => {
  expect(await run(args, { log: search(["orders"]) })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
