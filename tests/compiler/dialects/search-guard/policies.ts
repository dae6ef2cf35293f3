// Writes one small configuration in the spelling of each of the three dialects.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";

export const [SG6, SG7, OPENSEARCH] = ["search-guard-6", "search-guard-7", "opensearch"];
export const ALL = [SG6, SG7, OPENSEARCH];

/** `dynamic` and `node` are settings. Every other part is the entries of the file of that name, such as `roles_mapping`. */
export function filesOf(dialect, { dynamic, node, ...parts }) {
  const isOpenSearch = dialect === OPENSEARCH;
  const root = { [SG6]: "searchguard", [SG7]: "sg_config", [OPENSEARCH]: "config" }[dialect];
  if (dynamic) parts.config = { [root]: { dynamic } };
  const files = {};
  for (const [name, entries] of Object.entries(parts)) {
    const meta = { type: name.replace("_", ""), config_version: 2 };
    const header = dialect === SG6 ? {} : { [isOpenSearch ? "_meta" : "_sg_meta"]: meta };
    files[`${isOpenSearch ? "" : "sg_"}${name}.yml`] = JSON.stringify({ ...header, ...entries }, null, 1);
  }
  if (node && isOpenSearch) files["opensearch.yml"] = JSON.stringify({ "plugins.security": node });
  else if (node) files["elasticsearch.yml"] = JSON.stringify({ searchguard: node });
  return files;
}

export function load(files, options = {}) {
  const { bytecode, warnings } = compile(files, options);
  return { policy: loadPolicy(bytecode), warnings: warnings.map(({ code }) => code) };
}

export function policyOf(dialect, parts) {
  return load(filesOf(dialect, parts), { dialect }).policy;
}

/** A role from index entries `{ pattern, actions, dls, fls, masks }`. The actions are `*` unless given. */
export function roleOf(dialect, ...entries) {
  const full = entries.map((entry) => ({ actions: ["*"], ...entry }));
  if (dialect === SG6) {
    const indices = full.map(({ pattern, actions, dls, fls, masks }) => [
      pattern,
      { "*": actions, _dls_: dls, _fls_: fls, _masked_fields_: masks },
    ]);
    return { indices: Object.fromEntries(indices) };
  }
  return {
    index_permissions: full.map(({ pattern, actions, dls, fls, masks }) => ({
      index_patterns: [pattern],
      allowed_actions: actions,
      dls,
      fls,
      masked_fields: masks,
    })),
  };
}

/** The parts of a configuration in which everyone has all of these roles. */
export function forEveryone(roles) {
  const mappings = Object.keys(roles).map((name) => [name, { users: ["*"] }]);
  return { roles, roles_mapping: Object.fromEntries(mappings) };
}

/** A user who has one role, made of these index entries. */
export function subjectWith(dialect, entries, user = {}) {
  return policyOf(dialect, forEveryone({ r: roleOf(dialect, ...entries) })).subject({ username: "ann", ...user });
}

export const term = (field, value) => JSON.stringify({ term: { [field]: value } });

/** The text `${name}`. */
export const variable = (name) => `\${${name}}`;
