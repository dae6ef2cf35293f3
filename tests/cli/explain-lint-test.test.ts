// The commands `explain`, `lint` and `test`, run as a user would.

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
  "my faults/roles.yml": 'r:\n  run_as: ["*"]\n  indices: [{names: ["-\\e[2J"], privileges: [read]}]',
  "broken/roles.yml": "r: {cluster: [monitr]}",
  "failing.yml": testsFile("orders"),
  "misspelt.yml": testsFile("logs-1").replace("allowed", "alowed"),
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

describe("lint", () => {
  test("a sound policy exits 0", async () => {
    expect(await run("lint", "policy")).toEqual({ status: 0, stdout: "no findings\n", stderr: "" });
  });

  test("findings exit 1, and move no cursor", async () => {
    const { status, stdout } = await run("lint", "my faults");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^my faults\/roles.yml:2:\d+: warning: .*\[run-as-anyone\]/);
    expect(stdout).toContain("`-\\u001b[2J` excludes nothing");
    expect(stdout).not.toContain("\u001b");
  });

  test("--json and --disable", async () => {
    const { stdout } = await run("lint", "my faults", "--json", "--disable", "negated-pattern,capital-in-pattern");
    expect(JSON.parse(stdout).findings).toMatchObject([{ code: "run-as-anyone", line: 2 }]);
  });

  test("SARIF names a known rule and a relative URI", async () => {
    const { version, runs } = JSON.parse((await run("lint", join(cwd, "my faults"), "--format", "sarif")).stdout);
    const [{ ruleId, locations }] = runs[0].results;
    expect([version, ruleId]).toEqual(["2.1.0", "run-as-anyone"]);
    expect(runs[0].tool.driver.rules.map(({ id }) => id)).toContain(ruleId);
    expect(locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "my%20faults/roles.yml" },
      region: { startLine: 2 },
    });
  });

  test.each([
    [["broken"], "did you mean `monitor`?"],
    [["policy", "--disable", "run-as-anyon"], "did you mean `run-as-anyone`?"],
    [["policy", "--json", "--format", "sarif"], "cannot be used with"],
  ])("%j is bad input", async (args, words) => {
    expect(await run("lint", ...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(words) });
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

  test("a faulty tests file exits 2, and leaves the earlier report", async () => {
    const report = join(folderOf({ "report.xml": "earlier" }), "report.xml");
    const { status, stderr } = await run("test", "policy", "misspelt.yml", "--junit", report);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^misspelt.yml:4:\d+: error/);
    expect(readFileSync(report, "utf8")).toBe("earlier");
  });
});
