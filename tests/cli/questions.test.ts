// Questions about privileges and REST calls on the command line, with `what-can` and `actions`.

import { describe, expect, test } from "vitest";
import { FILES, SEARCH, workspace } from "./policies.js";
import { rolecast } from "./run.js";

const lines = (...texts) => `${texts.join("\n")}\n`;
const BULK = '{"delete":{"_index":"logs-1","_id":"1"}}\n';

describe.for(Object.keys(FILES))("%s", (dialect) => {
  const { run } = workspace(dialect);

  test("--role needs no --user", async () => {
    expect(await run(`check policy --role reader -a ${SEARCH} -i logs-1`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("the user may run"),
    });
  });

  test("what-can lists entries, restrictions and indices", async () => {
    const { status, stdout } = await run("what-can policy --role reader --catalog catalog.json");
    expect(status).toBe(0);
    expect(stdout).toMatch(/\n {2}tickets +\S+ +reader +policy\/\w*roles.yml:\d+\n(.*\n)? {4}hidden fields: card\n/);
    expect(stdout).toMatch(/\n {2}logs +alias /);
    expect(stdout).not.toContain("payroll");
  });
});

describe("Elasticsearch", () => {
  const { run } = workspace("elasticsearch", { "bulk.ndjson": BULK });
  const rest = (command, call, ...more) => run(`${command} -u ann -g ops --rest`, { args: [call, ...more] });

  test("--privilege says which part is missing", async () => {
    expect((await run("check policy -u ann -g ops -p read -i log*")).stdout).toContain(
      "ann has read on only part of log*",
    );
    expect(await run("check policy -u ann -g ops -p view_index_metadata -i logs-1")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/has only part of view_index_metadata.*missing +indices:admin\/aliases\/get\n/s),
    });
  });

  test("--rest lists each check, and reads --body from a file", async () => {
    expect(await rest("check policy.bin", "POST /_bulk", "--body", "@bulk.ndjson")).toEqual({
      status: 1,
      stdout: lines(
        "DENIED  ann may not send POST /_bulk",
        "  roles        reader",
        "  checks",
        "    no   indices:data/write/bulk",
        "    no   indices:data/write/bulk[s] on logs-1 (the server fails only these items)",
        "    no   indices:data/write/delete on logs-1 (the server fails only these items)",
      ),
      stderr: "",
    });
  });

  test("a check that depends on the data is shown apart", async () => {
    const { stdout } = await rest("explain policy", "PUT /logs-1/_doc/1");
    expect(stdout).toContain(
      "  also needed if the index does not exist yet\n    no   indices:admin/auto_create on logs-1\n",
    );
    expect(stdout).toMatch(/This answer is for Elasticsearch [\d.]+; use --release/);
  });

  test("--index cluster:name is the same as --remote", async () => {
    const ask = async (flags) =>
      JSON.parse((await run(`check policy.bin -u ann -g ops -a ${SEARCH} ${flags} --json`)).stdout);
    expect(await ask("-i east:archive")).toEqual({ ...(await ask("-i archive --remote east")), allowed: true });
  });

  test.for([
    ["check policy -u ann -p raed -i a", "did you mean `read`?"],
    ["explain policy -u ann -p read", "add `--index NAME`"],
    ["who-can policy -p raed -i a", "did you mean `read`?"],
    ["who-can policy -a read -i a", "`--privilege read`"],
    ["who-can policy", "there is no question"],
    [`check policy -u ann -a ${SEARCH}`, "add `--index NAME`"],
    [`check policy -u ann -p read -a ${SEARCH} -i a`, "cannot be used with"],
    ["check policy -u ann --body {}", "add `--rest"],
    ["check policy.bin -u ann -p read -i a", "pass the policy's files"],
    ["check policy -u ann --format yaml", "Allowed choices are text, json"],
  ])("%s is bad input", async ([line, message]) => {
    expect(await run(line)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  test("who-can takes a privilege", async () => {
    const { status, stdout } = await run("who-can policy -p read -i logs-*");
    expect(status).toBe(0);
    expect(stdout).toMatch(/can use all of read on logs-\*\n\nreader\n.*can do part of it.*first_only/s);
  });

  test.for([
    "check policy -u ann",
    "explain policy -u ann",
    "who-can policy -p monitor",
    "what-can policy --role reader",
    "actions _count --dialect opensearch",
    "inspect policy.bin",
  ])("%s takes --format json", async (line) => {
    const { stdout } = await run(`${line} --format json`);
    expect(JSON.parse(stdout)).toEqual(JSON.parse((await run(`${line} --json`)).stdout));
  });
});

test("an index that shows no documents says so", async () => {
  const { run } = workspace("opensearch");
  expect((await run(`check policy --role all_access -a ${SEARCH} -i .opendistro_security`)).stdout).toContain(
    "documents  none",
  );
});

test("actions prints privileges and REST calls, and suggests a spelling", async () => {
  const { stdout } = await rolecast(["actions", "indices:admin/delete", "--dialect", "elasticsearch"]);
  expect(stdout).toMatch(
    /^indices:admin\/delete\n.*index privileges: delete_index, manage, all\n +needed by +DELETE \/\{index\}\n/,
  );
  expect(await rolecast(["actions", "serach", "--dialect", "opensearch"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("did you mean `search`?"),
  });
});
