// YAML that rolecast reads and the servers do not still compiles, with a warning. What each message says of a server
// is what its own engine did with such a file.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";

const warningsOf = (files) => compile(files).warnings.map(({ code, line, message }) => [code, line, message]);
const saying = (code, line, words) => [code, line, expect.stringContaining(words)];

describe.each([
  ["OpenSearch", "roles.yml", "_meta"],
  ["Search Guard 7", "sg_roles.yml", "_sg_meta"],
])("%s", (server, name, header) => {
  const file = (text) => ({ [name]: `${header}: {type: roles, config_version: 2}\n${text}` });

  test.each([
    ["a: {cluster_permissions: [&p x]}\nb: {cluster_permissions: [*p]}", "it takes the alias's name for the value"],
    ["a: {cluster_permissions: &p [x]}\nb: {cluster_permissions: *p}", "it refuses the whole file"],
    ["a: &p {cluster_permissions: [x]}\nb: *p", "it refuses the whole file"],
  ])("%j", (text, effect) => {
    const warnings = warningsOf(file(text.replaceAll("x]", "'cluster:monitor/main']")));
    expect(warnings).toEqual([saying("yaml-alias", 3, `${server} does not: ${effect}`)]);
  });

  test("a merge key", () => {
    expect(warningsOf(file("a: {<<: {cluster_permissions: []}}"))).toEqual([
      saying("yaml-merge-key", 2, "refuses the whole file"),
    ]);
  });

  test("a second document", () => {
    expect(warningsOf(file("a: {}\n---\nb: {cluster_permissions: []}"))).toEqual([
      saying("yaml-documents", 4, "reads only the first"),
    ]);
  });

  test("markers around one document, and an anchor that is not used, are fine", () => {
    expect(warningsOf({ [name]: `---\n${file("a: &p {}")[name]}\n...\n---\n` })).toEqual([]);
  });
});

test("Search Guard 6 reads an alias of a role as text", () => {
  const files = { "sg_roles.yml": "a: &p {indices: {logs: {'*': [READ]}}}\nb: *p" };
  expect(warningsOf(files)).toEqual([saying("yaml-alias", 2, "takes the alias's name for the value")]);
});

describe("Elasticsearch", () => {
  test("skips a role with a merge key, which rolecast still reads", () => {
    const files = { "roles.yml": "a: &p {cluster: [monitor]}\nb:\n  <<: *p\n" };
    expect(warningsOf(files)).toEqual([
      saying("yaml-merge-key", 3, "skips the role"),
      saying("yaml-alias", 3, "skips the role"),
    ]);
    const subject = loadPolicy(compile(files).bytecode).subject({ username: "ann", roles: ["b"] });
    expect(subject.can("cluster:monitor/health")).toBe(true);
  });

  test("reads every document of roles.yml, and none of a role_mapping.yml that has two", () => {
    expect(warningsOf({ "roles.yml": "a: {cluster: [all]}\n---\nb: {cluster: [all]}" })).toEqual([]);
    const files = { "role_mapping.yml": "a: [cn=a]\n---\nb: [cn=b]" };
    expect(warningsOf(files)).toEqual([saying("yaml-documents", 3, "refuses the whole file")]);
  });

  test("reads a file inside a Secret itself", () => {
    const secret =
      "apiVersion: v1\nkind: Secret\nstringData:\n  roles.yml: |\n    a: {cluster: [&p all], run_as: [*p]}\n";
    expect(warningsOf({ "secret.yaml": secret })).toEqual([saying("yaml-alias", 5, "the alias's name")]);
  });
});
