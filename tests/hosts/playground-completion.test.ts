// What the playground's editor offers at the end of a text. It needs no browser.

import { CompletionContext } from "@codemirror/autocomplete";
import { EditorState } from "@codemirror/state";
import { expect, test } from "vitest";
import { complete } from "../../playground/src/editor/completion.js";

const WORDS = { indexPrivileges: ["read"], clusterPrivileges: ["monitor"], actions: [], roles: ["reader"] };

function offered(dialect, file, doc) {
  const context = new CompletionContext(EditorState.create({ doc }), doc.length, true);
  return complete(context, file, { ...WORDS, dialect })?.options.map(({ apply }) => apply) ?? [];
}

test.each([
  ["elasticsearch", "roles.yml", "r:\n  cl", "cluster: "],
  ["elasticsearch", "roles.yml", "r:\n  cluster: [all, mo", "monitor"],
  ["elasticsearch", "roles.yml", "r:\n  cluster:\n  - ", "monitor"],
  ["elasticsearch", "roles.yml", "r:\n  indices:\n    - ", "names: "],
  ["elasticsearch", "roles.yml", 'r:\n  indices:\n    - names: ["a[", b] # c: [\n      pr', "privileges: "],
  ["elasticsearch", "roles.yml", "r:\n  indices:\n  - names: [a]\n    privileges:\n      - re", "read"],
  ["elasticsearch", "roles.yml", "r:\n  indices:\n    - names: [a]\n  ru", "run_as: "],
  ["elasticsearch", "roles.yml", "r: {indices: [{names: [a], privileges: [", "read"],
  ["elasticsearch", "roles.json", '{\n  "r": {\n    "indices": [{ "names": ["a"], "privileges": ["re', "read"],
  ["elasticsearch", "role_mappings.json", '{\n  "m": {\n    "roles": [', '"reader"'],
  ["elasticsearch", "role_mappings.json", '{"m":{"rules":{"all":[{"field":{', '"groups": '],
  ["elasticsearch", "requests.console", 'PUT _security/role/r\n{\n  "cl', "cluster"],
  ["opensearch", "roles.yml", "r:\n  index_permissions:\n    - allowed_actions: [", "read"],
  ["opensearch", "roles_mapping.yml", "r:\n  ba", "backend_roles: "],
  ["search-guard-7", "sg_roles.yml", "r:\n  ex", "exclude_index_permissions: "],
  ["search-guard-6", "sg_roles.yml", "r:\n  indices:\n    'logs-*':\n      '*': [", "read"],
  ["search-guard-6", "sg_roles.yml", "r:\n  indices:\n    'logs-*':\n      _", "_dls_: "],
])("%s %s %j offers %j", (dialect, file, text, wanted) => {
  expect(offered(dialect, file, text)).toContain(wanted);
});

test.each(["r:\n  # cl", "r:\n  indices:\n    - names: [lo", "ne", "r:\n  description: cl"])(
  "%j offers nothing",
  (text) => {
    expect(offered("elasticsearch", "roles.yml", text)).toEqual([]);
  },
);
