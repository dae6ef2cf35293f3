// The users of the leak test. Each has the role of the same name, and may write only to the scratch index.

import { HIDDEN_FIELDS, MASKED_FIELDS, MOVING_ALIAS, SCRATCH, STREAM } from "./data.js";

const TEAM_A = { term: { team: "a" } };

const OPEN = { names: ["lk-open*"] };
const DOCUMENTS = { names: ["lk-docs"], documents: true };
const FIELDS = { names: ["lk-fields"], fields: true };
const BOTH = { names: ["lk-both", "lk-copied", STREAM], documents: true, fields: true };

const READS = {
  plain: [OPEN],
  documents: [OPEN, DOCUMENTS],
  fields: [OPEN, FIELDS],
  both: [OPEN, DOCUMENTS, FIELDS, BOTH],
};

export const USERS = Object.keys(READS);

export function readableBy(user) {
  return READS[user].flatMap(({ names }) => names.map((name) => name.replace("*", "")));
}

/** Elasticsearch grants an alias by its name, wherever it points, so it must never point at a forbidden index. */
export function aliasTargets(dialect, indices) {
  return dialect === "elasticsearch" ? indices.filter((name) => !/vault|payroll|system/.test(name)) : indices;
}

function elasticsearchRole(reads) {
  const alias = reads.includes(BOTH) ? [{ ...BOTH, names: [MOVING_ALIAS] }] : [];
  const indices = [...reads, ...alias].map(({ names, documents, fields }) => ({
    names,
    privileges: ["read", "view_index_metadata"],
    ...(documents && { query: TEAM_A }),
    // Elasticsearch has no masks.
    ...(fields && { field_security: { grant: ["*"], except: [...HIDDEN_FIELDS, ...MASKED_FIELDS] } }),
  }));
  return { indices: [...indices, { names: [SCRATCH], privileges: ["all"] }] };
}

function openSearchRole(reads) {
  const permissions = [...reads, { names: ["lk-system"] }].map(({ names, documents, fields }) => ({
    index_patterns: names,
    allowed_actions: ["read", "manage_point_in_time", "indices:admin/get", "indices:admin/mappings/*get*"],
    ...(documents && { dls: JSON.stringify(TEAM_A) }),
    ...(fields && { fls: HIDDEN_FIELDS.map((field) => `~${field}`), masked_fields: MASKED_FIELDS }),
  }));
  return {
    cluster_permissions: ["cluster_composite_ops", "indices:data/read/scroll*"],
    index_permissions: [...permissions, { index_patterns: [SCRATCH], allowed_actions: ["indices_all"] }],
  };
}

export function rolesOf(dialect) {
  const roleOf = dialect === "elasticsearch" ? elasticsearchRole : openSearchRole;
  return Object.fromEntries(USERS.map((user) => [`lk_${user}`, roleOf(READS[user])]));
}

/** The server does not treat `lk-system` as a system index, so only the guard hides its documents. */
export function policyFiles(dialect) {
  if (dialect === "elasticsearch") return { "roles.json": JSON.stringify(rolesOf(dialect)) };
  const part = (type, entries) => JSON.stringify({ _meta: { type, config_version: 2 }, ...entries });
  return {
    "roles.yml": part("roles", rolesOf(dialect)),
    "config.yml": part("config", { config: { dynamic: { do_not_fail_on_forbidden: true } } }),
    "opensearch.yml": "plugins.security.system_indices: { enabled: true, indices: [lk-system] }",
  };
}
