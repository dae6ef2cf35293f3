// The command `lint`, run as a user would.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderOf, ROOT, rolecast } from "./run.js";

const MISTAKES = 'r:\n  run_as: ["*"]\n  indices: [{names: ["-\\e[2J"], privileges: [read]}]';
const cwd = folderOf({
  "policy/roles.yml": "r: {cluster: [monitor]}",
  "my mistakes/roles.yml": MISTAKES,
  "broken/roles.yml": "r: {cluster: [monitr]}",
  "admin/roles.yml": "r: {cluster: [all]}",
  "proxy/roles.yml": 'r: {run_as: ["*"]}',
  "refused/roles.yml": "r: {cluster: monitor}",
  "a,b/roles.yml": 'r: {indices: [{names: ["100%\\n::error::x,y"], privileges: [read]}]}',
});
const run = (...args) => rolecast(args, { cwd });
const sarifOf = async (folder, where = cwd) =>
  JSON.parse((await rolecast(["lint", folder, "--format", "sarif"], { cwd: where })).stdout).runs[0];

test("a sound policy exits 0", async () => {
  expect(await run("lint", "policy")).toEqual({ status: 0, stdout: "no findings\n", stderr: "" });
});

test("findings exit 1, and move no cursor", async () => {
  const { status, stdout } = await run("lint", "my mistakes");
  expect(status).toBe(1);
  expect(stdout).toMatch(/^my mistakes\/roles.yml:2:\d+: warning: .*\[run-as-anyone\]/);
  expect(stdout).toContain("`-\\u001b[2J` excludes nothing");
  expect(stdout).not.toContain("\u001b");
});

test("--json and --disable", async () => {
  const { stdout } = await run("lint", "my mistakes", "--json", "--disable", "negated-pattern,capital-in-pattern");
  expect(JSON.parse(stdout).findings).toMatchObject([{ code: "run-as-anyone", line: 2 }]);
});

test("SARIF names a known rule and a relative URI", async () => {
  const { version, runs } = JSON.parse((await run("lint", join(cwd, "my mistakes"), "--format", "sarif")).stdout);
  const [{ ruleId, locations }] = runs[0].results;
  expect([version, ruleId]).toEqual(["2.1.0", "run-as-anyone"]);
  expect(runs[0].tool.driver.rules.map(({ id }) => id)).toContain(ruleId);
  expect(locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "my%20mistakes/roles.yml" },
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

test("a warning of the compiler is a finding, printed once", async () => {
  const { status, stdout, stderr } = await run("lint", "refused");
  expect([status, stderr]).toEqual([1, ""]);
  expect(stdout).toContain("[string-for-list]");
});

test.each([
  ["admin", [1, 1, 0, 0, 0]],
  ["proxy", [1, 1, 1, 0, 0]],
  ["refused", [1, 1, 1, 1, 0]],
  ["broken", [2, 2, 2, 2, 2]],
])("%s exits %j by default and with --fail-on note, warning, error and never", async (folder, expected) => {
  const statuses = [(await run("lint", folder)).status];
  for (const level of ["note", "warning", "error", "never"])
    statuses.push((await run("lint", folder, "--fail-on", level)).status);
  expect(statuses).toEqual(expected);
});

test("the errors of a policy that does not compile appear in every format for programs", async () => {
  const json = await run("lint", "broken", "--json");
  expect(json.status).toBe(2);
  expect(JSON.parse(json.stdout).findings).toMatchObject([{ severity: "error", code: "unknown-privilege" }]);
  const { results, invocations, tool } = await sarifOf("broken");
  expect(results).toMatchObject([{ level: "error", ruleId: "unknown-privilege" }]);
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe("unknown-privilege");
  expect(invocations).toEqual([{ executionSuccessful: false }]);
  expect((await run("lint", "broken", "--format", "github")).stdout).toMatch(/^::error file=broken\/roles.yml,line=1,/);
});

test("SARIF has the version, end positions, and fingerprints that survive moved lines", async () => {
  const { tool, results } = await sarifOf("my mistakes");
  expect(tool.driver.version).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
  expect(results[0].locations[0].physicalLocation.region).toEqual({
    startLine: 2,
    startColumn: 12,
    endLine: 2,
    endColumn: 15,
  });

  const fingerprints = (list) => list.map(({ partialFingerprints }) => partialFingerprints["rolecastFinding/v1"]);
  const moved = await sarifOf("my mistakes", folderOf({ "my mistakes/roles.yml": `# a comment\n\n${MISTAKES}` }));
  expect(fingerprints(moved.results)).toEqual(fingerprints(results));
  expect(new Set(fingerprints(results)).size).toBe(results.length);
});

test("a name cannot start a workflow command of its own", async () => {
  const lines = (await run("lint", "a,b", "--format", "github")).stdout.trimEnd().split("\n");
  for (const line of lines) expect(line).toMatch(/^::warning file=a%2Cb\/roles.yml,line=1,[^:]*::`100%25\\n/);
});
