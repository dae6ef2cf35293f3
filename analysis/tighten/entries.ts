// A role's grants as its author wrote them. The model adds grants for remote clusters to the same lists, and may split
// an entry in two.

import {
  ANY_STRING,
  type ClusterGrant,
  type IndexGrant,
  intersection,
  isEmpty,
  literal,
  matches,
  type Privilege,
  type Role,
  sequence,
  union,
} from "../../compiler/internal.js";

const LOGGED_ACTIONS = union(["cluster:", "indices:"].map((prefix) => sequence([literal(prefix), ANY_STRING])));
/** Another cluster uses these, and only its API key is logged. */
const FOR_OTHER_CLUSTERS = /cross_cluster/;

const entriesByRole = new WeakMap<Role, IndexGrant[]>();

/** One for each local index entry, in the order of the file. */
export function entriesOf(role: Role): IndexGrant[] {
  const known = entriesByRole.get(role);
  if (known) return known;
  const entries: IndexGrant[] = [];
  for (const grant of role.indices.filter(({ clusters }) => clusters === undefined)) {
    const last = entries.at(-1);
    const isSecondHalf = last?.slot !== undefined && last.place === grant.place;
    if (isSecondHalf) entries[entries.length - 1] = { ...last, names: [...last.names, ...grant.names] };
    else entries.push(grant);
  }
  entriesByRole.set(role, entries);
  return entries;
}

/** Those in the role's own list of cluster privileges. */
export function clusterGrantsOf(role: Role): ClusterGrant[] {
  return role.cluster.filter(({ clusters, condition }) => clusters === undefined && condition?.kind !== "applications");
}

/** The role's cluster and index privileges whose use a log could miss. */
export function unloggedPrivileges(role: Role): Privilege[] {
  const cluster = clusterGrantsOf(role).map(({ privilege }) => privilege);
  const index = entriesOf(role).flatMap(({ privileges }) => privileges);
  return [...cluster, ...index].filter((privilege) => isUnlogged(privilege, role));
}

function isUnlogged({ name, actions }: Privilege, { unevaluated = [] }: Role): boolean {
  if (name === "*" || name === "none") return false;
  if (FOR_OTHER_CLUSTERS.test(name) || unevaluated.some((grant) => matches(actions, grant.name))) return true;
  return isEmpty(intersection([actions, LOGGED_ACTIONS]));
}

/** The parts of a role that no log shows, and that are therefore never changed. */
export function unloggedParts(role: Role): string[] {
  const parts = {
    "application privileges": role.applications.length > 0,
    "tenant permissions": role.tenants.length > 0,
    "privileges on remote clusters": [...role.cluster, ...role.indices].some(({ clusters }) => clusters),
    "`global` privileges":
      role.cluster.some(({ condition }) => condition?.kind === "applications") ||
      role.unevaluated?.some(({ name }) => name.startsWith("global.")),
    exclusions: role.clusterExclusions.length + role.indexExclusions.length > 0,
  };
  return Object.entries(parts).flatMap(([name, isPresent]) => (isPresent ? [name] : []));
}
