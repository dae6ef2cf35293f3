// Turns a candidate about roles into a request by a real user, and has both whole policies decide it.

import type { Decision, DecisionRequest, Policy, Question, User } from "../../../bindings/index.js";
import { listIn, type Rule } from "../../../compiler/internal.js";
import { findUser } from "../../mapping-rules/find-user.js";
import { ANY_NAME, loadModel, withDirectRoles } from "../../model/probe.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import { type Both, both, SIDES, type Side } from "../model/sides.js";
import { withValuesFor } from "../model/user-values.js";
import type { Reassignment } from "../roles/role-changes.js";
import type { Asked } from "../samples/sample.js";
import type { Witness } from "../types.js";
import type { Candidate } from "./candidates.js";
import { differencesOf } from "./differences.js";

/** The roles of the users that a candidate is about. */
export interface RoleSet {
  /** They have these under both policies. */
  readonly roles: readonly RolePair[];
  /** They have this one under only one policy. */
  readonly reassigned?: Reassignment & { readonly pair: RolePair };
}

type Expected = Pick<Candidate, "aspect" | "effect" | "asked">;

const { place } = ANY_NAME;

export class Witnesses {
  readonly #comparison: Comparison;
  #whole: Both<Policy> | undefined;
  #unmapped: Both<Policy> | undefined;
  #rules: Both<ReadonlyMap<string, Rule[]>> | undefined;

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
  }

  /** Compiled at first use, because a run that finds nothing never needs them. */
  get policies(): Both<Policy> {
    this.#whole ??= both((side) => loadModel(this.#comparison.models[side]));
    return this.#whole;
  }

  decide(request: DecisionRequest): Witness {
    return { request, ...both((side) => this.policies[side].decide(request)) };
  }

  /** Undefined if the evaluator does not confirm the candidate. */
  confirm(candidate: Expected, roleSet: RoleSet): Witness | undefined {
    for (const users of this.#usersWith(roleSet)) {
      const witness = this.#tryUsers(this.policies, users, candidate, roleSet);
      if (witness) return witness;
    }
    if (roleSet.reassigned) return undefined;

    const { models } = this.#comparison;
    this.#unmapped ??= both((side) => loadModel(withDirectRoles(models[side], models[side].roles)));
    const user = { username: "someone", roles: roleSet.roles.map(({ name }) => name) };
    const witness = this.#tryUsers(this.#unmapped, onBothSides(user), candidate, roleSet);
    return witness && { ...witness, without_mappings: true };
  }

  #tryUsers(policies: Both<Policy>, users: Both<User>, candidate: Expected, roleSet: RoleSet): Witness | undefined {
    const pairs = roleSet.reassigned ? [...roleSet.roles, roleSet.reassigned.pair] : roleSet.roles;
    const roles = pairs.flatMap((pair) => [pair.roles.old, pair.roles.new]);
    const withValues = users.old === users.new ? onBothSides(withValuesFor(roles, users.old)) : users;
    for (const asked of candidate.asked) {
      const witness = this.#ask(policies, withValues, asked);
      if (confirms(witness, candidate)) return witness;
    }
    return undefined;
  }

  #ask(policies: Both<Policy>, users: Both<User>, { question, catalog }: Asked): Witness {
    const filledIn = this.#filledIn(question, users.new, policies.new.subject(users.new).roles);
    const requests = both((side) => ({ user: users[side], ...filledIn }));
    const decisions = both((side): Decision => {
      if (catalog === undefined) return policies[side].decide(requests[side]);
      policies[side].setCatalog(catalog);
      const decision = policies[side].decide(requests[side]);
      policies[side].setCatalog(null);
      return decision;
    });
    return {
      request: requests.old,
      ...(users.old !== users.new && { new_request: requests.new }),
      ...(catalog !== undefined && { catalog }),
      ...decisions,
    };
  }

  #filledIn(question: Question, user: User, roles: readonly string[]): Question {
    const fillIn = (text: string): string => this.#comparison.placeholders.fillIn(text, user, roles);
    const { indices, tenant } = question;
    return { ...question, ...(indices && { indices: indices.map(fillIn) }), ...(tenant && { tenant: fillIn(tenant) }) };
  }

  /** Users who have the roles, the simplest first. The two sides differ only for an internal user whose record changed. */
  *#usersWith({ roles, reassigned }: RoleSet): Generator<Both<User>> {
    const { models } = this.#comparison;
    const names = roles.map(({ name }) => name);
    const example = reassigned?.example;
    if (example && SIDES.every((side) => names.every((name) => example[side].roles?.includes(name)))) {
      yield { old: example.request.user, new: (example.new_request ?? example.request).user };
    }
    if (reassigned && !reassigned.rule) return;

    const usersMatching = (rules: readonly Rule[]): User[] => {
      const all = reassigned?.rule ? [reassigned.rule, ...rules] : rules;
      const found = findUser({ kind: "all", rules: all, place }, models.new);
      return typeof found === "string" ? [] : [found.user];
    };
    // What a gained role takes away is worth reporting only if the mappings can give a user both roles.
    const directKeys = reassigned?.side === "new" ? [] : models.new.switches.directRoles;
    for (const key of directKeys.filter((each) => models.old.switches.directRoles.includes(each))) {
      for (const user of usersMatching([])) yield onBothSides({ ...user, [key]: [...(user[key] ?? []), ...names] });
    }

    const givenBy = (side: Side): Rule[] =>
      names.map((name) => ({ kind: "any", rules: this.#rulesFor(name, side), place }));
    for (const rules of [SIDES.flatMap(givenBy), givenBy("old"), givenBy("new")]) {
      yield* usersMatching(rules).map(onBothSides);
    }
  }

  #rulesFor(role: string, side: Side): readonly Rule[] {
    this.#rules ??= both((each) => {
      const rules = new Map<string, Rule[]>();
      for (const { enabled, rule, roles } of this.#comparison.models[each].mappings) {
        for (const name of enabled ? roles : []) listIn(rules, name).push(rule);
      }
      return rules;
    });
    return this.#rules[side].get(role) ?? [];
  }
}

function onBothSides(user: User): Both<User> {
  return { old: user, new: user };
}

/** Two templates that differ give two queries that differ, but which way is not known. */
function confirms(witness: Witness, { aspect, effect }: Pick<Candidate, "aspect" | "effect">): boolean {
  if (witness.old.roles === undefined || witness.new.roles === undefined) return false;
  return differencesOf(witness).some(
    (each) => each.aspect === aspect && (effect === "unknown" || each.effect === effect),
  );
}
