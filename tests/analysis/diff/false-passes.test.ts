// Changes that the compared decisions do not show. None of them may be called `same` or `narrows`.

import { filterSource } from "rolecast";
import { describe, expect, test } from "vitest";
import { elasticsearch, opensearch, searchGuard7 } from "../policies.js";
import { checkedDiff, filesOf, policyOf, said } from "./policies.js";

const READ = ["indices:data/read/*"];
const QUERY = { term: { shop: "east" } };
const reads = (names, parts = {}) => ({ indices: [{ names, actions: READ, ...parts }] });
const between = (dialect, before, after) => checkedDiff(filesOf(dialect, before), filesOf(dialect, after), dialect);

describe.each(["search-guard-6", "search-guard-7"])("an excluded object in %s", (dialect) => {
  const policy = (fields) => ({ roles: { r: reads(["a"], { fields }) }, groups: { r: ["g"] } });
  const sourceUnder = (fields) => {
    const subject = policyOf(filesOf(dialect, policy(fields)), dialect).subject({
      username: "u",
      backend_roles: ["g"],
    });
    return filterSource(subject, "a", { customer: { card: 1 } });
  };

  test.each([[["customer.card"]], [["customer.*"]]])("hides its contents, so %j widens", (fields) => {
    expect([sourceUnder(["~customer"]), sourceUnder(fields)]).toEqual([{}, { customer: { card: 1 } }]);
    const result = between(dialect, policy(["~customer"]), policy(fields));
    expect(said(result)[0]).toMatch(/^widens: role `r` shows fields on `a`, such as `customer\./);
  });

  test("is still proved to narrow", () => {
    expect(between(dialect, policy(["~customer"]), policy(["~customer", "~pay"])).verdict).toBe("narrows");
  });
});

describe.each(["search-guard-6", "search-guard-7", "opensearch"])("in %s", (dialect) => {
  const masking = (masks, parts) => ({ roles: { r: reads(["a"], { masks, ...parts }) }, groups: { r: ["g"] } });

  test.each([
    [["ssn::/./::*"], ["ssn::/^9/::*"]],
    [["ssn"], ["ssn::MD2"]],
    [["ssn::/./::*"], ["ss*::/^9/::*"]],
    [
      ["s*", "ssn::/^9/::*"],
      ["ssn::/^9/::*", "s*"],
    ],
  ])("the masks %j and %j cannot be compared", (before, after) => {
    const result = between(dialect, masking(before), masking(after));
    expect(result.verdict).toBe("unknown");
    expect(result.doubts[0].message).toMatch(/replace the mask .*ss/);
  });

  test("masks that stay as they are do not spoil a proof", () => {
    expect(between(dialect, masking(["ssn::MD2", "ip"]), masking(["ip", "ssn::MD2"])).verdict).toBe("same");
    expect(between(dialect, masking(["ssn::MD2"]), masking(["ssn::MD2", "ip"])).verdict).toBe("narrows");
  });

  test("losing the role with the stronger mask is not proved to narrow", () => {
    const roles = { r: reads(["a"], { masks: ["ssn"] }), weak: reads(["a"], { masks: ["ssn::/^9/::*"] }) };
    const result = between(dialect, { roles, groups: { r: ["g"] } }, { roles, groups: { r: [] } });
    expect(said(result)).toContainEqual(expect.stringMatching("replace the mask `ssn`"));
  });

  test.each([
    [{ query: QUERY }, "shows fewer documents on `till`"],
    [{ fields: ["~pay"] }, "hides fields on `till`, such as `pay`"],
    [{ masks: ["pay"] }, "masks fields on `till`, such as `pay`"],
  ])("gaining a role with %j is also a loss", (restriction, words) => {
    const roles = { auditor: reads(["*"]), clerk: reads(["till"], restriction) };
    for (const clerk of [["auditors"], ["clerks"]]) {
      const groups = { auditor: ["auditors"] };
      const result = between(dialect, { roles, groups }, { roles, groups: { ...groups, clerk } });
      expect(result.verdict).toBe("widens");
      expect(said(result)[1]).toMatch(`narrows: gaining role \`clerk\`, combined with role \`auditor\`, ${words}`);
    }
  });
});

test("an internal user who gains a restricted role also loses", () => {
  const files = (roles) => ({
    ...filesOf("opensearch", { roles: { auditor: reads(["*"]), clerk: reads(["till"], { query: QUERY }) } }),
    "internal_users.yml": `_meta: {type: internalusers, config_version: 2}\nal: {opendistro_security_roles: [${roles}]}`,
  });
  expect(said(checkedDiff(files("auditor"), files("auditor, clerk"), "opensearch"))).toEqual([
    "widens: internal user `al` gains `clerk`",
    "narrows: gaining role `clerk`, combined with role `auditor`, shows fewer documents on `till`",
  ]);
});

const ES_ROLE = "r: {cluster: [monitor]}";
const OS_ROLE = "r: {cluster_permissions: [cluster_monitor]}";
const es = (others) => ({ ...elasticsearch(ES_ROLE), ...others });
const os = (options, others) => ({ ...opensearch(OS_ROLE, "", options), ...others });
const osNode = (line) => os({ settings: `cluster.name: a\n${line}` });
const osFile = (type, body) =>
  os({}, { [`${type}.yml`]: `_meta: {type: ${type.replace("_", "")}, config_version: 2}\n${body}` });
const sgFile = (body) => ({
  ...searchGuard7("r: {}"),
  ...(body && { "sg_blocks.yml": `_sg_meta: {type: blocks, config_version: 2}\n${body}` }),
});
const tenantActions = (actions) =>
  searchGuard7(`r: {tenant_permissions: [{tenant_patterns: ["*"], allowed_actions: [${actions}]}]}`);
const osIndex = (actions, options) =>
  opensearch(`r: {index_permissions: [{index_patterns: [".hr"], allowed_actions: [${actions}]}]}`, "", options);
const PROTECTED = { settings: "plugins.security.protected_indices: {enabled: true, indices: [.hr], roles: [r]}" };
const pasted = (roles) => ({
  "setup.txt": `PUT _security/role/r\n{"cluster": ["monitor"]}\n\nPUT _cluster/settings\n{"persistent": {"xpack.security.http.filter.allow": "${roles}"}}`,
});

test.each([
  [
    "restapi.roles_enabled",
    osNode("plugins.security.restapi.roles_enabled: [a]"),
    osNode("plugins.security.restapi.roles_enabled: [a, r]"),
  ],
  ["rest_impersonation_user.ann", osNode(""), osNode("plugins.security.authcz.rest_impersonation_user: {ann: ['*']}")],
  ["admin_dn", osNode(""), osNode("plugins: {security: {authcz.admin_dn: [cn=ann]}}")],
  ["plugins.security.disabled", os(), osNode("plugins.security.disabled: true")],
  ["filter_by_backend_roles", osNode("plugins.alerting.filter_by_backend_roles: true"), osNode("")],
  ["http.anonymous_auth_enabled", os(), os({ dynamic: "{http: {anonymous_auth_enabled: true}}" })],
  [
    "kibana.server_username",
    os({ dynamic: "{kibana: {server_username: a}}" }),
    os({ dynamic: "{kibana: {server_username: b}}" }),
  ],
  [
    "xpack.security.authc.anonymous.roles",
    es(),
    es({ "elasticsearch.yml": "xpack.security.authc.anonymous.roles: superuser" }),
  ],
  [
    "xpack.security.enabled",
    es({ "elasticsearch.yml": "xpack.security.enabled: true" }),
    es({ "elasticsearch.yml": "xpack.security.enabled: false" }),
  ],
  ["xpack.security.http.filter.allow", pasted("10.0.0.1"), pasted("all")],
  ["`users`", es({ users: "ann:x\n" }), es({ users: "ann:y\n" })],
  ["operator_users.yml", es(), es({ "operator_users.yml": "operator: [{usernames: [ann]}]" })],
  ["sg_blocks.yml", sgFile("a: {type: name, value: [ann], verdict: disallow}"), sgFile()],
  ["allowlist.yml", osFile("allowlist", "config: {enabled: true}"), osFile("allowlist", "config: {enabled: false}")],
  ["nodes_dn.yml", os(), osFile("nodes_dn", "other: {nodes_dn: [cn=x]}")],
  ["`hash` of `ann`", osFile("internal_users", "ann: {hash: x}"), osFile("internal_users", "ann: {hash: y}")],
  ["`enabled` of `ann`", osFile("internal_users", "ann: {enabled: false}"), osFile("internal_users", "ann: {}")],
  ["`reserved` of `r`", opensearch("r: {reserved: true}"), opensearch("r: {}")],
  [
    "restapi:admin/roles",
    opensearch("r: {cluster_permissions: ['*']}"),
    opensearch("r: {cluster_permissions: ['*', 'restapi:admin/roles']}"),
  ],
  [
    "system:admin/system_index",
    osIndex("'*'"),
    osIndex("'*', mine", { groups: "mine: {allowed_actions: ['system:admin/system_index']}" }),
  ],
  ["protected indices", osIndex("read", PROTECTED), osIndex("read, 'indices:admin/delete'", PROTECTED)],
  [
    "signals",
    tenantActions("SGS_KIBANA_ALL_READ"),
    tenantActions("SGS_KIBANA_ALL_READ, 'cluster:admin:searchguard:tenant:signals:*'"),
  ],
  [
    "global.role",
    es(),
    elasticsearch("r: {cluster: [monitor], global: {role: {manage: {indices: [{names: ['*'], privileges: [all]}]}}}}"),
  ],
  ["read differently", elasticsearch("r: {cluster: monitor}"), es()],
])("a change of %s is named", (name, before, after) => {
  for (const result of [checkedDiff(before, after), checkedDiff(after, before)]) {
    expect(result.verdict).toBe("unknown");
    expect(said(result)).toContainEqual(expect.stringContaining(name));
  }
});

test("a role in users_roles is never the same", () => {
  const result = checkedDiff(es({ users_roles: "r:ann\n" }), es({ users_roles: "r:ann\nsuperuser:ann\n" }));
  expect(["widens", "unknown"]).toContain(result.verdict);
  expect(said(result).join()).toMatch(/users_roles|superuser/);
});

test("a change to a dropped role is not proved harmless", () => {
  const files = (privilege) => elasticsearch(`${ES_ROLE}\nnewer: {cluster: [from_a_later_release, ${privilege}]}`);
  const verdictOf = (privilege) =>
    checkedDiff(files("monitor"), files(privilege), undefined, { skipInvalid: true }).verdict;
  expect([verdictOf("monitor"), verdictOf("all")]).toEqual(["same", "unknown"]);
});

test.each([
  ["another node setting", osNode("http.port: 1"), osNode("http.port: 2")],
  [
    "another node setting of Elasticsearch",
    es({ "elasticsearch.yml": "cluster.name: a" }),
    es({ "elasticsearch.yml": "cluster.name: b" }),
  ],
  [
    "nesting a dotted key",
    osNode("plugins.security.disabled: false"),
    osNode("plugins: {security: {disabled: 'false'}} # why"),
  ],
  ["a default written out", os(), os({ dynamic: "{hosts_resolver_mode: ip-only}" })],
  ["a flag at its default", opensearch("r: {}"), opensearch("r: {reserved: false, description: x}")],
  ["an unchanged unread file", es({ users: "ann:x\n" }), es({ users: new TextEncoder().encode("ann:x\n") })],
  ["a tests file", es({ "tests.yml": "tests: [{request: {indices: [a]}}]" }), es({ "tests.yml": "tests: []" })],
  ["a warning that only moves", elasticsearch("r: {cluster: monitor}"), elasticsearch("\n\nr: {cluster: monitor}")],
])("%s is still the same", (_, before, after) => expect(said(checkedDiff(before, after))).toEqual([]));

test("the values of settings are never shown", () => {
  const files = (secret) =>
    os({ dynamic: `{authc: {a: {http_authenticator: {config: {signing_key: ${secret}, password:${secret}}}}}}` });
  const result = checkedDiff(files("first-secret"), files("second-secret"));
  expect(result.verdict).toBe("unknown");
  expect(JSON.stringify(result)).not.toMatch("-secret");
});
