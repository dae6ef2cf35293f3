// `rolecast check --requests`, with lines and catalogs as people save them.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { beforeAll, describe, expect, test } from "vitest";
import { CATALOG, SEARCH, workspace } from "./policies.js";
import { ENV, MAIN } from "./run.js";

const USER = { username: "zoë", groups: ["ops"] };
const asking = (index) => JSON.stringify({ user: USER, action: SEARCH, indices: [index] });
const allowed = (index) => ({ roles: ["reader"], allowed: true, denied: [], access: { [index]: {} } });
const denied = (index) => ({ roles: ["reader"], allowed: false, denied: [index] });
const decisionsIn = (stdout) => stdout.split("\n").slice(0, -1).map(JSON.parse);
const utf16 = (text) => Buffer.from(text, "utf16le");

let cwd;
let check;
beforeAll(() => {
  ({ cwd, check } = workspace("elasticsearch"));
});

describe("request lines", () => {
  const [first, second] = [asking("logs-é"), asking("payroll")];

  test.for([
    ["plainly", `${first}\n${second}\n`],
    ["with no final line break", `${first}\n${second}`],
    ["with CRLF", `${first}\r\n${second}\r\n`],
    ["with blank lines and comments", `\n# allowed\r\n${first}\n \t\n// denied\n${second} // by no role\n\n`],
    ["as two files with byte order marks, joined", `\uFEFF${first}\n\uFEFF${second}\n`],
    ["as an indented JSON array", JSON.stringify([JSON.parse(first), JSON.parse(second)], null, 2)],
    ["by a PowerShell redirect", utf16(`\uFEFF${first}\r\n${second}\r\n`)],
    ["as big-endian UTF-16", utf16(`\uFEFF${first}\n${second}\n`).swap16()],
  ])("saved %s", async ([, input]) => {
    const { status, stdout } = await check("--requests -", { input });
    expect([status, decisionsIn(stdout)]).toEqual([0, [allowed("logs-é"), denied("payroll")]]);
  });

  test("no lines give no decisions", async () => {
    expect(await check("--requests -", { input: "" })).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  test("a long file keeps its order, whatever a chunk cuts through", async () => {
    const indices = Array.from({ length: 20_000 }, (_, number) => `logs-${"é𝄞".repeat(number % 7)}${number}`);
    writeFileSync(join(cwd, "long.ndjson"), indices.map(asking).join("\n"));
    expect(decisionsIn((await check("--requests long.ndjson")).stdout)).toEqual(indices.map(allowed));
  });

  test("a stream far larger than the heap is answered", async () => {
    const lines = Array.from({ length: 50_000 }, (_, number) => asking(`${number}-${"x".repeat(1000)}`));
    const env = { NODE_OPTIONS: `${ENV.NODE_OPTIONS} --max-old-space-size=24` };
    const { status, stdout } = await check("--requests -", { input: lines.join("\n"), env });
    expect([status, stdout.split("\n").length - 1]).toEqual([0, lines.length]);
  });

  test("a stream that is large enough for threads keeps its order, its catalog and its line numbers", async () => {
    const padding = " ".repeat(2000);
    const indices = Array.from({ length: 60_000 }, (_, number) => (number % 100 === 0 ? "logs" : `logs-x${number}`));
    const lines = indices.map((index, number) => (number === 59_001 ? "{}" : asking(index)) + padding);
    writeFileSync(join(cwd, "large.ndjson"), lines.join("\n"));
    writeFileSync(join(cwd, "aliases.json"), JSON.stringify({ "logs-1": { aliases: { logs: {} } } }));
    const { stdout, stderr } = await check("--requests large.ndjson --catalog aliases.json");
    const reached = decisionsIn(stdout).map(({ access = {} }) => Object.keys(access).join());
    expect(reached).toEqual(indices.map((index) => (index === "logs" ? "logs-1" : index)).with(59_001, ""));
    expect(stderr).toContain("1 request could not be answered; the first is on line 59002");
  });

  test("an error in an array is reported by its item", async () => {
    const { status, stderr } = await check("--requests -", { input: `[\n${first},\n\n{"user": 1}\n]` });
    expect([status, stderr]).toEqual([2, expect.stringContaining("the first is item 2 of the array")]);
  });

  test("a large integer keeps every digit", async () => {
    const input = ["2", "3"].map((last) => `{"user":{"username":"a","metadata":{"id":900719925474099${last}}}}\n`);
    const { stdout } = await check("--requests -", { input: input.join("") });
    expect(decisionsIn(stdout)).toEqual([{ roles: [] }, { roles: ["from_number"] }]);
  });

  test.for([
    ["cut short", first.slice(0, -2), "the text ends"],
    ["not an object", "[1]", "must be an object"],
    ["with a misspelled key", first.replace('indices":', 'index":'), "unknown key `index`"],
    ["with a repeated key", `${second.slice(0, -1)},"indices":["logs-1"]}`, "`indices` is repeated"],
    ["with a key repeated in escapes", `${second.slice(0, -1)},"\\u0069ndices" :["logs-1"]}`, "`indices` is repeated"],
    ["with `__proto__`", '{"user":{"username":"a","__proto__":{"groups":["ops"]}}}', "`__proto__`"],
    ["with a lone surrogate", asking("logs-\ud800"), "lone surrogate"],
    ["in Latin-1", Buffer.from(first, "latin1"), "not valid UTF-8"],
    ["nested without end", `{"user":${"[".repeat(100_000)}${"]".repeat(100_000)}}`, "nested more than"],
    ["too long", asking("x".repeat(17 * 2 ** 20)), "over the limit of 16 MiB"],
  ])("a line %s is an error, and spoils no other", async ([, line, message]) => {
    const input = Buffer.concat([`${first}\n`, line, `\n${second}\n`].map((part) => Buffer.from(part)));
    const { status, stdout, stderr } = await check("--requests -", { input });
    const error = { code: expect.any(String), message: expect.stringContaining(message) };
    expect(decisionsIn(stdout)).toEqual([allowed("logs-é"), { allowed: false, error }, denied("payroll")]);
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining("1 request could not be answered; the first is on line 2"),
    ]);
  });

  test("indented JSON gets a hint", async () => {
    expect((await check("--requests -", { input: JSON.stringify({ user: USER }, null, 2) })).stderr).toContain(
      "`jq -c`",
    );
  });

  test("a missing file is named", async () => {
    expect((await check("--requests gone.ndjson")).stderr).toBe(
      "error: cannot read `gone.ndjson`: no such file or directory\n",
    );
  });
});

describe("in a pipe", () => {
  const start = () => spawn(process.execPath, [MAIN, "check", "policy.bin", "--requests", "-"], { cwd, env: ENV });

  test("each line is answered before the next is sent", async () => {
    const child = start();
    const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
    for (const index of ["logs-1", "logs-2"]) {
      child.stdin.write(`${asking(index)}\n`);
      expect(JSON.parse((await answers.next()).value)).toEqual(allowed(index));
    }
    child.stdin.end();
    expect(await once(child, "close")).toEqual([0, null]);
  });

  test("a reader that leaves ends the command quietly, though input is still open", async () => {
    const child = start();
    const stderr = child.stderr.toArray();
    child.stdin.on("error", () => {}).write(`${asking("logs-1")}\n`.repeat(50_000));
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await once(child, "close")).toEqual([0, null]);
    expect(await stderr).toEqual([]);
  });
});

describe("a catalog", () => {
  const resolved = JSON.stringify(CATALOG, null, 2);
  const aliases = JSON.stringify({ "logs-1": { aliases: { logs: {} } }, "logs-2": { aliases: { logs: {} } } });

  function withCatalog(content) {
    writeFileSync(join(cwd, "saved.json"), content);
    return check("--requests - --catalog saved.json", { input: asking("logs") });
  }

  test.for([
    ["from GET _resolve/index", resolved],
    ["from GET _alias", aliases],
    ["with a byte order mark", `\uFEFF${resolved}`],
    ["from a PowerShell redirect", utf16(`\uFEFF${resolved.replaceAll("\n", "\r\n")}`)],
    ["below the console's comment", `# GET _alias 200 OK\n${aliases}`],
    ["below its request line", `GET _resolve/index/*?expand_wildcards=all\n${resolved}`],
  ])("%s is read", async ([, content]) => {
    expect(JSON.parse((await withCatalog(content)).stdout).access).toEqual({ "logs-1": {}, "logs-2": {} });
  });

  test.for([
    ["that is empty", "", "saved.json:1:1: error: the text ends"],
    ["with a slip", 'GET _alias\n{ "a": { "aliases" {} } }', "saved.json:2:20: error: expected `:`"],
    [
      "from another API",
      '[{"alias":"logs","index":"logs-1"}]',
      "`saved.json` is not the body of `GET _resolve/index/*`",
    ],
    ["that is the cluster's refusal", '{"error":{"type":"security_exception"},"status":403}', "is not the body of"],
  ])("%s is refused", async ([, content, message]) => {
    expect(await withCatalog(content)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
