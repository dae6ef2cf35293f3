// Turns everything that a role grants or excludes into one kind of record, whose patterns are still syntax trees.

import * as layout from "../../assembly/layout.js";
import type { Numbering } from "../collections.js";
import type {
  ApplicationGrant,
  ClusterGrant,
  IndexExclusion,
  IndexGrant,
  Pattern,
  Privilege,
  Role,
  Switches,
  TenantGrant,
  Vocabulary,
} from "../model.js";
import { isRestricted } from "../model.js";
import { literal, type Syntax, union } from "../patterns/syntax.js";
import { constantText } from "../templates/constant.js";
import type { ActionSets } from "./action-sets.js";

/** The keys are the `GRANT_` fields of the layout. A list of trees stands for their union. */
export interface Grant {
  readonly flags: number;
  readonly plainActions?: number;
  readonly actions?: number;
  readonly failureActions?: number;
  readonly query?: number;
  readonly mergeGroup?: string;
  /** The pattern that its restrictions are stored under, if the server stores them by pattern. */
  readonly key?: Pattern;
  /** With `keysAreResolved`, these are its query, field list and masks as texts. Each is empty if it has none. */
  readonly rules?: readonly string[];
  /** As in the model, but not shared between roles. */
  readonly slot?: IndexGrant["slot"];
  /** The index patterns, which go to the matcher or to UNINDEXED. */
  readonly indices?: readonly Syntax[];
  readonly scope?: readonly Syntax[];
  readonly names?: readonly Syntax[];
  readonly clusters?: readonly Syntax[];
  readonly shown?: readonly Syntax[];
  readonly hidden?: readonly Syntax[];
  readonly masked?: readonly Syntax[];
}

export interface GrantContext {
  readonly actionSets: ActionSets;
  readonly queries: Numbering<layout.Template>;
  readonly vocabulary?: Vocabulary;
  readonly switches: Switches;
}

export function grantsOf(role: Role, context: GrantContext): Grant[] {
  const grants = [
    ...role.indices.flatMap((grant, position) => indexGrants(grant, role.name, position, context)),
    ...role.indexExclusions.map((exclusion) => indexExclusion(exclusion, context)),
    ...clusterGrants(role.cluster, context),
    ...role.applications.map((grant) => applicationGrant(grant, context)),
    ...role.tenants.map(tenantGrant),
  ];
  if (role.runAs.length > 0) grants.push({ flags: layout.KIND_RUN_AS, names: treesOf(role.runAs) });
  if (role.clusterExclusions.length > 0) {
    grants.push({ flags: layout.KIND_CLUSTER_EXCLUSION, actions: actionsOf(role.clusterExclusions, context) });
  }
  return grants;
}

function treesOf(patterns: readonly Pattern[]): Syntax[] {
  return patterns.map(({ syntax }) => syntax);
}

function actionsOf(privileges: readonly Partial<Privilege>[], { actionSets }: GrantContext): number {
  return actionSets.of(privileges.map(({ actions }) => actions));
}

function flagIf(condition: unknown, flag: number): number {
  return condition ? flag : 0;
}

/** A grant whose restrictions the server may drop gets its own merge group, so that the binding can identify it. */
function indexGrants(grant: IndexGrant, role: string, position: number, context: GrantContext): Grant[] {
  const { restrictionsByKey, keysAreResolved, unrestrictedGrantLifts } = context.switches;
  const mayLose = (changes: Partial<IndexGrant>, moreFlags = 0): Grant => {
    const written = indexGrant({ ...grant, ...changes }, context);
    return { ...written, flags: written.flags | layout.FLAG_MAY_LOSE | moreFlags };
  };

  if (grant.slot) {
    const ofRole = (name: string | number): string => JSON.stringify([role, name]);
    const slot = { listed: ofRole(grant.slot.listed), unlisted: ofRole(grant.slot.unlisted) };
    return [{ ...mayLose({ mergeGroup: ofRole(position) }), slot }];
  }
  // An unrestricted grant needs keys too if it can remove the restrictions that are stored under them.
  if (keysAreResolved && (isRestricted(grant) || unrestrictedGrantLifts)) {
    const rules = rulesOf(grant);
    const flags = flagIf(isRestricted(grant), layout.FLAG_HOST_DECIDES);
    const groupOf = (key: Pattern): string => JSON.stringify([key.text, rules]);
    return grant.names.map((key) => ({ ...mayLose({ names: [key], mergeGroup: groupOf(key) }, flags), key, rules }));
  }
  if (restrictionsByKey && isRestricted(grant)) {
    return grant.names.map((key) => ({ ...mayLose({ names: [key], mergeGroup: key.text }), key }));
  }
  return [indexGrant(grant, context)];
}

function rulesOf({ query, fields, maskedFields = [] }: IndexGrant): string[] {
  const listed = (patterns: readonly Pattern[]): string =>
    patterns.length === 0 ? "" : JSON.stringify(patterns.map(({ text }) => text).sort());
  return [query ? JSON.stringify(query.template) : "", listed(fields?.written ?? []), listed(maskedFields)];
}

function indexGrant(grant: IndexGrant, context: GrantContext): Grant {
  const { privileges, query, fields, maskedFields } = grant;
  const indices = treesOf(grant.names);
  return {
    flags:
      layout.KIND_INDEX |
      flagIf(grant.coversRestricted, layout.FLAG_COVERS_RESTRICTED) |
      flagIf(
        grant.names.some(({ text }) => text === "*"),
        layout.FLAG_STAR,
      ) |
      flagIf(query, layout.FLAG_QUERY) |
      flagIf(query && constantText(query.template) === undefined, layout.FLAG_PERSONAL_QUERY) |
      flagIf(fields?.shown, layout.FLAG_SHOWN) |
      flagIf(fields?.hidden, layout.FLAG_HIDDEN) |
      flagIf(maskedFields?.length, layout.FLAG_MASKED),
    plainActions: context.actionSets.of(privileges.flatMap((each) => [each.actions, each.plainIndexActions])),
    actions: actionsOf(privileges, context),
    failureActions: context.actionSets.of(privileges.map(({ failureActions }) => failureActions)),
    query: query && context.queries.of(JSON.stringify(query.template), () => query.template),
    mergeGroup: grant.mergeGroup && `index ${grant.mergeGroup}`,
    indices,
    scope: grant.types && treesOf(grant.types),
    names: context.vocabulary && [grant.namesAsAutomaton ?? union(indices)],
    clusters: grant.clusters && treesOf(grant.clusters),
    shown: fields?.shown && [fields.shown],
    hidden: fields?.hidden && [fields.hidden],
    masked: maskedFields && treesOf(maskedFields),
  };
}

function indexExclusion({ names, privileges }: IndexExclusion, context: GrantContext): Grant {
  return excluding(treesOf(names), actionsOf(privileges, context));
}

export function excluding(indices: readonly Syntax[], actions: number): Grant {
  return { flags: layout.KIND_INDEX_EXCLUSION, plainActions: actions, actions, failureActions: actions, indices };
}

/** The grants without a remote cluster or a condition are joined into one. */
function clusterGrants(grants: readonly ClusterGrant[], context: GrantContext): Grant[] {
  const isPlain = ({ clusters, condition }: ClusterGrant): boolean => !clusters && !condition;
  const plain = grants.filter(isPlain).map(({ privilege }) => privilege);
  const special = grants.filter((grant) => !isPlain(grant)).map((grant) => specialClusterGrant(grant, context));
  return plain.length === 0
    ? special
    : [{ flags: layout.KIND_CLUSTER, actions: actionsOf(plain, context) }, ...special];
}

function specialClusterGrant({ privilege, clusters, condition }: ClusterGrant, context: GrantContext): Grant {
  const common = { actions: actionsOf([privilege], context), clusters: clusters && treesOf(clusters) };
  if (!condition) return { ...common, flags: layout.KIND_CLUSTER };
  if (condition.kind === "applications") {
    const flags = layout.KIND_GLOBAL | flagIf(condition.orNone, layout.FLAG_WITHOUT_APPLICATIONS);
    return { ...common, flags, scope: treesOf(condition.applications) };
  }
  // This kind of grant has no query, and uses that field for the privilege's position among the named ones.
  const named = context.vocabulary?.clusterPrivileges ?? [];
  const position = named.findIndex(({ name }) => name === privilege.name.toLowerCase());
  return { ...common, flags: layout.KIND_OWN, query: position < 0 ? named.length : position };
}

function applicationGrant({ application, privileges, resources }: ApplicationGrant, context: GrantContext): Grant {
  const resourceSet = [...new Set(resources.map(({ text }) => text))].sort();
  return {
    flags: layout.KIND_APPLICATION | flagIf(application.text.includes("*"), layout.FLAG_STAR),
    actions: actionsOf(privileges, context),
    mergeGroup: `application ${JSON.stringify([application.text, resourceSet])}`,
    scope: [application.syntax],
    names: treesOf(resources),
    shown: privileges.map(({ name }) => literal(name)),
  };
}

function tenantGrant({ tenants, level, isFallback }: TenantGrant): Grant {
  const flags = flagIf(level === "RW", layout.FLAG_TENANT_WRITE) | flagIf(isFallback, layout.FLAG_TENANT_FALLBACK);
  return { flags: layout.KIND_TENANT | flags, names: treesOf(tenants) };
}
