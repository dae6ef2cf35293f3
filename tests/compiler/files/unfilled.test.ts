// Under `skipInvalid`, an entry with an unfilled placeholder is dropped. The placeholder is never taken for text.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";

test("a role is dropped, and the others stay", () => {
  const entry = (fields) => `{index_permissions: [{index_patterns: [logs], allowed_actions: [read], fls: ${fields}}]}`;
  const files = { "roles.yml": `a: ${entry('["~${env.HIDDEN}"]')}\nb: ${entry("[]")}` };
  expect(() => compile(files)).toThrow("has no value");
  const { bytecode, warnings } = compile(files, { skipInvalid: true });
  expect(warnings).toMatchObject([
    { code: "unfilled-placeholder", message: expect.stringContaining("dropped role `a`") },
  ]);
  const canRead = (role) =>
    loadPolicy(bytecode)
      .subject({ username: "ann", roles: [role] })
      .can("indices:data/read/search", "logs");
  expect([canRead("a"), canRead("b")]).toEqual([false, true]);
});

test("a mapping that is a whole file is dropped", () => {
  const rules = { all: [{ except: { field: { groups: "${BANNED}" } } }] };
  const files = {
    "roles.yml": "r: {cluster: [all]}",
    "m.json": JSON.stringify({ enabled: true, roles: ["r"], rules }),
  };
  const { bytecode } = compile(files, { skipInvalid: true });
  expect(loadPolicy(bytecode).subject({ username: "ann" }).roles).toEqual([]);
});
