// The copy of a policy that the playground opens and shares.

import { check } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { extractPolicy } from "../../dist/analysis/internal.js";

const HASH = "$2y$12$SECRETghijklmnopqrstuvABCDEFGHIJKLMNOPQRSTUVWXYZ01234";
const meta = (type) => `_meta: {type: ${type}, config_version: 2}\n`;
const ROLES = `${meta("roles")}watcher: {cluster_permissions: [cluster_monitor]}\n`;
const USERS = `${meta("internalusers")}ann:\n  hash: "${HASH}"\n  backend_roles: [ops]\n`;
const base64 = (text) => Buffer.from(text).toString("base64");

describe("a secret is removed, and the lines stay where they were", () => {
  const users = (text) => ["internal_users.yml", meta("internalusers") + text];
  const config = (text) => [
    "config.yml",
    `${meta("config")}config:\n dynamic:\n  authc:\n   jwt:\n    http_authenticator:\n     type: jwt\n     config:\n${text}`,
  ];
  test.each([
    users(`ann:\n  hash: ${HASH}\n`),
    users(`ann:\n  hash:\n    "${HASH}"\n`),
    users(`# was ${HASH}\nann: {password: SECRET, backend_roles: [ops]}\n`),
    users("ann:\n  password: 'it''s SECRET'\n  # password: SECRET\n"),
    users("ann:\n  password: a, SECRET {b}\n"),
    users("ann:\n  password:\n    SECRET\n  backend_roles:\n    - ops\n"),
    users("ann: {\n  password: SECRET,\n  backend_roles: [ops]}\n"),
    users("ann:\n  hash: ${env.HASH:-SECRET}\n"),
    config("      signing_key: |-\n        SECRET\n\n        SECRET\n      roles_key: roles\n"),
    config('      bind_password: "a\\"SECRET"\n      jwks_uri: https://me:SECRET@example.com/\n'),
    [
      "opensearch.yml",
      "plugins.security.ssl.http.keystore_password: SECRET\nplugins.security.system_indices.enabled: true",
    ],
    ["users.console", 'PUT _plugins/_security/api/internalusers/bo\n{"password":"SECRET","backend_roles":["a"]}'],
  ])("%s: %j", (name, text) => {
    const { files, options } = extractPolicy({ "roles.yml": ROLES, [name]: text }, { env: { HASH: "SECRET" } });
    expect(JSON.stringify([files, options])).not.toContain("SECRET");
    expect(files[name].split("\n").length).toBe(text.split("\n").length);
  });
});

test("a field of a query that is named like a secret stays, and so does a variable that a role uses", () => {
  const roles = 'r: {indices: [{names: ["${INDEX}"], privileges: [read], query: {term: {token: open}}}]}';
  const { files, options } = extractPolicy({ "roles.yml": roles }, { env: { INDEX: "logs", OTHER: "SECRET" } });
  expect(files).toEqual({ "roles.yml": roles });
  expect(options.env).toEqual({ INDEX: "logs" });
});

test("a password is removed even if the policy has the same words elsewhere", () => {
  const users = `${meta("internalusers")}watcher: {password: watcher}\npassword_reset: {password: "\${env.PW}", attributes: {token: t}}`;
  const { files, options } = extractPolicy({ "roles.yml": ROLES, "internal_users.yml": users }, { env: { PW: "x" } });
  expect(files["internal_users.yml"].match(/password: "removed-by-rolecast"/g)).toHaveLength(2);
  expect(options.env).toEqual({});
});

test("of a Kubernetes Secret, only the policy files are taken", () => {
  const data = { "roles.yml": base64(ROLES), "internal_users.yml": base64(USERS), "tls.key": base64("SECRET") };
  const secret = JSON.stringify({ apiVersion: "v1", kind: "Secret", metadata: { name: "security" }, data });
  expect(extractPolicy({ "deploy/secret.json": secret }, {}).files).toEqual({
    "secret.json/security/roles.yml": ROLES,
    "secret.json/security/internal_users.yml": USERS.replace(HASH, "removed-by-rolecast"),
  });
});

test("an operator's binding still adds to the mappings of the files", () => {
  const spec = { roles: ["watcher"], users: ["bo"], opensearchCluster: { name: "main" } };
  const binding = { apiVersion: "opensearch.org/v1", kind: "OpensearchUserRoleBinding", metadata: { name: "b" }, spec };
  const mappings = `${meta("rolesmapping")}watcher: {users: [ann]}`;
  const { files } = extractPolicy(
    { "roles.yml": ROLES, "roles_mapping.yml": mappings, "b.json": JSON.stringify(binding) },
    {},
  );
  for (const username of ["ann", "bo"]) expect(check(files, { user: { username } }).roles).toEqual(["watcher"]);
});

test("a copy that would mean something else is refused", () => {
  const mapping = { enabled: true, roles: ["r"], rules: { field: { "metadata.token": "op*" } } };
  expect(() => extractPolicy({ "mappings.json": JSON.stringify({ m: mapping }) }, {})).toThrow("mean something else");
});

test("a policy whose files are all skipped is refused", () => {
  const variants = {
    "roles_test.yml": ROLES,
    "roles_mapping_test.yml": `${meta("rolesmapping")}watcher: {users: [a]}`,
  };
  expect(() => extractPolicy(variants, {})).toThrow("every file was skipped");
});

test("of a script, only the requests to the security API are taken", () => {
  const script = `#!/bin/sh\ncurl -u elastic:SECRET -XPUT localhost:9200/_security/role/r -d '{"cluster":["monitor"]}'`;
  expect(extractPolicy({ "setup.sh": script }, {}).files).toEqual({
    "setup.sh/requests.console": 'PUT _security/role/r\n{\n  "cluster": [\n    "monitor"\n  ]\n}\n',
  });
});

test("a file with an error is copied for repair, but an error is never lost", () => {
  expect(extractPolicy({ "roles.yml": "r: {cluster: [monitor" }, {}).files).toEqual({
    "roles.yml": "r: {cluster: [monitor",
  });
  const unreadable = { "roles.yml": ROLES, "values.yaml": "password: SECRET\nr: {index_permissions: [" };
  expect(() => extractPolicy(unreadable, {})).toThrow("values.yaml:");
});
