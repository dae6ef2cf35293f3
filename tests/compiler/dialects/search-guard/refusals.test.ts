// What does not compile, and the text that each message points at.

import { expect, test } from "vitest";
import { SEARCH } from "../../../support/policies.js";
import { errorsOf } from "../../../support/problems.js";
import { filesOf, forEveryone, load, OPENSEARCH, roleOf, SG6, SG7, variable } from "./policies.js";

const entry = (dialect, more) => ({ roles: { r: roleOf(dialect, { pattern: "a", ...more }) } });
const group = (...members) => ({ allowed_actions: members });

test.each([
  [SG7, { roles: { r: { cluster_permission: [] } } }, "unknown-key", '"cluster_permission"'],
  [SG7, { roles: { r: { readonly: true } } }, "unknown-key", '"readonly"'],
  [SG7, { roles: { r: { index_permissions: [{ DLS: "{}" }] } } }, "unknown-key", '"DLS"'],
  [SG7, { roles: { r: { index_permissions: {} } } }, "wrong-type", "{}"],
  [SG7, { roles: { r: { hidden: [] } } }, "wrong-type", "[]"],
  [SG7, { roles: { r: [] } }, "wrong-type", "[]"],
  [SG7, { roles_mapping: { r: { backendroles: ["a"] } } }, "unknown-key", '"backendroles"'],
  [SG7, { roles_mapping: { r: { static: true } } }, "unknown-key", '"static"'],
  [SG7, { roles_mapping: { r: { users: ["/(a/"] } } }, "invalid-pattern", '"/(a/"'],
  [SG7, { internal_users: { kirk: { backend_role: [] } } }, "unknown-key", '"backend_role"'],
  [SG7, entry(SG7, { pattern: "_a*" }), "invalid-pattern", '"_a*"'],
  [SG7, entry(SG7, { dls: {} }), "wrong-type", "{}"],
  [SG7, entry(SG7, { pattern: variable("user.name|shout") }), "bad-variable", '"$'],
  [SG7, { dynamic: { support_aliases_in_index_privileges: false } }, "unsupported-setting", "false"],
  [SG7, { dynamic: { multi_rolespan_enabled: "maybe" } }, "wrong-type", '"maybe"'],
  [SG7, { roles: {}, node: { roles_mapping_resolution: variable("MODE") } }, "unfilled-placeholder", '"$'],
  [SG7, { action_groups: { A: group("B"), B: group("A") } }, "action-group-cycle", '"A"'],
  [SG6, { action_groups: { A: ["A"] } }, "action-group-cycle", '"A"'],
  [SG6, { roles: { r: { indices: { a: ["READ"] } } } }, "wrong-type", "["],
  [OPENSEARCH, { roles: { r: { exclude_cluster_permissions: [] } } }, "unknown-key", '"exclude_'],
  [OPENSEARCH, { dynamic: { privileges_evaluation_type: "v4" } }, "unsupported-setting", '"v4"'],
])("%s: %j", (dialect, parts, code, text) => {
  const files = filesOf(dialect, parts);
  const problems = errorsOf(files, { dialect });
  const pointedAt = ({ file, line, column }) => files[file].split("\n")[line - 1].substr(column - 1, text.length);
  expect(problems.map((problem) => [problem.code, pointedAt(problem)])).toEqual([[code, text]]);
});

test.each([
  [{ "sg_roles.yml": "_sg_meta: {type: roles, config_version: 3}" }, SG7, "unsupported-version"],
  [{ "sg_roles.yml": "_sg_meta: {type: role, config_version: 2}" }, SG7, "wrong-header"],
  [{ "roles.yml": "_meta: {type: tenants, config_version: 2}" }, OPENSEARCH, "wrong-header"],
  [{ "roles.yml": "r: {indices: {a: {'*': [READ]}}}" }, OPENSEARCH, "unsupported-version"],
  [{ "sg_roles.yml": "r: {cluster_permissions: []}", "sg_authz.yml": "debug: true" }, SG7, "unsupported-dialect"],
])("a file of another version or type: %j", (files, dialect, code) => {
  expect(errorsOf(files, { dialect }).map((problem) => problem.code)).toEqual([code]);
});

test("a query that is no JSON is refused, where OpenSearch would leave the index unrestricted", () => {
  expect(errorsOf(filesOf(OPENSEARCH, entry(OPENSEARCH, { dls: '{"term": ' })))).toHaveLength(1);
});

test("all problems come at once, and skipInvalid keeps the sound entries", () => {
  const roles = { a: roleOf(SG7, { pattern: "a" }, { pattern: "/(/" }), b: roleOf(SG7, { pattern: "b" }), c: [] };
  const files = filesOf(SG7, forEveryone(roles));
  expect(errorsOf(files)).toHaveLength(2);
  const subject = load(files, { skipInvalid: true }).policy.subject({ username: "ann" });
  expect(["a", "b"].map((index) => subject.can(SEARCH, index))).toEqual([false, true]);
});

test("a long chain of action groups is refused by its limit", () => {
  const chain = Array.from({ length: 2000 }, (_, at) => [`G${at}`, group(`G${at + 1}`)]);
  expect(errorsOf(filesOf(SG7, { action_groups: Object.fromEntries(chain) }))[0].code).toBe("limit-group-depth");
});

test("groups that each hold the next one twice compile", () => {
  const chain = Array.from({ length: 90 }, (_, at) => [`G${at}`, group(`G${at + 1}`, `G${at + 1}`, `indices:a${at}`)]);
  const parts = { ...forEveryone(entry(SG7, { actions: ["G0"] }).roles), action_groups: Object.fromEntries(chain) };
  expect(load(filesOf(SG7, parts)).policy.subject({ username: "ann" }).can("indices:a89", "a")).toBe(true);
});
