// Files as people have them: folders, exports of the REST API, backups and pasted requests.

import { readdirSync, readFileSync } from "node:fs";
import { internalUser } from "rolecast";
import { describe, expect, test } from "vitest";
import { SEARCH } from "../../../support/policies.js";
import { errorsOf } from "../../../support/problems.js";
import { ALL, filesOf, forEveryone, load, OPENSEARCH, roleOf, SG6, SG7 } from "./policies.js";

const json = JSON.stringify;
const readsLogs = (dialect) => forEveryone({ r: roleOf(dialect, { pattern: "logs-*" }) });

function expectToReadLogs({ policy }, dialect, user = { username: "ann" }) {
  const subject = policy.subject(user);
  expect([policy.dialect, subject.can(SEARCH, "logs-1"), subject.can(SEARCH, "hr")]).toEqual([dialect, true, false]);
}

describe.each(ALL)("%s", (dialect) => {
  test("the example loads without a warning, and knows its internal user", () => {
    const folder = new URL(`../../../../examples/policies/${dialect}/`, import.meta.url);
    const loaded = load(
      Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder))])),
    );
    expect(loaded.warnings).toEqual([]);
    expectToReadLogs(loaded, dialect, internalUser(loaded.policy, "kirk"));
  });

  test("the other files of a server's folder are skipped", () => {
    const loaded = load({
      ...filesOf(dialect, readsLogs(dialect)),
      "audit.yml": "_meta: {type: audit, config_version: 2}\nconfig: {enabled: true, audit: {ignore_users: [a]}}",
      "nodes_dn.yml": "_meta: {type: nodesdn, config_version: 2}\nother: {nodes_dn: ['CN=a']}",
      "sg_blocks.yml": "_sg_meta: {type: blocks, config_version: 2}",
      "kibana.yml": "elasticsearch: {hosts: ['https://localhost:9200']}",
      "jvm.options": "-Xmx1g",
      "node.pem": "-----BEGIN CERTIFICATE-----",
    });
    expect(loaded.warnings).toEqual([]);
    expectToReadLogs(loaded, dialect);
  });

  test("the files of a backup, which have the time in their names", () => {
    const files = Object.entries(filesOf(dialect, readsLogs(dialect)));
    const dated = files.map(([name, text]) => [name.replace(".yml", "_2026-Jan-05_10-15-00.yml"), text]);
    expectToReadLogs(load(Object.fromEntries(dated)), dialect);
  });

  test("a file under a name that the server does not read is skipped, with a warning", () => {
    const files = filesOf(dialect, readsLogs(dialect));
    const [[name, old]] = Object.entries(filesOf(dialect, { roles: { r: roleOf(dialect, { pattern: "*" }) } }));
    const loaded = load({ ...files, [name.replace(".yml", "_old.yml")]: old });
    expect(loaded.warnings).toEqual(["variant-file"]);
    expectToReadLogs(loaded, dialect);
  });

  test("the node's settings may be dotted or nested", () => {
    const [name, prefix] =
      dialect === OPENSEARCH ? ["opensearch.yml", "plugins.security"] : ["elasticsearch.yml", "searchguard"];
    for (const text of [`${prefix}.roles_mapping_resolution: both`, `${prefix}:\n  roles_mapping_resolution: BOTH`]) {
      const files = { ...filesOf(dialect, { roles: readsLogs(dialect).roles }), [name]: text };
      expectToReadLogs(load(files), dialect, { username: "ann", backend_roles: ["r"] });
    }
  });
});

describe("the REST API", () => {
  const flags = { reserved: false, hidden: false, static: false };
  const entry = { index_patterns: ["logs-*"], dls: "", fls: [], masked_fields: [], allowed_actions: ["LOOK"] };

  test.each([
    [SG7, "SGS_ALL_ACCESS", "search_guard_roles", "SGS_GLOBAL_TENANT", "sg_config"],
    [OPENSEARCH, "all_access", "opendistro_security_roles", "global_tenant", "config"],
  ])("%s: exports have no header, list static entries, and may have any name", (dialect, role, key, tenant, root) => {
    const loaded = load({
      "1.json": json({
        [role]: { ...flags, static: true, cluster_permissions: ["*"], index_permissions: [], tenant_permissions: [] },
        r: { ...flags, cluster_permissions: [], index_permissions: [entry], tenant_permissions: [] },
      }),
      "2.json": json({
        r: { reserved: false, hidden: false, backend_roles: [], hosts: ["*.ops"], users: [], and_backend_roles: [] },
      }),
      "3.json": json({ LOOK: { ...flags, type: "index", allowed_actions: ["indices:data/read/*"] } }),
      "4.json": json({ kirk: { ...flags, hash: "", backend_roles: ["ops"], attributes: {}, [key]: ["r"] } }),
      "5.json": json({ [tenant]: { ...flags, static: true, description: "Global" }, blue: flags }),
      "6.json": json({ [root]: { dynamic: { hosts_resolver_mode: "ip-hostname" } } }),
    });
    expect(loaded.warnings).toEqual([]);
    expectToReadLogs(loaded, dialect, internalUser(loaded.policy, "kirk"));
    expectToReadLogs(loaded, dialect, { username: "ann", hostname: "a.ops" });
    // The cluster's own static role has no tenant grants, though the one in our tables does.
    const admin = loaded.policy.subject({ username: "ann", roles: [role] });
    expect([admin.can("cluster:monitor/health"), admin.decide({ tenant: "blue" }).tenant]).toEqual([true, null]);
  });

  test("search-guard-6: exports", () => {
    const loaded = load({
      "1.json": json({ r: { readonly: "true", cluster: [], indices: { "logs-*": { "*": ["LOOK"] } } } }),
      "2.json": json({ r: { backendroles: ["ops"] } }),
      "3.json": json({ LOOK: { readonly: "true", permissions: ["indices:data/read/*"] }, OTHER: ["LOOK"] }),
      "4.json": json({ kirk: { hash: "", roles: ["ops"] } }),
    });
    expectToReadLogs(loaded, SG6, internalUser(loaded.policy, "kirk"));
  });

  test.each([
    [SG7, "_searchguard"],
    [OPENSEARCH, "_plugins/_security"],
    [OPENSEARCH, "/_opendistro/_security"],
  ])("%s: requests to %s, pasted from the console", (dialect, api) => {
    const role = json(roleOf(dialect, { pattern: "logs-*" }));
    const paste = `PUT ${api}/api/roles/r\n${role}\n\nPUT ${api}/api/rolesmapping/r\n{"users": ["ann"]}\n`;
    expectToReadLogs(load({ "setup.txt": paste }), dialect);
  });

  test("a lone body is named after its file", () => {
    const loaded = load({ "reader.json": json(roleOf(SG7, { pattern: "logs-*" })) }, { dialect: OPENSEARCH });
    expectToReadLogs(loaded, OPENSEARCH, { username: "ann", roles: ["reader"] });
  });
});

describe("detection", () => {
  test.each([
    [SG6, { "roles.yml": "r: {indices: {a: {'*': [READ]}}}", "roles_mapping.yml": "r: {users: [a]}" }],
    [SG6, { "sg_roles_mapping.yml": "r: {backendroles: [a]}" }],
    [SG7, { "sg_roles.yml": "r: {cluster_permissions: ['*']}" }],
    [SG7, { "export.json": json({ r: { cluster_permissions: ["SGS_CLUSTER_ALL"] } }) }],
    [OPENSEARCH, { "roles.yml": "r: {cluster_permissions: ['*']}" }],
    [OPENSEARCH, { "a.json": json({ r: { users: ["a"] } }), "opensearch.yml": "plugins.security.disabled: false" }],
    ["elasticsearch", { "roles.yml": "r: {cluster: [all]}", "elasticsearch.yml": "xpack.security.enabled: true" }],
  ])("%s: %j", (dialect, files) => {
    expect(load(files).policy.dialect).toBe(dialect);
  });

  test("files that fit several dialects ask for one", () => {
    const [problem] = errorsOf({ "export.json": json({ r: { cluster_permissions: ["*"] } }) });
    expect(problem).toMatchObject({ code: "unknown-dialect", help: expect.stringContaining("--dialect") });
  });

  test("two products' files are not mixed", () => {
    const files = { ...filesOf(SG7, readsLogs(SG7)), ...filesOf(OPENSEARCH, readsLogs(OPENSEARCH)) };
    expect(errorsOf(files).map(({ code }) => code)).toEqual(["mixed-dialects"]);
  });
});
