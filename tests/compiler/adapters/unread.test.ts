// Whatever holds policy and is not read gets an error or a warning, which shows no secret.

import { diff } from "rolecast/analysis";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { folderOf, rolecast } from "../../cli/run.js";
import { unread } from "./cases.js";

function diagnosticsOf(files) {
  try {
    return compile(files).warnings;
  } catch (error) {
    return error.diagnostics;
  }
}

describe.each(unread)("$about", ({ input, says, secret = "hunter2" }) => {
  test("is reported by compile()", () => {
    const said = diagnosticsOf(input).map(({ severity, code, file, line }) => `${severity} ${code} ${file}:${line}`);
    expect(said).toEqual(says);
  });

  test("is reported in a repository, without its secrets", async () => {
    const nested = Object.fromEntries(Object.entries(input).map(([name, text]) => [`deploy/${name}`, text]));
    const { stdout, stderr } = await rolecast(["inspect", "--files", folderOf(nested)]);
    for (const each of says) expect(stderr).toContain(`deploy/${each.split(" ")[2]}:`);
    expect(stdout + stderr).not.toContain(secret);
  });
});

const ROLE = "r: {cluster: [monitor]}";
const deployment = (replicas, value) =>
  `{apiVersion: apps/v1, kind: StatefulSet, spec: {replicas: ${replicas}, env: [{name: xpack.security.enabled, value: ${value}}]}}`;
const playbook = (role) =>
  `es_roles: {file: {${ROLE}}}\nes_config: {xpack: {security: {authc.anonymous.roles: ${role}}}}`;
const script = (role) => `elasticsearch-users roles ann -a ${role}`;

test.each([
  ["a node's settings", "set.yaml", deployment(1, "yes"), deployment(1, "no"), "unknown"],
  ["the number of nodes", "set.yaml", deployment(1, "yes"), deployment(3, "yes"), "same"],
  ["Ansible's settings", "all.yml", playbook("r"), playbook("superuser"), "unknown"],
  ["a script that is not read", "add.sh", script("r"), script("superuser"), "unknown"],
])("diff of a change to %s", (_, name, before, after, verdict) => {
  expect(diff({ "roles.yml": ROLE, [name]: before }, { "roles.yml": ROLE, [name]: after }).verdict).toBe(verdict);
});
