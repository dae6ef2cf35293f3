// Writes one small, vendor-neutral description of a policy as the files of each dialect.

import { loadPolicy } from "rolecast";
import { diff } from "rolecast/analysis";
import { compile } from "rolecast/compiler";
import { expect } from "vitest";
import { elasticsearchFiles, searchGuardFiles } from "../../support/policies.js";

export const DIALECTS = ["elasticsearch", "search-guard-6", "search-guard-7", "opensearch"];

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/**
 * A role is `{ indices, cluster, excluded, tenants }`, and an entry `{ names, actions, query, fields, masks }`.
 * `groups` lists for each role the groups or backend roles that give it.
 */
export function filesOf(dialect, { roles = {}, groups = {}, lifts = false, tenants = ["a", "b"] }) {
  if (dialect === "elasticsearch") {
    const mapped = Object.fromEntries(Object.entries(groups).filter(([, list]) => list.length > 0));
    const mappings = mapValues(mapped, (list, role) => ({
      enabled: true,
      roles: [role],
      rules: { field: { groups: list } },
    }));
    return { "roles.yml": "{}", ...elasticsearchFiles({ roles: mapValues(roles, elasticsearchRole), mappings }) };
  }
  if (dialect === "search-guard-6") {
    return {
      "sg_roles.yml": JSON.stringify(mapValues(roles, version1Role)),
      "sg_roles_mapping.yml": JSON.stringify(mapValues(groups, (backendroles) => ({ backendroles }))),
    };
  }
  const files = searchGuardFiles({
    roles: mapValues(roles, version2Role),
    rolesmapping: mapValues(groups, (backend_roles) => ({ backend_roles })),
    tenants: Object.fromEntries(tenants.map((name) => [name, { description: name }])),
  });
  if (dialect === "search-guard-7")
    return { ...files, "elasticsearch.yml": `searchguard.dfm_empty_overrides_all: ${lifts}` };
  const renamed = Object.entries(files).map(([name, text]) => [name.slice(3), text.replace("_sg_meta", "_meta")]);
  return { ...Object.fromEntries(renamed), "opensearch.yml": `plugins.security.dfm_empty_overrides_all: ${lifts}` };
}

function elasticsearchRole({ indices = [], cluster = [] }) {
  const entries = indices.map(({ names, actions, query, fields }) => {
    const except = fields?.filter((field) => field.startsWith("~")).map((field) => field.slice(1));
    const field_security = fields && (except.length > 0 ? { grant: ["*"], except } : { grant: fields });
    return { names, privileges: actions, query, field_security };
  });
  return { cluster, indices: entries };
}

/** It has one entry for each pattern, so a later one replaces an earlier one. */
function version1Role({ indices = [], cluster = [], tenants = {} }) {
  const entries = indices.flatMap(({ names, actions, query, fields, masks, type = "*" }) =>
    names.map((name) => [
      name,
      { [type]: actions, _dls_: query && JSON.stringify(query), _fls_: fields, _masked_fields_: masks },
    ]),
  );
  return { cluster, indices: Object.fromEntries(entries), tenants };
}

function version2Role({ indices = [], cluster = [], excluded = undefined, tenants = {} }) {
  return {
    cluster_permissions: cluster,
    index_permissions: indices.map(({ names, actions, query, fields, masks }) => {
      return {
        index_patterns: names,
        allowed_actions: actions,
        dls: query && JSON.stringify(query),
        fls: fields,
        masked_fields: masks,
      };
    }),
    exclude_index_permissions: excluded?.map(({ names, actions }) => ({ index_patterns: names, actions })),
    tenant_permissions: Object.entries(tenants).map(([name, level]) => {
      return {
        tenant_patterns: [name],
        allowed_actions: [`kibana:saved_objects/*/${level === "RW" ? "write" : "read"}`],
      };
    }),
  };
}

const bytecodes = new WeakMap();

/** The same `files` object is compiled only once. */
export function policyOf(files, dialect) {
  if (!bytecodes.has(files)) bytecodes.set(files, compile(files, { dialect }).bytecode);
  return loadPolicy(bytecodes.get(files));
}

/** Runs `diff`, and puts each witness to the two policies as a user would. */
export function checkedDiff(oldFiles, newFiles, dialect, options = {}) {
  const result = diff(oldFiles, newFiles, { dialect, ...options });
  const replayable = result.changes.map(({ witness }) => witness).filter((witness) => !witness.without_mappings);
  const policies = replayable.length === 0 ? [] : [oldFiles, newFiles].map((files) => policyOf(files, dialect));
  for (const { request, new_request = request, catalog = null, ...decisions } of replayable) {
    for (const policy of policies) policy.setCatalog(catalog);
    expect({ old: policies[0].decide(request), new: policies[1].decide(new_request) }).toEqual(decisions);
    expect([new_request, decisions.new]).not.toEqual([request, decisions.old]);
  }
  return result;
}

/** The changes and uncertainties of a result, a line each. */
export function said({ changes, doubts }) {
  return [
    ...changes.map(({ effect, message }) => `${effect}: ${message}`),
    ...doubts.map(({ message }) => `unproved: ${message}`),
  ];
}

export function subsets(items) {
  return items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]]);
}
