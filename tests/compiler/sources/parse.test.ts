// From one file's bytes to nodes: formats, scalars, places, errors and limits.

import { describe, expect, test } from "vitest";
import { parseFile } from "../../../compiler/sources/parse.js";
import { get, toJson, toJsonText } from "../../../compiler/sources/read.js";
import { Report } from "../../../compiler/sources/report.js";
import { scalarText, withOlderScalars } from "../../../compiler/sources/scalars.js";

function parse(content, name = "a.yml") {
  const report = new Report();
  const documents = parseFile(name, content, report);
  return { documents, root: documents[0]?.root, errors: report.diagnostics };
}

describe("an unquoted scalar", () => {
  // As written; then the user name that OpenSearch Security 3.4 makes of it; then that of Search Guard 6 and 7.
  test.each([
    ["yes", "true", "true"],
    ["OFF", "false", "false"],
    ["y", "y", "y"],
    ["tRue", "tRue", "tRue"],
    ["007", "7", "7"],
    ["-007", "-7", "-7"],
    ["010", "8", "10"],
    ["0o7", "0o7", "0o7"],
    ["0x1F", "31", "0x1F"],
    ["0b11", "3", "0b11"],
    ["1_000", "1000", "1_000"],
    ["+1", "1", "+1"],
    ["-0", "0", "0"],
    ["1.10", "1.1", "1.1"],
    ["1.", "1.0", "1.0"],
    [".5", "0.5", "0.5"],
    ["-0.0", "-0.0", "-0.0"],
    ["1e3", "1000.0", "1000.0"],
    ["1_0.5", "10.5", "10.5"],
    ["1:30", "1:30", "1:30"],
    ["2001-01-01", "2001-01-01", "2001-01-01"],
    ["9007199254740993", "9007199254740993", "9007199254740993"],
    ["99999999999999999999", "99999999999999999999", "99999999999999999999"],
  ])("%s is %s, and %s to the older reader", (written, current, older) => {
    const node = get(parse(`key: ${written}`).root, "key");
    expect([scalarText(node), scalarText(withOlderScalars(node))]).toEqual([current, older]);
  });

  test("keeps its type, unless it is quoted or tagged", () => {
    const { root } = parse("[yes, 'yes', 7, \"7\", !!str 7, ~, null, 008, 9007199254740993]");
    expect(toJsonText(root)).toBe('[true,"yes",7,"7","7",null,null,"008",9007199254740993]');
  });

  test("stays as written when it is a key", () => {
    expect(toJson(parse("007: a\nyes: b").root)).toEqual({ "007": "a", yes: "b" });
  });
});

test.each([
  ["a.yml", "top:\n  list:\n    - 'x'\n", { line: 3, column: 7 }],
  ["a.json", '{"top":\r\n {"list": [\r\n\t"x"]}}', { line: 3, column: 2 }],
])("a value of %s knows its place", (file, text, place) => {
  expect(get(parse(text, file).root, "top", "list").items[0].place).toEqual({ file, ...place });
});

test("a map's own keys win over merged ones, and the first merge over the second", () => {
  const { root } = parse("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {<<: [*a, *b], x: 3}\nd: {'<<': 4}");
  expect(toJson(root)).toMatchObject({ c: { x: 3, y: 1, z: 2 }, d: { "<<": 4 } });
});

test("`__proto__` is an ordinary key", () => {
  const data = toJson(parse('{"__proto__": {"admin": true}}', "a.json").root);
  expect([Object.keys(data), data.admin]).toEqual([["__proto__"], undefined]);
});

test("a console paste gives the bodies that are sent to security APIs", () => {
  const { documents, errors } = parse(
    `# set up\nPUT /_security/role/my%20role?refresh=true\n{"q": """{"a": "b"}"""}\n\nPOST _bulk\n{}\n{}\nGET _cat/indices`,
  );
  expect(errors).toEqual([]);
  expect(documents.map(({ requestPath, root }) => [requestPath, toJson(root)])).toEqual([
    ["_security/role/my role", { q: '{"a": "b"}' }],
  ]);
});

const bomb = Array.from({ length: 12 }, (_, n) => `k${n + 1}: &k${n + 1} [${`*k${n},`.repeat(9)}]`).join("\n");

test.each([
  ["a tab", "a.yml", "a:\n\tb: 1", "bad-yaml", 2, "tab"],
  ["a lone star", "a.yml", "a:\n  - *\n", "bad-yaml", 2, "`*`"],
  ["a starred pattern", "a.yml", "a:\n  - *-logs\n", "bad-yaml", 2, "`*`"],
  ["an exclamation mark", "a.yml", "a:\n  - !secret\n", "bad-yaml", 2, "`!`"],
  ["an unfilled template", "a.yml", "a:\n  b: {{user}}\n", "bad-yaml", 2, "expected a key"],
  ["a backslash", "a.yml", 'a: "/\\d+/"', "bad-yaml", 1, "escape"],
  ["an id that reads as too large a number", "a.yml", "a: 5e1234", "bad-yaml", 1, "number"],
  ["an unreadable number", "a.yml", "a: .inf", "bad-yaml", 1, "number"],
  ["an alias of itself", "a.yml", "a: &a [*a]", "bad-yaml", 1, "alias"],
  ["a repeated key", "a.yml", "a: 1\nb: 2\na: 3", "repeated-key", 3, "`a`"],
  ["a repeated JSON key", "a.json", '{"a": 1,\n"\\u0061": 2}', "repeated-key", 2, "`a`"],
  ["a missing comma", "a.json", '{"a": 1\n"b": 2}', "bad-json", 2, "`,`"],
  ["a cut file", "a.json", '{"a": [1,', "bad-json", 1, "ends"],
  ["a stray brace", "a.json", '{"a": 1}\n}', "bad-json", 2, "more text"],
  ["a deletion", "a.txt", "DELETE _security/role/a", "unsupported-request", 1, "`DELETE`"],
  ["Latin-1", "a.yml", Buffer.from("a: 1\nb: é\n", "latin1"), "bad-encoding", 2, "Latin-1"],
  ["UTF-32", "a.yml", Uint8Array.of(0xff, 0xfe, 0, 0, 97, 0, 0, 0), "bad-encoding", 1, "UTF-32"],
  ["a NUL", "a.yml", "a: 1\n\0", "bad-encoding", 2, "NUL"],
  ["too large a file", "a.yml", new Uint8Array(2 ** 26 + 1), "limit-file-size", 1, "64 MiB"],
  ["YAML in a code fence", "a.yml", "```yaml\na: 1\n```\n", "bad-yaml", 1, "code fence"],
  ["JSON in a code fence", "a.json", "```json\n{}\n```\n", "bad-json", 1, "code fence"],
  ["a no-break space in YAML", "a.yml", "a: 1\nb:\u00a02\nc: 3\n", "bad-yaml", 2, "no-break space"],
  ["a no-break space in JSON", "a.json", '{\n\u00a0"a": 1}', "bad-json", 2, "no-break space"],
  ["too many values", "a.json", `[${"0,".repeat(4_000_000)}0]`, "limit-file-size", 1, "4000000"],
  ["deep JSON", "a.json", "[".repeat(100_000), "limit-nesting", 1, "256"],
  ["deep YAML", "a.yml", "[".repeat(100_000), "limit-nesting", 1, "256"],
  [
    "depth by aliases",
    "a.yml",
    `a: &a ${"[".repeat(200)}${"]".repeat(200)}\nb: ${"[".repeat(99)}*a${"]".repeat(99)}`,
    "limit-nesting",
    2,
    "256",
  ],
  ["an alias bomb", "a.yml", `k0: &k0 x\n${bomb}`, "limit-aliases", 8, "1000000"],
])("%s is named at its place", (_, name, content, code, line, words) => {
  expect(parse(content, name).errors).toMatchObject([{ code, line, message: expect.stringContaining(words) }]);
});

describe("no message quotes a secret", () => {
  const hash = "$2y$12$VcCDgh2NDk07JGN0rjGbM.Ad41qVR/YFJcgHp0UGns5JDymv..TOG";
  test.each([
    `kirk:\n  hash: "${hash}\n  roles: [a]`,
    `kirk:\n  hash: ${hash}: x`,
    `kirk:\n\thash: ${hash}`,
    `kirk:\n  hash: *${hash}`,
    `kirk:\n  hash: !${hash}`,
    `kirk:\n  hash: !<${hash}é> x`,
    `kirk: {hash ${hash}, hash ${hash}}`,
    `%TAG ${hash}\n---\na: 1`,
    `{"kirk": {"hash": ${hash}}`,
  ])("%j", (text) => {
    const { errors } = parse(text);
    expect(errors).not.toEqual([]);
    expect(JSON.stringify(errors)).not.toContain("VcCDgh2");
  });
});
