// The requests and decisions of `rolecast`. Keys have the vendors' names.

export type Dialect = "elasticsearch" | "search-guard-6" | "search-guard-7" | "opensearch";

export type Json = string | number | boolean | null | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export interface User {
  /** Outside Elasticsearch it may be left out when `dn`, a client certificate's subject, is given. */
  username?: string;
  /** Roles held directly. Search Guard 6 has none. */
  roles?: readonly string[];
  dn?: string | null;

  /** Elasticsearch only. */
  groups?: readonly string[];
  realm?: { name?: string; type?: string };
  metadata?: Readonly<Record<string, unknown>>;
  full_name?: string | null;
  email?: string | null;

  /** Search Guard and OpenSearch only. */
  backend_roles?: readonly string[];
  /** Flat, by full name: `{"attr.jwt.department": "operations"}`. */
  attributes?: Readonly<Record<string, unknown>>;
  ip?: string;
  hostname?: string;
}

/** At most one of `action`, `run_as`, `has_privileges` and `tenant`. With none, the decision has only `roles`. */
export interface Question {
  action?: string;
  /** Plain names of indices, aliases or data streams. */
  indices?: readonly string[];
  /** What a URL would hold, such as `logs-*,-logs-old`, in place of `indices`. */
  expression?: string;
  /** With `expression`: the states of index that wildcards reach. Only `open` unless given. */
  expand_wildcards?: readonly ("open" | "closed" | "hidden")[];
  /** With `expression`: Elasticsearch leaves out forbidden names instead of refusing. */
  ignore_unavailable?: boolean;
  /** Field paths, of which the decision lists the readable ones. */
  fields?: readonly string[];
  /** Document types, in Search Guard 6. */
  types?: readonly string[];
  /** The applications of the request that `global` privileges are tested on. */
  applications?: readonly string[];
  run_as?: string;
  has_privileges?: PrivilegesRequest;
  tenant?: string;
  /** A remote cluster's alias: the grants for it replace the local ones. */
  remote?: string;
  /** Roles that must agree too, as with an API key. */
  limited_by?: readonly string[];
}

export interface DecisionRequest extends Question {
  user: User;
}

export interface Decision {
  /** Sorted, without repeats. Absent only beside `error`. */
  roles?: string[];
  allowed?: boolean;
  /** The names that would be refused if asked alone, in request order. */
  denied?: string[];
  /** For an `expression`: the names that the request would run on, sorted. */
  indices?: string[];
  /** By concrete index. Present only when `allowed`. */
  access?: Record<string, Access>;
  has_privileges?: PrivilegesResponse;
  tenant?: "RW" | "RO" | null;
  /** The question could not be answered. `allowed` is then false. */
  error?: { code: string; message: string };
}

export interface Access {
  /** A document is visible if it matches any of these. Absent when all are visible. */
  queries?: JsonObject[];
  /** The same for the `limited_by` roles. Both lists must be satisfied. */
  limited_by_queries?: JsonObject[];
  /** Those of the request's `fields` that may be read. */
  fields?: string[];
  /** Those of `fields` that are shown masked. */
  masked?: string[];
  /** Present when some fields may be hidden or masked, whether or not the request has `fields`. */
  restricts_fields?: true;
  /** Present when fields are hidden by exclusion, so that a hidden object takes its contents out of a document. */
  excludes_fields?: true;
}

/** The body of Elasticsearch's `_has_privileges`. */
export interface PrivilegesRequest {
  cluster?: readonly string[];
  index?: readonly {
    names: string | readonly string[];
    privileges: readonly string[];
    allow_restricted_indices?: boolean;
  }[];
  application?: readonly { application: string; privileges: readonly string[]; resources: readonly string[] }[];
}

export interface PrivilegesResponse {
  has_all_requested: boolean;
  cluster: Record<string, boolean>;
  index: Record<string, Record<string, boolean>>;
  application: Record<string, Record<string, Record<string, boolean>>>;
}

/** One user under one policy, with the roles already mapped. There is nothing to free. */
export interface Subject {
  /** Sorted, without repeats. Empty for a user who could not be read; `decide` then says why. */
  readonly roles: string[];
  /** Whether the action is allowed, on this index if one is given. False wherever `decide` would give an error.
   * A cluster-level action, such as `msearch` outside Elasticsearch, is judged whatever the index.
   * @example subject.can("indices:data/read/search", "events-1") */
  can(action: string, index?: string): boolean;
  /** The indices on which `can` allows the action, in their order. For many names it is faster than a loop.
   * @example subject.filter("indices:data/read/search", ["events-1", "payroll"]) */
  filter(action: string, indices: readonly string[]): string[];
  /** Answers any question. Never throws. */
  decide(question: Question): Decision;
}

export interface Policy {
  readonly dialect: Dialect;
  /** Replaces the aliases and data streams, for existing subjects too. Takes the body of `GET _resolve/index/*` or
   * `GET _alias`, or null for none. Throws a `RolecastError` for anything else, and keeps the catalog it had. */
  setCatalog(catalog: unknown): void;
  /** Maps the user's roles, once. Never throws: a malformed user gives a subject that is refused everything. */
  subject(user: User): Subject;
  /** `subject(request.user).decide(request)` in one step. Never throws. */
  decide(request: DecisionRequest): Decision;
}
