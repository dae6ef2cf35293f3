import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { dump, load } from "js-yaml";
import { expect, test } from "vitest";
import { PolicyEditor } from "../../../dist/analysis/edit/editor.js";
import { unifiedDiff } from "../../../dist/analysis/edit/patch.js";
import { readPolicy } from "../../../dist/compiler/internal.js";
import { folderOf } from "../../cli/run.js";
import { testProperty } from "../../support/property.js";

/** The file after `change(body of the role "r", editor, role)`. */
function edit(name, content, change) {
  const files = { [name]: content };
  const { model, files: reports } = readPolicy(files);
  const editor = new PolicyEditor(files, reports);
  const role = model.roles.find((each) => each.name === "r");
  change(editor.bodyOf(role), editor, role);
  return editor.changedFiles()[name];
}

const ENTRY = { names: ["new-*"], privileges: ["read"] };
const addEntry = (body) => {
  body.indices = [...(body.indices ?? []), ENTRY];
};

const YAML = `# Roles.
"r": # the reader
  cluster: ['monitor'] # for health checks
  indices:
    # The logs.
    - names:
        - logs-* # daily
      privileges: [ "read" ]
      query: |
        {"match_all": {}}
    # The orders.
    - names: [orders]
      privileges: [read, write] # too much

other: { cluster: [monitor] }
`;

test.for([
  ["an entry is added", addEntry, "# too much\n", '# too much\n    - names: ["new-*"]\n      privileges: [read]\n'],
  ["a name joins a block list", (r) => r.indices[0].names.push("b"), "# daily\n", "# daily\n        - b\n"],
  ["a word joins a flow list", (r) => r.indices[0].privileges.push("monitor"), '"read" ]', '"read", "monitor" ]'],
  ["a word is removed", (r) => r.indices[1].privileges.shift(), "[read, write]", "[write]"],
  ["a key is added", (r) => Object.assign(r, { run_as: ["no"] }), "# too much\n", '# too much\n  run_as: ["no"]\n'],
  ["a list is emptied", (r) => r.cluster.pop(), "['monitor']", "[]"],
  [
    "an entry is removed with its comments",
    (r) => r.indices.pop(),
    "    # The orders.\n    - names: [orders]\n      privileges: [read, write] # too much\n",
    "",
  ],
  [
    "a role is added",
    (_, editor, role) => editor.addBeside(role, "a b", { cluster: ["all"] }),
    "[monitor] }\n",
    '[monitor] }\n\n"a b":\n  cluster: [all]\n',
  ],
])("in YAML, %s and nothing else changes", ([, change, before, after]) => {
  expect(edit("roles.yml", YAML, change)).toBe(YAML.replace(before, after));
});

test("nothing changed gives no file", () => expect(edit("roles.yml", YAML, () => {})).toBeUndefined());

test("JSON keeps its indentation", () => {
  const roles = { r: { cluster: [], indices: [{ names: ["a"], privileges: ["read"] }] }, s: { cluster: ["monitor"] } };
  const text = edit("roles.json", JSON.stringify(roles, null, 4), addEntry);
  addEntry(roles.r);
  expect(text).toBe(JSON.stringify(roles, null, 4));
});

test("console text keeps its comments and triple quotes", () => {
  const text = `PUT _security/role/r\n{\n  "cluster": [\n    "monitor" // health\n  ],\n  "description": """a"b"""\n}\n`;
  expect(edit("roles.txt", text, (r) => r.cluster.push("manage_ilm"))).toBe(
    text.replace('"monitor" // health', '"monitor", // health\n    "manage_ilm"'),
  );
});

test("a change that an alias would carry to another role is refused", () => {
  const text = "r:\n  cluster: &shared [monitor]\ns:\n  cluster: *shared\n";
  expect(() => edit("roles.json.yml", text, (r) => r.cluster.push("all"))).toThrow("would affect other entries");
});

test("UTF-16 stays UTF-16", () => {
  const utf16 = (text) => new Uint8Array(Buffer.from(`\uFEFF${text}`, "utf16le"));
  const edited = edit("roles.yml", utf16("r:\r\n  cluster: [monitor]\r\n"), (r) => r.cluster.push("all"));
  expect(edited).toEqual(utf16("r:\r\n  cluster: [monitor, all]\r\n"));
});

test.for([
  ["roles.yml", YAML],
  ["my rôles/roles.yml", `\uFEFF${YAML.replaceAll("\n", "\r\n")}`],
  ["roles.yml", "r:\n  cluster: [monitor]"],
])("git applies the patch of %s: %#", ([name, text]) => {
  const cwd = folderOf({ [name]: text });
  const edited = edit(name, Buffer.from(text), addEntry);
  execFileSync("git", ["apply"], { cwd, input: unifiedDiff(name, Buffer.from(text), edited), stdio: "pipe" });
  expect(readFileSync(join(cwd, name))).toEqual(Buffer.from(edited));
  expect(load(Buffer.from(edited).toString()).r.indices.at(-1)).toEqual(ENTRY);
});

const word = fc.oneof(
  fc.constantFrom("a", "b", "no", "1", "a: b", "#", "*", "-", "x\ny"),
  fc.string({ unit: "binary", maxLength: 3 }),
);
const { data } = fc.letrec((tie) => ({
  data: fc.oneof({ maxDepth: 3 }, word, fc.boolean(), fc.array(tie("data"), { maxLength: 3 }), tie("map")),
  map: fc.dictionary(fc.constantFrom("a", "b", "c d", "2"), tie("data"), { maxKeys: 3, noNullPrototype: true }),
}));
const STYLES = [
  ["roles.yml", (roles) => dump(roles, { noRefs: true })],
  ["roles.yml", (roles) => dump(roles, { noRefs: true, flowLevel: 3, seqNoIndent: true })],
  ["roles.json", (roles) => JSON.stringify(roles)],
  ["roles.json", (roles) => JSON.stringify(roles, null, "\t")],
];

testProperty(
  "whatever a value is changed to, another parser reads that from the file",
  fc.property(data, data, fc.constantFrom(...STYLES), (before, after, [name, write]) => {
    const rolesWith = (x) => ({ r: { cluster: ["monitor"], metadata: { x } }, s: { cluster: ["all"] } });
    const text = write(structuredClone(rolesWith(before)));
    const edited = edit(name, text, (r) => Object.assign(r.metadata, { x: after })) ?? text;
    expect(name === "roles.json" ? JSON.parse(edited) : load(edited)).toEqual(rolesWith(after));
  }),
);
