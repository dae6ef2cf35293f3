// Asks the real evaluator about parts of a policy. A part becomes a role or a mapping of its own in a small model,
// which is compiled and loaded like any other, so the analyses need no second opinion on what the part means.

import { type Decision, loadPolicy, type Policy, type Question, type User } from "../../bindings/index.js";
import {
  ANY_STRING,
  constantTemplate,
  emit,
  type IndexGrant,
  type Model,
  type Pattern,
  type Place,
  type Privilege,
  type Role,
  type Rule,
} from "../../compiler/internal.js";

/** Answers as if the user held some made-up roles and no others. */
export type Probe = (question: Question) => Decision;

const NOWHERE: Place = { file: "", line: 1, column: 1 };

export const ANY_NAME: Pattern = { text: "*", syntax: ANY_STRING, place: NOWHERE };
export const ANY_ACTION: Privilege = { name: "*", place: NOWHERE, actions: ANY_STRING, failureActions: ANY_STRING };
export const FULL_GRANT: IndexGrant = {
  place: NOWHERE,
  names: [ANY_NAME],
  privileges: [ANY_ACTION],
  coversRestricted: true,
};

export const EMPTY_ROLE: Omit<Role, "name"> = {
  place: NOWHERE,
  builtIn: false,
  cluster: [],
  indices: [],
  runAs: [],
  applications: [],
  tenants: [],
  clusterExclusions: [],
  indexExclusions: [],
};

const SOME_QUERY = constantTemplate('{"term":{"a":"b"}}');

/** Replaces the entry's real query, which may need values that a made-up user lacks. */
export function withSomeQuery(grant: IndexGrant): IndexGrant {
  return { ...grant, query: grant.query && { ...grant.query, template: SOME_QUERY } };
}

export function loadModel(model: Model, catalog?: unknown): Policy {
  const policy = loadPolicy(emit(model));
  if (catalog !== undefined) policy.setCatalog(catalog);
  return policy;
}

/** The model without its mappings: a user holds just the roles that their `roles` names. */
export function withDirectRoles(model: Model, roles: readonly Role[]): Model {
  return { ...model, roles, mappings: [], switches: { ...model.switches, directRoles: ["roles"] } };
}

/** Collects made-up roles. Add them all before asking: the first question after an addition compiles them. */
export class RoleProbes {
  readonly #model: Model;
  readonly #user: User;
  readonly #catalog: unknown;
  readonly #roles: Role[] = [];
  #policy: Policy | undefined;

  constructor(model: Model, user: User, catalog?: unknown) {
    this.#model = model;
    this.#user = user;
    this.#catalog = catalog;
  }

  add(...parts: readonly Partial<Role>[]): Probe {
    const roles = parts.map((_, position) => String(this.#roles.length + position));
    for (const [position, name] of roles.entries()) this.#roles.push({ ...EMPTY_ROLE, ...parts[position], name });
    this.#policy = undefined;
    return (question) => {
      this.#policy ??= loadModel(withDirectRoles(this.#model, this.#roles), this.#catalog);
      return this.#policy.decide({ ...question, user: { ...this.#user, roles } });
    };
  }
}

/** Compiles the rules once, and gives a function that finds those that hold for a user. */
export function probeRules(model: Model, rules: readonly Rule[]): (user: User) => Set<Rule> {
  const mappings = rules.map((rule, position) => {
    const name = String(position);
    return { name, place: rule.place, enabled: true, rule, roles: [name], roleTemplates: [] };
  });
  const { vocabulary: _, ...rest } = model;
  const policy = loadModel({ ...rest, mappings, roles: [], switches: { ...model.switches, directRoles: [] } });
  return ({ roles: _direct, ...user }) => new Set(policy.subject(user).roles.map((name) => rules[Number(name)]));
}
