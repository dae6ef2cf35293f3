// One small policy in each dialect, and a way to ask them as a person would type it.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "rolecast/compiler";
import { folderOf, rolecast } from "./run.js";

export const SEARCH = "indices:data/read/search";

const ELASTICSEARCH = {
  "roles.yml": `
reader:
  cluster: [monitor]
  run_as: ["intern-*"]
  indices:
    - { names: ["logs", "logs-*"], privileges: [read] }
    - names: [tickets]
      privileges: [read]
      field_security: { grant: ["*"], except: [card] }
      query: { template: { source: { term: { owner: "{{_user.full_name}} {{_user.email}}" } } } }
  remote_indices:
    - { clusters: [east], names: [archive], privileges: [read] }
  global: { application: { manage: { applications: [shop] } } }
first_only:
  indices: [{ names: [logs-1], privileges: [read] }]
`,
  "role_mappings.json": `{
  "by_group": { "enabled": true, "roles": ["reader"], "rules": { "field": { "groups": "ops" } } },
  "by_realm": { "enabled": true, "roles": ["from_realm"], "rules": { "field": { "realm.name": "ldap1" } } },
  "by_dn": { "enabled": true, "roles": ["from_dn"], "rules": { "field": { "dn": "*,dc=example" } } },
  "by_text": { "enabled": true, "roles": ["from_text"], "rules": { "field": { "metadata.team": "red" } } },
  "by_number": { "enabled": true, "roles": ["from_number"], "rules": { "field": { "metadata.id": 9007199254740993 } } }
}`,
};

const SEARCH_GUARD_6 = {
  "sg_roles.yml": `
reader:
  cluster: ["cluster:monitor/*"]
  indices:
    "logs*": { "*": ["indices:data/read/*"] }
    "team-\${attr_internal_team}": { "*": ["indices:data/read/*"] }
    tickets: { "*": ["indices:data/read/*"], _fls_: ["~card"], _masked_fields_: [email] }
    people: { employee: ["indices:data/read/*"] }
  tenants: { reports: RO }
`,
  "sg_roles_mapping.yml": `
reader: { backendroles: [ops], users: ["CN=robot,O=example"] }
office: { hosts: ["*.office.example", "192.0.2.99"] }
`,
  "sg_internal_users.yml": "kirk: { hash: not-a-real-hash, roles: [ops], attributes: { team: red } }\n",
  "sg_config.yml": "searchguard: { dynamic: { hosts_resolver_mode: ip-hostname-lookup } }\n",
};

function versionTwo({ prefix, metaKey, configKey, tenantRead }) {
  const file = (name, type, text) => [
    `${prefix}${name}.yml`,
    `${metaKey}: { type: ${type}, config_version: 2 }\n${text}\n`,
  ];
  const read = 'allowed_actions: ["indices:data/read/*"]';
  const roles = `
reader:
  cluster_permissions: ["cluster:monitor/*"]
  index_permissions:
    - { index_patterns: ["logs*", "team-\${attr.internal.team}"], ${read} }
    - { index_patterns: [tickets], ${read}, fls: ["~card"], masked_fields: [email] }
  tenant_permissions:
    - { tenant_patterns: [reports], allowed_actions: [${tenantRead}] }`;
  const mappings = `
reader: { backend_roles: [ops], users: ["CN=robot,O=example"] }
office: { hosts: ["*.office.example", "192.0.2.99"] }`;
  const users = "kirk: { hash: not-a-real-hash, backend_roles: [ops], attributes: { team: red } }";
  return Object.fromEntries([
    file("roles", "roles", roles),
    file("roles_mapping", "rolesmapping", mappings),
    file("tenants", "tenants", "reports: { description: Reports }"),
    file("internal_users", "internalusers", users),
    file("config", "config", `${configKey}: { dynamic: { hosts_resolver_mode: ip-hostname-lookup } }`),
  ]);
}

export const FILES = {
  elasticsearch: ELASTICSEARCH,
  "search-guard-6": SEARCH_GUARD_6,
  "search-guard-7": versionTwo({
    prefix: "sg_",
    metaKey: "_sg_meta",
    configKey: "sg_config",
    tenantRead: "SGS_KIBANA_ALL_READ",
  }),
  opensearch: versionTwo({ prefix: "", metaKey: "_meta", configKey: "config", tenantRead: "kibana_all_read" }),
};

export const CATALOG = {
  indices: [{ name: "logs-1" }, { name: "logs-2" }, { name: "payroll" }],
  aliases: [{ name: "logs", indices: ["logs-1", "logs-2"] }],
};

/** A folder with the dialect's `policy/`, the same compiled as `policy.bin`, and `catalog.json`. */
export function workspace(dialect, moreFiles = {}) {
  const policy = Object.entries(FILES[dialect]).map(([name, text]) => [`policy/${name}`, text]);
  const files = { ...Object.fromEntries(policy), "catalog.json": JSON.stringify(CATALOG), ...moreFiles };
  const cwd = folderOf(files);
  /** `line` is split at spaces. Arguments that hold one go in `options.args`. */
  const run = (line, options = {}) => rolecast([...line.split(" "), ...(options.args ?? [])], { cwd, ...options });
  const policyFiles = Object.entries(files).filter(([name]) => name.startsWith("policy/"));
  writeFileSync(join(cwd, "policy.bin"), compile(Object.fromEntries(policyFiles)).bytecode);
  return { cwd, run, check: (flags, options) => run(`check policy.bin ${flags}`, options) };
}
