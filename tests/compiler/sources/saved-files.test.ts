// One policy of each dialect, saved in the many ways that people save files, gives the bytecode of the clean files.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { errorsOf } from "../../support/problems.js";

const version2 = (prefix, meta) => ({
  [`${prefix}roles.yml`]: `${meta}: {type: roles, config_version: 2}
reader:
  index_permissions:
    - index_patterns: ["café-*"]
      allowed_actions: ["indices:data/read/*"]
`,
  [`${prefix}roles_mapping.yml`]: `${meta}: {type: rolesmapping, config_version: 2}\nreader:\n  users: [ann]\n`,
});

const policies = {
  elasticsearch: {
    "roles.yml": 'reader:\n  indices:\n    - names: ["café-*"]\n      privileges: [read]\n',
    "role_mapping.yml": 'reader:\n  - "cn=ann,dc=example"\n',
  },
  "search-guard-6": {
    "sg_roles.yml": 'reader:\n  indices:\n    "café-*":\n      "*": ["indices:data/read/*"]\n',
    "sg_roles_mapping.yml": "reader:\n  users: [ann]\n",
  },
  "search-guard-7": version2("sg_", "_sg_meta"),
  opensearch: version2("", "_meta"),
};

const each = (change) => (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => change(name, text)));
const content = (change) => each((name, text) => [name, change(text)]);
const indent = (text) => text.replace(/^(?=.)/gm, "    ");
const manifest = (kind, key, write) => (files) => ({
  "manifest.yaml": `apiVersion: v1\nkind: Service\n---\napiVersion: v1\nkind: ${kind}\n${key}:\n  password: hunter2\n${Object.entries(
    files,
  )
    .map(([name, text]) => `  ${name}: ${write(text)}\n`)
    .join("")}`,
});

const ways = {
  "UTF-8 bytes": content((text) => Buffer.from(text)),
  "a byte order mark": content((text) => Buffer.from(`\uFEFF${text}`)),
  "a byte order mark in a string": content((text) => `\uFEFF${text}`),
  "UTF-16 from PowerShell": content((text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")),
  "big-endian UTF-16": content((text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()),
  "UTF-16 without a mark": content((text) => Buffer.from(text, "utf16le")),
  CRLF: content((text) => text.replaceAll("\n", "\r\n")),
  "document markers": content((text) => `# policy\n---\n${text}...\n---\n`),
  "no final newline": content((text) => text.trimEnd()),
  ".yaml": each((name, text) => [name.replace(".yml", ".yaml"), text]),
  ".YML": each((name, text) => [name.replace(".yml", ".YML"), text]),
  "paths for names": each((name, text) => [`C:\\config\\${name}`, text]),
  "the reverse order": (files) => Object.fromEntries(Object.entries(files).reverse()),
  "a ConfigMap": manifest("ConfigMap", "data", (text) => `|\n${indent(text)}`),
  "a Secret with stringData": manifest("Secret", "stringData", (text) => JSON.stringify(text)),
  "a Secret in base64": manifest("Secret", "data", (text) => Buffer.from(text).toString("base64")),
  "a cluttered folder": (files) => ({
    ...files,
    ...each((name, text) => [`${name}~`, text.replace("café-", "")])(files),
    ...each((name, text) => [`${name}.bak`, text.replace("café-", "")])(files),
    ...each((name, text) => [name.replace(".yml", "_ - Copy.yml"), text.replace("café-", "")])(files),
    ...each((name) => [`._${name}`, Uint8Array.of(0, 5, 22, 7)])(files),
    "empty.yml": "",
    "comments.yml": "# nothing yet\n",
    "node.pem": "-----BEGIN CERTIFICATE-----",
    "node.p12": Uint8Array.of(0x30, 0x82, 0xff, 0),
    users_roles: "superuser:ann",
    "docker-compose.yml": "services:\n  node:\n    ports: !reset []\n",
    "package.json": '{"name": "x", "type": "module", "description": "y"}',
    "catalog.json": '{"indices": [{"name": "a"}], "aliases": [], "data_streams": []}',
    "elasticsearch.yml": "cluster:\n  name: x\nindices:\n  breaker.total.limit: 70%\n",
  }),
};

describe.each(Object.entries(policies))("%s", (dialect, files) => {
  test.each(Object.entries(ways))("%s", (_, save) => {
    const compiled = compile(save(files));
    const subject = loadPolicy(compiled.bytecode).subject({ username: "ann", dn: "cn=ann,dc=example" });
    const answers = ["café-1", "other"].map((index) => subject.can("indices:data/read/search", index));
    expect([compiled.dialect, ...answers]).toEqual([dialect, true, false]);
  });

  test("the order of the files does not change the bytes", () => {
    expect(compile(ways["the reverse order"](files)).bytecode).toEqual(compile(files).bytecode);
  });
});

test("an error inside a ConfigMap has its place in the manifest", () => {
  const files = ways["a ConfigMap"]({ "roles.yml": "reader:\n  cluster: [monitr]\n" });
  expect(errorsOf(files)).toMatchObject([{ code: "unknown-privilege", file: "manifest.yaml", line: 10, column: 17 }]);
});

test.each([
  ["no files", {}, undefined, "no-policy"],
  ["only certificates", { "a.pem": "x", "b.key": "y" }, "opensearch", "no-policy"],
  ["only other settings", { "kibana.yml": "server.port: 5601" }, undefined, "no-policy"],
  ["an empty roles.yml", { "roles.yml": "# none\n" }, undefined, "no-policy"],
  ["an empty roles.yml of a named dialect", { "roles.yml": "# none\n" }, "elasticsearch", "no-policy"],
  ["two dialects", { ...policies.elasticsearch, ...policies["search-guard-7"] }, undefined, "mixed-dialects"],
  ["another dialect", policies["search-guard-7"], "elasticsearch", "wrong-dialect"],
  ["a broken role", { "reader.json": '{"indices": [', "writer.json": '{"cluster": []}' }, undefined, "bad-json"],
  ["a saved error", { "roles.json": '{"error": {}, "status": 403}' }, "elasticsearch", "saved-error"],
])("%s is refused", (_, files, dialect, code) => {
  expect(errorsOf(files, { dialect }).map((error) => error.code)).toEqual([code]);
});

test("arguments of the wrong type are the caller's mistake", () => {
  expect(() => compile(new Map())).toThrow(TypeError);
  expect(() => compile({ "roles.yml": {} })).toThrow("`roles.yml` must be a string or a Uint8Array");
  expect(() => compile({}, { dialect: "elastic" })).toThrow("unknown dialect `elastic`");
});
