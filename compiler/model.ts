// What a policy means, in no vendor's terms. The dialects write it; the emitter and the analyses read it.
// `Syntax` fields hold the meaning, with the server's quirks. Names, texts and places are only for messages.

import type { LoginSettings, Template } from "../assembly/layout.js";
import type { Place } from "./diagnostics.js";
import type { Syntax } from "./patterns/syntax.js";

export type Dialect = "elasticsearch" | "search-guard-6" | "search-guard-7" | "opensearch";

export interface Model {
  /** This is a label for people and for the gateway. Decisions depend on `switches`, and never on this. */
  readonly dialect: Dialect;
  /** This is only a label too. */
  readonly release: Release;
  readonly mappings: readonly Mapping[];
  /** There is one role for each name, including the built-in ones. */
  readonly roles: readonly Role[];
  /** Absent where the dialect has none. */
  readonly actionGroups?: readonly ActionGroup[];
  readonly switches: Switches;
  /** Absent where there is no `has_privileges` question. */
  readonly vocabulary?: Vocabulary;
  readonly login: LoginSettings;
}

/** The tested release whose answers the policy gives. */
export interface Release {
  /** Such as `8.19`. */
  readonly name: string;
  /** Such as `Elasticsearch 8.19`. */
  readonly label: string;
  /** What chose it: the `release` option, a version recorded in the files, or neither. */
  readonly source: "option" | "files" | "default";
}

export interface Pattern {
  /** As written. */
  readonly text: string;
  readonly syntax: Syntax;
  readonly place: Place;
  /** If the pattern has variables, this is its text split into plain parts and variables. */
  readonly pieces?: readonly (string | Syntax)[];
}

// Mappings

export interface Mapping {
  readonly name: string;
  readonly place: Place;
  readonly enabled: boolean;
  readonly rule: Rule;
  readonly roles: readonly string[];
  readonly roleTemplates: readonly RoleTemplate[];
}

export interface RoleTemplate {
  /** `string` renders one role name; `json` renders a JSON string or an array of them. */
  readonly format: "string" | "json";
  readonly template: Template;
  readonly place: Place;
}

export type Rule =
  | { readonly kind: "any"; readonly rules: readonly Rule[]; readonly place: Place }
  | { readonly kind: "all"; readonly rules: readonly Rule[]; readonly place: Place }
  | { readonly kind: "not"; readonly rule: Rule; readonly place: Place }
  /** It is true if any value of the user's field matches any of `values`. */
  | { readonly kind: "field"; readonly field: Field; readonly values: readonly Value[]; readonly place: Place };

export interface Field {
  /** As written, such as `metadata.org.unit` or `users`. */
  readonly name: string;
  /** The key of the request's `user` that it reads. `none` is a field that no user has, so only null matches it. */
  readonly source: "username" | "dn" | "groups" | "realm" | "metadata" | "backend_roles" | "ip" | "hostname" | "none";
  /** For `metadata`: the key paths to try, in order. The first that the user has is the field. */
  readonly paths?: readonly (readonly string[])[];
  /**
   * `exact`: a text is equal, or a pattern accepts the value.
   * `dn`: a text is equal apart from case or DN spelling; a pattern accepts the value as it is, normalised, lower-cased
   * or upper-cased; and `*,BASE` also accepts what lies below BASE.
   * `normal-dn`: a text matches a DN with the same normal form. A value that is not a DN is an error.
   */
  readonly comparison: "exact" | "dn" | "normal-dn";
}

export type Value =
  | { readonly kind: "text"; readonly text: string; readonly place: Place }
  | { readonly kind: "pattern"; readonly pattern: Pattern }
  /** Null also matches a missing field, though not an empty list. */
  | { readonly kind: "scalar"; readonly value: number | bigint | boolean | null; readonly place: Place };

// Roles

export interface Role {
  readonly name: string;
  readonly place: Place;
  /** The server defines it. It comes from our tables, or from an export of the cluster. */
  readonly builtIn: boolean;
  readonly cluster: readonly ClusterGrant[];
  readonly indices: readonly IndexGrant[];
  readonly runAs: readonly Pattern[];
  readonly applications: readonly ApplicationGrant[];
  readonly tenants: readonly TenantGrant[];
  /** Cluster-level actions that no role of the user can grant. */
  readonly clusterExclusions: readonly Privilege[];
  readonly indexExclusions: readonly IndexExclusion[];
  readonly unevaluated?: readonly UnevaluatedGrant[];
}

/** A grant that the server honours but that no decision shows. `diff` must still notice when it changes. */
export interface UnevaluatedGrant {
  /** The permission, such as `global.role` or `restapi:admin/roles`. */
  readonly name: string;
  /** What it applies to, as a text that is equal for equal grants. */
  readonly scope: string;
  readonly place: Place;
}

/** A privilege, an action group or an action pattern. Reuse its trees, because the emitter caches them by identity. */
export interface Privilege {
  /** As written. */
  readonly name: string;
  readonly place: Place;
  readonly actions: Syntax;
  /** Further actions, granted except on data streams and their backing indices, and not seen by `has_privileges`. */
  readonly plainIndexActions?: Syntax;
  /** The actions granted on `name::failures`. */
  readonly failureActions?: Syntax;
}

export interface ActionGroup extends Privilege {
  readonly builtIn: boolean;
  readonly members: readonly Privilege[];
}

export interface ClusterGrant {
  readonly privilege: Privilege;
  /** Present on a grant for remote clusters, which counts only under the request's `remote`. */
  readonly clusters?: readonly Pattern[];
  /**
   * Present when the grant depends on the request; `has_privileges` then does not count its actions.
   * `own`: it applies to the caller's own objects. `privilege.actions` are those that any request may run.
   * `applications`: every application of the request must match; one that names none passes only if `orNone`.
   */
  readonly condition?:
    | { readonly kind: "own" }
    | { readonly kind: "applications"; readonly applications: readonly Pattern[]; readonly orNone: boolean };
}

export interface IndexGrant {
  readonly place: Place;
  readonly names: readonly Pattern[];
  /** The names as `has_privileges` reads them, where that differs from `names`. */
  readonly namesAsAutomaton?: Syntax;
  readonly privileges: readonly Privilege[];
  /** Whether it reaches the names in `Switches.restrictedNames`. */
  readonly coversRestricted: boolean;
  /** Present on a grant for remote clusters, which counts only under the request's `remote`. */
  readonly clusters?: readonly Pattern[];
  /** The document types that it is for; absent for all. A request that names none has the type `*`. */
  readonly types?: readonly Pattern[];
  /** Grants of one merge group, which all have the same names, merge their privileges and restrictions across roles. */
  readonly mergeGroup?: string;
  /**
   * Of one role's grants that share a slot and match a name, only the last one's restriction of each kind counts.
   * The slot depends on whether the catalog lists the name.
   */
  readonly slot?: { readonly listed: string; readonly unlisted: string };
  readonly query?: Query;
  readonly fields?: FieldRule;
  readonly maskedFields?: readonly Mask[];
}

export interface Mask extends Pattern {
  /** How the server masks the field: a hash algorithm, or regexes with replacements. Absent for its default hash. */
  readonly method?: string;
}

export interface Query {
  /** Renders the query's JSON. A query without variables is a template of one text. */
  readonly template: Template;
  readonly place: Place;
}

/**
 * If any grant that restricts an index has `hidden`, a field is readable unless one of those grants hides it. Otherwise
 * it is readable if any `shown` matches it. Both are tested on the field's full dotted path.
 */
export interface FieldRule {
  readonly shown?: Syntax;
  readonly hidden?: Syntax;
  /** The patterns as written. */
  readonly written: readonly Pattern[];
  readonly place: Place;
}

/** Refuses these actions on these names, whatever any role grants. */
export interface IndexExclusion {
  readonly place: Place;
  readonly names: readonly Pattern[];
  readonly privileges: readonly Privilege[];
}

export interface ApplicationGrant {
  readonly place: Place;
  readonly application: Pattern;
  /** Privilege names, which `Vocabulary.applicationPrivileges` may define, and raw patterns, which have `actions`. */
  readonly privileges: readonly { readonly name: string; readonly place: Place; readonly actions?: Syntax }[];
  readonly resources: readonly Pattern[];
}

export interface TenantGrant {
  readonly place: Place;
  readonly tenants: readonly Pattern[];
  readonly level: "RW" | "RO";
  /** It counts only when no other grant of the user matches the tenant. */
  readonly isFallback: boolean;
}

// The ways in which engines differ

export interface Switches {
  /** The request keys that have an answer, beyond `user`, `action`, `indices`, `expression` and `fields`. */
  readonly questions: readonly (
    | "run_as"
    | "has_privileges"
    | "applications"
    | "remote"
    | "limited_by"
    | "tenant"
    | "types"
  )[];
  /** The keys of the request's `user` whose strings are used directly as role names. */
  readonly directRoles: readonly ("roles" | "backend_roles")[];
  /** A user without `username` is named by `dn`. */
  readonly dnAsUsername: boolean;

  /** The actions that cluster grants decide. Index grants decide all others. */
  readonly clusterActions: Syntax;
  /** Actions that every user may run: cluster-level ones, and index-level ones when asked without indices. */
  readonly openActions: Syntax;
  /** A cluster-level action that is also allowed to whoever has the given index-level action in any index grant. */
  readonly impliedByIndexAction?: Readonly<Record<string, string>>;
  /** Index-level actions that, asked without indices, are allowed when any index grant of the user has them. */
  readonly compositeActions: Syntax;
  /** For some actions, the actions that must all be granted instead. The list may include the action itself. */
  readonly checkedAs: Readonly<Record<string, readonly string[]>>;
  /**
   * What any other index-level action needs when it is asked without indices.
   * `error`: the request is an error.
   * `star-name`: a pattern must match the name `*`.
   * `star-pattern`: a pattern must be exactly `*`.
   * `each-index`: every index of the catalog must be granted.
   */
  readonly allIndices: "error" | "star-name" | "star-pattern" | "each-index";

  /** Names that only grants with `coversRestricted` reach. */
  readonly restrictedNames: Syntax;
  /** These actions are refused on these names, whatever the roles. */
  readonly protectedNames: Syntax;
  readonly protectedActions: Syntax;
  /** An index with a protected name shows no documents, even to a user who may search it. */
  readonly hidesProtected: boolean;
  /** Names may end in `::data` or `::failures`. */
  readonly selectors: boolean;
  /**
   * `by-name`: an alias is checked by its own name, and a backing index also by its data stream's.
   * `by-members`: each concrete index is checked, by its own name or that of any alias or data stream that holds it.
   * `by-members-and-streams`: the same, and a data stream that is asked for is checked by its own name too.
   */
  readonly aliases: "by-name" | "by-members" | "by-members-and-streams";
  /**
   * With `by-members-and-streams`: the server resolves a data stream to its indices when it checks a request. If it does
   * not, an alias that is named beside a data stream is checked by its own name too.
   */
  readonly resolvesStreams: boolean;
  /** These actions are refused on an index that has two or more filtered aliases. */
  readonly singleFilterActions: Syntax;
  /** One role must grant the whole request. */
  readonly oneRoleForAll: boolean;
  /**
   * What happens to an expression that reaches forbidden names.
   * `narrow-wildcards`: its wildcards match only the permitted names.
   * `refuse`: it is refused.
   * `narrow-all`: for `narrowedActions`, every forbidden index is left out. It is refused if none is left.
   * `narrow-all-to-empty`: the same, but it is allowed even if none is left.
   */
  readonly expressions: "narrow-wildcards" | "refuse" | "narrow-all" | "narrow-all-to-empty";
  readonly narrowedActions: Syntax;
  /** An expression is narrowed even if all of it is permitted. It then also reaches hidden indices. */
  readonly alwaysNarrows: boolean;

  /** Restrictions come from the merge groups that grant the action, and not from every grant that matches the index. */
  readonly restrictionsFollowAction: boolean;
  /** One such grant without a query, a field rule or masks removes that kind of restriction. */
  readonly unrestrictedGrantLifts: boolean;
  /** Where several index patterns restrict one index, only some count: `bindings/restrictions/` says which. */
  readonly restrictionsByKey: boolean;
  /** With `restrictionsByKey`: a pattern that resolves to some indices restricts those, and no other that it matches. */
  readonly keysAreResolved: boolean;
  /** An index that no grant matches shows no document and no field, even to a cluster-level action that is allowed. */
  readonly hidesUncovered: boolean;

  /** The tenants that tenant grants can match. */
  readonly definedTenants: Syntax;
  /** Whether users may write to their private tenant, which is named `__user__` or after the user. */
  readonly privateTenant: boolean;
}

/** The privileges and actions that a `has_privileges` request may name. */
export interface Vocabulary {
  readonly indexPrivileges: readonly Omit<Privilege, "place">[];
  /** For a privilege that is granted on a condition, `actions` are those that imply it. */
  readonly clusterPrivileges: readonly Omit<Privilege, "place">[];
  /** What a raw action pattern must start with. */
  readonly indexActionPrefixes: readonly string[];
  readonly clusterActionPrefixes: readonly string[];
  readonly applicationPrivileges: readonly ApplicationPrivilege[];
}

export interface ApplicationPrivilege {
  readonly application: string;
  readonly name: string;
  readonly actions: readonly Pattern[];
  readonly place: Place;
}

/** Equal for fields that read the same values and compare them in the same way. */
export function fieldKey({ source, comparison, paths }: Field): string {
  return `${source} ${comparison} ${paths ? JSON.stringify(paths) : ""}`;
}

export function isRestricted({ query, fields, maskedFields = [] }: IndexGrant): boolean {
  return query !== undefined || fields !== undefined || maskedFields.length > 0;
}
