// Small policies for tests, compiled and loaded through the public entry points.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";

export const SEARCH = "indices:data/read/search";
export const WRITE = "indices:data/write/index";

export function elasticsearchFiles({ roles = {}, mappings = {}, ...others }) {
  const bodies = Object.entries({ roles, mappings, ...others }).filter(([, body]) => Object.keys(body).length > 0);
  return Object.fromEntries(bodies.map(([name, body]) => [`${name}.json`, JSON.stringify(body)]));
}

export function elasticsearchPolicy(parts) {
  return loadPolicy(compile(elasticsearchFiles(parts), { dialect: "elasticsearch" }).bytecode);
}

/** Takes each file's entries by its type, such as `roles` or `rolesmapping`. */
export function searchGuardFiles(parts) {
  const names = { rolesmapping: "roles_mapping", actiongroups: "action_groups" };
  return Object.fromEntries(
    Object.entries(parts).map(([type, entries]) => [
      `sg_${names[type] ?? type}.yml`,
      JSON.stringify({ _sg_meta: { type, config_version: 2 }, ...entries }),
    ]),
  );
}

export function searchGuardPolicy(parts) {
  return loadPolicy(compile(searchGuardFiles(parts), { dialect: "search-guard-7" }).bytecode);
}

/** A mapping for each rule, to the role of the rule's name. */
export function mappingsOf(rules) {
  return Object.fromEntries(
    Object.entries(rules).map(([name, rule]) => [name, { enabled: true, roles: [name], rules: rule }]),
  );
}

export function reading(...names) {
  return { indices: [{ names, privileges: ["read"] }] };
}
