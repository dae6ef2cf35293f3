// The same small roles in each dialect. The user `u` has all of them.

import { elasticsearch, opensearch, searchGuard6, searchGuard7 } from "../policies.js";

export const user = { username: "u" };

/** The dialect's names for the stock privileges. */
export const NAMES = {
  elasticsearch: { read: "read", write: "write", delete: "delete", monitor: "monitor" },
  opensearch: { read: "read", write: "write", delete: "delete", monitor: "cluster_monitor" },
  "search-guard-7": { read: "SGS_READ", write: "SGS_WRITE", delete: "SGS_DELETE", monitor: "SGS_CLUSTER_MONITOR" },
  "search-guard-6": { read: "READ", write: "WRITE", delete: "DELETE", monitor: "CLUSTER_MONITOR" },
};

export const DIALECTS = Object.keys(NAMES);

/** `roles` maps a name to `{ cluster, indices }`, where `indices` maps a pattern to its privileges. */
export function policyOf(dialect, roles) {
  const names = Object.keys(roles);
  const write = (body) => names.map((name) => `${name}: ${JSON.stringify(body(roles[name]))}`).join("\n");
  const entries = (indices, entry) => Object.entries(indices ?? {}).map(([pattern, list]) => entry(pattern, list));
  const mappings = write(() => ({ users: ["u"] }));

  if (dialect === "elasticsearch") {
    const text = write(({ cluster = [], indices }) => ({
      cluster,
      indices: entries(indices, (pattern, privileges) => ({ names: [pattern], privileges })),
    }));
    return elasticsearch(text, { everything: { roles: names, rules: { field: { username: "u" } } } });
  }
  if (dialect === "search-guard-6") {
    const text = write(({ cluster = [], indices }) => ({
      cluster,
      indices: Object.fromEntries(entries(indices, (pattern, list) => [pattern, { "*": list }])),
    }));
    return searchGuard6(text, mappings);
  }
  const text = write(({ cluster = [], indices }) => ({
    cluster_permissions: cluster,
    index_permissions: entries(indices, (pattern, list) => ({ index_patterns: [pattern], allowed_actions: list })),
  }));
  return (dialect === "opensearch" ? opensearch : searchGuard7)(text, mappings);
}
