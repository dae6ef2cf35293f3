// Reads the request that creates a cross-cluster API key, as the role that the server makes of it.

import type { ClusterGrant, IndexGrant, Role } from "../../model.js";
import type { Node } from "../../sources/document.js";
import { expectKeys, expectMap, get, required, type Text } from "../../sources/read.js";
import type { Context } from "./context.js";
import { readEntries, readScope, SCOPE_KEYS } from "./indices.js";
import { emptyRole } from "./role.js";
import { checkMetadata } from "./values.js";

const WHAT = "a cross-cluster key";

export function readCrossClusterKey(name: Text, node: Node, context: Context): Role | undefined {
  const { report, privileges, tables } = context;
  const kinds = tables.actions.crossClusterKey;
  if (Object.keys(kinds).length === 0) {
    const message = `${tables.builtIn.release} has no cross-cluster API keys`;
    report.error(node.place, "not-in-release", message, "remove this key, or choose a later release");
    return undefined;
  }
  const body = expectMap(node, WHAT, report);
  if (body === undefined) return undefined;
  expectKeys(body, ["name", "access", "expiration", "metadata", "certificate_identity"], WHAT, report);
  checkMetadata(get(body, "metadata"), "request", report);
  const access = expectMap(required(body, "access", WHAT, report), "`access`", report);
  if (access === undefined) return undefined;
  expectKeys(access, Object.keys(kinds), "`access`", report);

  let cluster: ClusterGrant[] = [];
  let indices: IndexGrant[] = [];
  let replicates = false;
  for (const [kind, granted] of Object.entries(kinds)) {
    const entries = readEntries(get(access, kind), `\`${kind}\``, SCOPE_KEYS, report);
    if (entries.length === 0) continue;
    const { place } = entries[0];
    const indexPrivileges = granted.indices.map((text) => privileges.index({ text, place }));
    cluster = cluster.concat(granted.cluster.map((text) => privileges.cluster({ text, place })));
    indices = indices.concat(entries.map((entry) => readScope(entry, indexPrivileges, "request", context)));
    replicates ||= kind === "replication";
  }
  if (indices.length === 0) report.error(access.place, "empty-list", "`access` has no `search` or `replication` entry");
  for (const { query, fields } of replicates ? indices : []) {
    const restriction = query ?? fields;
    if (restriction === undefined) continue;
    const message = "a key with `replication` access cannot restrict documents or fields";
    report.error(
      restriction.place,
      "restricted-replication",
      message,
      "use one key for search and another for replication",
    );
  }
  return { ...emptyRole(name), cluster, indices };
}
