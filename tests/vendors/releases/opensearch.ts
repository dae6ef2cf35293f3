// Generates roles, users and requests for a release of OpenSearch, and puts them on its server.

import { ALIASES, HIDDEN, IDS, randomQuery, STREAM, VISIBLE } from "./data.js";

const API = "/_plugins/_security/api";
/** The cheapest bcrypt hash of the tests' password. */
const HASH = "$2y$04$O0QVMgkJ3RTuKAP.g.8FJuzFQ.vBszDXTOUNtjwONCru43JrnBKeq";

const variable = (name) => `\${${name}}`;
/** The cluster can resolve these. It cannot resolve the others, which OpenSearch 2 then treats differently. */
const STAR_PATTERNS = ["*", "*", "logs-*", "logs-1*", "*-1", "*-h", ".*", ".dotted*", "events-*", "mix*", ".ds-*"];
const OTHER_PATTERNS = ["logs-?", "logs-??", "/logs-[0-9]+/", "/(?!pay).*/", "/pay.*/", "l*?", "far:logs-*"];
const PERSONAL_PATTERNS = [`${variable("attr.internal.area")}-*`, `${variable("attr_internal_area")}-1`];
const GROUPS = [
  "read",
  "read",
  "read",
  "read",
  "crud",
  "indices_all",
  "search",
  "get",
  "delete",
  "indices_monitor",
  "*",
];
const CLUSTER_GROUPS = ["cluster_monitor", "cluster_composite_ops", "cluster_all", "cluster_manage_index_templates"];
const STATIC_ROLES = ["all_access", "readall", "readall_and_monitor", "kibana_user", "logstash", "kibana_server"];
const FIELD_PATTERNS = ["x", "y", "x*", "*y", "box", "box.a", "box.*", "*.b", "b*", "?", "/x|y/"];
const MASK_PATTERNS = ["x", "y", "x*", "box", "box.*", "?", "/box\\.b|xy/"];
const TENANTS = ["global_tenant", "logs", "orders", "undefined"];
const TENANT_PATTERNS = [
  "*",
  "lo*",
  "orders",
  "global_tenant",
  variable("attr.internal.area"),
  `${variable("attr.internal.area")}*`,
];
const BACKEND_ROLES = ["dev", "ops"];
const WILDCARDS = [
  "logs-*",
  "*-1",
  "logs-*,-logs-1*",
  "orders*,payroll",
  "m*",
  "events-*",
  "events-web,logs-1*",
  "*-web,*-1",
];

function randomEntry(random, names, isRelease3) {
  const pattern = () =>
    random.weighted(
      [10, () => random.pick(STAR_PATTERNS)],
      [5, () => random.pick(names)],
      [3, () => random.pick(OTHER_PATTERNS)],
      [1, () => random.pick(PERSONAL_PATTERNS)],
    );
  const personalQuery = JSON.stringify({ ids: { values: [variable("attr.internal.id")] } });
  const prefix = random.pick(["", "~"]);
  // Given an object's name, 3.4 lets users search the fields inside it but leaves them out of `_source`.
  const fields = FIELD_PATTERNS.filter((field) => !isRelease3 || prefix + field !== "box");
  return {
    index_patterns: [...new Set(random.many(1, 2, pattern))],
    allowed_actions: [...new Set(random.many(1, 2, () => random.pick(GROUPS)))],
    dls: random.weighted([5, () => undefined], [4, () => randomQuery(random)], [1, () => personalQuery]),
    fls: random.chance(0.4) ? random.some(fields, 1, 2).map((field) => prefix + field) : undefined,
    masked_fields: random.chance(0.3) ? random.some(MASK_PATTERNS, 1, 2) : undefined,
  };
}

function randomRole(random, names, isRelease3) {
  const tenantEntry = () => ({
    tenant_patterns: [random.pick(TENANT_PATTERNS)],
    allowed_actions: [random.pick(["kibana_all_read", "kibana_all_write"])],
  });
  return {
    cluster_permissions: random.some(CLUSTER_GROUPS, 0, 2),
    index_permissions: random.many(1, 3, () => randomEntry(random, names, isRelease3)),
    tenant_permissions: random.many(0, 1, tenantEntry),
  };
}

function randomUser(random, username, roles) {
  return {
    username,
    roles: [...random.some(roles, 1, 3), ...(random.chance(0.25) ? [random.pick(STATIC_ROLES)] : [])],
    backend_roles: random.some(BACKEND_ROLES, 0, 1),
    attributes: { "attr.internal.area": random.pick(["logs", "orders"]), "attr.internal.id": random.pick(IDS) },
  };
}

function internalUserOf({ roles, backend_roles, attributes }) {
  const own = { area: attributes["attr.internal.area"], id: attributes["attr.internal.id"] };
  return { hash: HASH, opendistro_security_roles: roles, backend_roles, attributes: own };
}

/** Only the `expression` question cuts a request down, as the server does with `do_not_fail_on_forbidden`. */
function randomRequest(random, concrete, names, narrows) {
  const search = (indices) => (narrows ? { expression: indices.join() } : { indices });
  return random.weighted(
    [14, () => ({ kind: "search", ...search(random.some([...names, ".opendistro_security"], 1, 2)) })],
    [2, () => ({ kind: "search", expression: random.pick(WILDCARDS) })],
    [4, () => ({ kind: random.pick(["get", "mapping", "settings", "delete"]), indices: [random.pick(concrete)] })],
    [1, () => ({ kind: random.pick(["health", "templates"]) })],
    [1, () => ({ kind: "authinfo", tenants: TENANTS })],
  );
}

/** `settings` are the lines of the node's file, and `clones` the system indices that they name. */
export function opensearch(server, { version, settings = "", clones = [] }) {
  const concrete = [...VISIBLE, ...HIDDEN, ...clones];
  const names = [...concrete, ...Object.keys(ALIASES), STREAM, `.ds-${STREAM}-000001`];
  const putAll = (type, entries) => {
    const operations = Object.entries(entries).map(([name, value]) => ({ op: "add", path: `/${name}`, value }));
    // An array itself would be sent as lines.
    return server.admin("PATCH", `${API}/${type}`, { toJSON: () => operations });
  };
  const fileOf = (type, entries) => JSON.stringify({ _meta: { type, config_version: 2 }, ...entries });
  let dynamic = {};

  return {
    request: (random) => randomRequest(random, concrete, names, dynamic.do_not_fail_on_forbidden),
    ask: (user, request) => server.as(user, request),
    async putPolicy(random) {
      const roles = Object.fromEntries(
        random.many(8, 8, (at) => [`r${at}`, randomRole(random, names, version.startsWith("3."))]),
      );
      const users = random.many(12, 12, (at) => randomUser(random, `u${at}`, Object.keys(roles)));
      const mappings = { r0: { backend_roles: [random.pick([...BACKEND_ROLES, "d*", "*"])] } };
      const tenants = { logs: { description: "Logs" }, orders: { description: "Orders" } };
      dynamic = { do_not_fail_on_forbidden: random.chance(0.3), multi_rolespan_enabled: random.chance(0.5) };

      await putAll("tenants", tenants);
      await putAll("roles", roles);
      await putAll("rolesmapping", mappings);
      await putAll("internalusers", Object.fromEntries(users.map((user) => [user.username, internalUserOf(user)])));
      await putAll(
        "securityconfig",
        Object.fromEntries(Object.entries(dynamic).map(([key, value]) => [`config/dynamic/${key}`, value])),
      );
      const files = {
        "roles.json": fileOf("roles", roles),
        "roles_mapping.json": fileOf("rolesmapping", mappings),
        "tenants.json": fileOf("tenants", tenants),
        "config.json": fileOf("config", { config: { dynamic } }),
        "opensearch.yml": `plugins.security.ssl.http.enabled: false\n${settings}`,
      };
      return { files, users };
    },
  };
}
