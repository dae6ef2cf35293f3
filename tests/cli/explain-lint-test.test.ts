// The commands `explain` and `test`, run as a user would.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderOf, rolecast } from "./run.js";

const SEARCH = "indices:data/read/search";
const ROLES = `reader:
  indices:
    - names: ["logs-*"]
      privileges: [read]
spare:
  cluster: [monitor]
`;
const MAPPING = `{"staff": {"enabled": true, "roles": ["reader"],
  "rules": {"field": {"username": "ann"}}}}`;
const testsFile = (index) => `tests:
  - name: ann <reads>
    request: {user: {username: ann}, action: "${SEARCH}", indices: [${index}]}
    expect: {allowed: true}
`;

const cwd = folderOf({
  "policy/roles.yml": ROLES,
  "policy/mappings.json": MAPPING,
  "policy/tests.yml": testsFile("logs-1"),
  "failing.yml": testsFile("orders"),
  "misspelled.yml": testsFile("logs-1").replace("allowed", "alowed"),
  "stream.yml": testsFile(".ds-1"),
  "catalog.json": '{"data_streams": [{"name": "logs-app", "backing_indices": [".ds-1"]}]}',
});
const run = (...args) => rolecast(args, { cwd });

describe("explain", () => {
  const ask = (...args) => run("explain", "policy", "--action", SEARCH, ...args);

  test("points to the mapping, the rule and the pattern", async () => {
    const { status, stdout, stderr } = await ask("--user", "ann", "--index", "logs-1");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toContain("given by mapping `staff`  policy/mappings.json:1");
    expect(stdout).toContain("`username` has `ann`  policy/mappings.json:2");
    expect(stdout).toContain("role `reader` grants `read` on `logs-*`  policy/roles.yml:3");
  });

  test("a refusal exits 1, with the nearest miss first", async () => {
    const { status, stdout } = await ask("--user", "Ann", "--index", "logs-1");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^DENIED[\s\S]*Nearest misses\n.*`Ann` differs only in case/);
  });

  test("--json holds the decision of check", async () => {
    const flags = ["policy", "-u", "ann", "-a", SEARCH, "-i", ".ds-1", "--catalog", "catalog.json", "--json"];
    const { decision } = JSON.parse((await run("explain", ...flags)).stdout);
    expect(decision.allowed).toBe(true);
    expect(decision).toEqual(JSON.parse((await run("check", ...flags)).stdout));
  });

  test("a question without an answer exits 2", async () => {
    expect(await ask("--user", "ann", "--expression", "logs-*")).toMatchObject({ status: 2, stdout: "" });
  });
});

describe("test", () => {
  test("passes, from a file in the policy's own folder, and lists what it did not touch", async () => {
    const { status, stdout, stderr } = await run("test", "policy", "policy/tests.yml");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/pass {2}ann <reads>[\s\S]*role `spare` {2}policy\/roles.yml:5[\s\S]*1 passed, 0 failed/);
  });

  test("a failure is explained, on the terminal and in JUnit XML", async () => {
    const { status, stdout } = await run(
      "test",
      "policy",
      "policy/tests.yml",
      "failing.yml",
      "--junit",
      "out/report.xml",
    );
    const xml = readFileSync(join(cwd, "out/report.xml"), "utf8");
    expect(status).toBe(1);
    expect(stdout).toContain("FAIL  ann <reads>  failing.yml:2");
    expect(xml).toContain('<testsuites name="rolecast" tests="2" failures="1"');
    for (const text of [stdout, xml]) expect(text).toContain("on `logs-*`, not on `orders`");
  });

  test("--catalog and --json", async () => {
    const passed = async (...args) =>
      JSON.parse((await run("test", "policy", "stream.yml", "--json", ...args)).stdout).passed;
    expect([await passed(), await passed("--catalog", "catalog.json")]).toEqual([false, true]);
  });

  test("a folder of tests, a broken rule and a warning", async () => {
    const never = 'tests: [{name: no reading, never: {privilege: read, indices: ["logs-*"]}}]';
    const { status, stdout, stderr } = await run("test", "policy", folderOf({ "deep/never.yml": never }));
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /role `reader` grants .* on `logs-x` {2}policy\/roles.yml:1\n +held by {2}`username` is `ann`.*\n +request {2}\{/,
    );
    expect(stdout).toContain("except_unused_built_ins");
    expect(stderr).toContain("--catalog");
  });

  test("an invalid tests file exits 2, and leaves the earlier report", async () => {
    const report = join(folderOf({ "report.xml": "earlier" }), "report.xml");
    const { status, stderr } = await run("test", "policy", "misspelled.yml", "--junit", report);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^misspelled.yml:4:\d+: error/);
    expect(readFileSync(report, "utf8")).toBe("earlier");
  });
});
