// The requests and decisions of `rolecast`. Keys have the vendors' names.

import type { KnownAction } from "./action-names.js";

export type Dialect = "elasticsearch" | "search-guard-6" | "search-guard-7" | "opensearch";

export type Json = string | number | boolean | null | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

/** An action's name. Editors complete the known ones, and any other string is valid too, since plugins add actions. */
export type Action = KnownAction | (string & {});

/** Why a call failed. Later releases may add codes. */
export type ErrorCode =
  | "ambiguous-restriction"
  | "bad-bytecode"
  | "bad-catalog"
  | "bad-request"
  | "bad-template"
  | "bytecode-version"
  | "denied"
  | "failed"
  | "limit"
  | "missing-variable"
  | (string & {});

export interface DecisionError {
  /** Stable, for programs. */
  code: ErrorCode;
  /** For people. The wording may change. */
  message: string;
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
  action?: Action;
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
  error?: DecisionError;
}

/** The answer to an `action` or to `run_as`. */
export type ActionDecision = Decision & ({ allowed: true; roles: string[] } | { allowed: false });

/** The answer to an `action` with `indices`. Testing `allowed` narrows it. */
export type IndexDecision = Decision &
  ({ allowed: true; roles: string[]; denied: string[]; access: Record<string, Access> } | { allowed: false });

/** The answer to an `action` with an `expression`. Testing `allowed` narrows it. */
export type ExpressionDecision = Decision &
  ({ allowed: true; roles: string[]; indices: string[]; access: Record<string, Access> } | { allowed: false });

/**
 * `Exact` at every call, where `Marker` is its default. TypeScript compares overloads with `any` in its place, which
 * makes this a plain `Decision`. So a wrapper or a test double that returns a `Decision` still fits `Decides`.
 */
type Answer<Marker, Exact> = Marker extends true ? Exact : Decision;

declare const UNTYPED: unique symbol;

/** All overloads have the same type parameter, so that an arrow function can take its parameter's type from them. */
interface Decides<Asked> {
  /** Only `any` fits here. Nothing is then known about the answer. */
  decide<_Marker = true>(question: Asked & { [UNTYPED]: never }): Decision;
  /** Decides an action on named indices. Never throws. */
  decide<Marker = true>(
    question: Asked & { action: string; indices: readonly string[] },
  ): Answer<Marker, IndexDecision>;
  /** Decides an action on an index expression. Never throws. */
  decide<Marker = true>(question: Asked & { action: string; expression: string }): Answer<Marker, ExpressionDecision>;
  /** Decides an action without indices, or `run_as`. Never throws. */
  decide<Marker = true>(question: Asked & ({ action: string } | { run_as: string })): Answer<Marker, ActionDecision>;
  /** Answers any question. Never throws. */
  decide<_Marker = true>(question: Asked): Decision;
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
export interface Subject extends Decides<Question> {
  /** Sorted, without repeats. Empty beside `error`. */
  readonly roles: string[];
  /** Why the user could not be read, such as an unknown key. Such a subject is refused everything. */
  readonly error?: DecisionError;
  /** Whether the action is allowed, on this index if one is given. False wherever `decide` would give an error.
   * A cluster-level action, such as `msearch` outside Elasticsearch, is judged whatever the index.
   * @example subject.can("indices:data/read/search", "events-1") */
  can(action: Action, index?: string): boolean;
  /** The indices on which `can` allows the action, in their order. For many names it is faster than a loop.
   * @example subject.filter("indices:data/read/search", ["events-1", "payroll"]) */
  filter(action: Action, indices: readonly string[]): string[];
}

/** Its `decide` is `subject(request.user).decide(request)` in one step. */
export interface Policy extends Decides<DecisionRequest> {
  readonly dialect: Dialect;
  /** Replaces the aliases and data streams, for existing subjects too. Takes the body of `GET _resolve/index/*` or
   * `GET _alias`, or null for none. Throws a `RolecastError` for anything else, and keeps the catalog it had. */
  setCatalog(catalog: unknown): void;
  /** Maps the user's roles, once. Never throws: a malformed user gives a subject with an `error`. */
  subject(user: User): Subject;
}
