import { expect, test } from "vitest";
import { SEARCH } from "../support/policies.js";
import { folderOf, rolecast } from "./run.js";

const roleOn = (names, query = undefined, name = "r") =>
  JSON.stringify({ [name]: { indices: [{ names, privileges: ["read"], query }] } });
const cwd = folderOf({
  "old/roles.yml": roleOn(["a*"], { term: { n: 1 } }),
  "same/roles.yml": roleOn(["/a.*/"], { term: { n: 1 } }),
  "wider/roles.yml": roleOn(["a*", "b"], { term: { n: 1 } }),
  "narrower/roles.yml": roleOn(["a"], { term: { n: 1 } }),
  "unknown/roles.yml": roleOn(["a*"], { term: { n: 2 } }),
  "broken/roles.yml": "r: { clutser: [all] }",
  "odd/roles.yml": roleOn(["a*", "x`<img src=y>\u001b[2J\n# z"], { term: { n: 1 } }),
});
const run = (...args) => rolecast(args, { cwd });

test.each([
  ["same", 0, 0, "no change of meaning"],
  ["narrower", 1, 0, "access only narrows: 1 change"],
  ["wider", 1, 1, "access widens: 1 change"],
  ["unknown", 1, 1, "access may widen: 1 change"],
])("diff to %s exits %i, and %i with --fail-on widening", async (folder, status, lenientStatus, summary) => {
  const result = await run("diff", "old", folder);
  expect([result.status, result.stdout.trim().split("\n").at(-1)]).toEqual([status, summary]);
  expect((await run("diff", "old", folder, "--fail-on", "widening")).status).toBe(lenientStatus);
});

test("an invalid policy is bad input", async () => {
  const { status, stdout, stderr } = await run("diff", "old", "broken");
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch("broken/roles.yml:1:6");
});

test("a witness of --json can be put to check", async () => {
  const [{ witness }] = JSON.parse((await run("diff", "old", "wider", "--json")).stdout).changes;
  const decide = async (folder) =>
    JSON.parse(
      (await rolecast(["check", folder, "--requests", "-"], { cwd, input: JSON.stringify(witness.request) })).stdout,
    );
  expect([await decide("old"), await decide("wider")]).toEqual([witness.old, witness.new]);
});

test("a name stays text in Markdown and on a terminal", async () => {
  const markdown = (await run("diff", "old", "odd", "--format", "markdown")).stdout;
  expect(markdown).toMatch("### Widens");
  expect(markdown.replace(/(?<!`)(`+)(?!`).+?(?<!`)\1(?!`)/g, "")).not.toMatch(/<img|# z/);
  expect(markdown + (await run("diff", "old", "odd")).stdout).not.toContain("\u001b");
});

test("who-can exits 0 with roles, and 2 for what is no question", async () => {
  const found = await run("who-can", "old", "-a", SEARCH, "-i", "ab", "--json");
  expect([found.status, JSON.parse(found.stdout).roles[0].name]).toEqual([0, "r"]);
  expect((await run("who-can", "old", "-a", SEARCH, "-i", "ab")).stdout).toMatch(/mapped to nobody {2}r, /);
  expect(await run("who-can", "old", "-a", "read", "-i", "ab")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching("is not an action"),
  });
  expect(await run("who-can", "old", "-a", "indices:admin/delete")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching("needs"),
  });
});

test("who-can exits 1 when no role can", async () => {
  const { status, stdout } = await run("who-can", "old", "-a", "indices:admin/delete", "-i", ".security-7");
  expect([status, stdout]).toEqual([1, "no role can run indices:admin/delete on .security-7\n"]);
});

test("a setting that is not evaluated fails --fail-on widening, and is named in every format", async () => {
  const files = (roles) => ({
    "roles.yml": roleOn(["a"]),
    "elasticsearch.yml": `xpack.security.authc.anonymous.roles: ${roles}`,
  });
  const [before, after] = [folderOf(files("r")), folderOf(files("superuser"))];
  for (const format of ["text", "json", "markdown"]) {
    const { status, stdout } = await run("diff", before, after, "--fail-on", "widening", "--format", format);
    expect([status, stdout]).toEqual([1, expect.stringContaining("xpack.security.authc.anonymous.roles")]);
  }
});

test("one policy needs --to-release, and unused built-in roles are then summarised", async () => {
  expect(await run("diff", "old")).toMatchObject({ status: 2, stderr: expect.stringContaining("--to-release") });
  const { status, stdout } = await run(
    "diff",
    "old",
    "--release",
    "8.19",
    "--to-release",
    "9.5",
    "--format",
    "markdown",
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^## .* from Elasticsearch 8.19 to Elasticsearch 9.5[\s\S]*### Built-in roles[\s\S]*`kibana_system`.*similar changes/,
  );
});
