// Turns a candidate about roles into a request by a real user, and has both whole policies decide it.

import type { Decision, DecisionRequest, Policy, Question, User } from "../../../bindings/index.js";
import { listIn, type Rule } from "../../../compiler/internal.js";
import { findUser } from "../../mapping-rules/find-user.js";
import { ANY_NAME, loadModel, withDirectRoles } from "../../model/probe.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import { type Both, both, SIDES, type Side } from "../model/sides.js";
import { withValuesFor } from "../model/user-values.js";
import type { Asked } from "../samples/sample.js";
import type { Witness } from "../types.js";
import type { Candidate } from "./candidates.js";
import { differencesOf } from "./differences.js";

/** Whom a candidate is about. */
export interface Holding {
  /** Held under both policies. */
  readonly roles: readonly RolePair[];
  /** A role that is held only under the old one, and who loses it. */
  readonly lost?: { readonly pair: RolePair; readonly by?: Rule };
}

const { place } = ANY_NAME;

export class Witnesses {
  readonly #comparison: Comparison;
  #whole: Both<Policy> | undefined;
  #unmapped: Both<Policy> | undefined;
  #rules: Both<ReadonlyMap<string, Rule[]>> | undefined;

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
  }

  /** Compiled at first use, since most runs that find nothing never ask. */
  get policies(): Both<Policy> {
    this.#whole ??= both((side) => loadModel(this.#comparison.models[side]));
    return this.#whole;
  }

  decide(request: DecisionRequest): Witness {
    return { request, ...both((side) => this.policies[side].decide(request)) };
  }

  /** Undefined if the evaluator does not bear the candidate out. */
  confirm(candidate: Pick<Candidate, "aspect" | "effect" | "asked">, holding: Holding): Witness | undefined {
    const roles = [...holding.roles, ...(holding.lost ? [holding.lost.pair] : [])].flatMap((pair) => [
      pair.roles.old,
      pair.roles.new,
    ]);
    const tryUser = (policies: Both<Policy>, user: User): Witness | undefined => {
      const valued = withValuesFor(roles, user);
      for (const asked of candidate.asked) {
        const witness = this.#ask(policies, valued, asked);
        if (confirms(witness, candidate)) return witness;
      }
      return undefined;
    };

    for (const user of this.#holders(holding)) {
      const witness = tryUser(this.policies, user);
      if (witness) return witness;
    }
    if (holding.lost) return undefined;
    const { models } = this.#comparison;
    this.#unmapped ??= both((side) => loadModel(withDirectRoles(models[side], models[side].roles)));
    const witness = tryUser(this.#unmapped, { username: "someone", roles: holding.roles.map(({ name }) => name) });
    return witness && { ...witness, without_mappings: true };
  }

  #ask(policies: Both<Policy>, user: User, { question, catalog }: Asked): Witness {
    const request = { user, ...this.#filledIn(question, user, policies.new.subject(user).roles) };
    const decisions = both((side): Decision => {
      if (catalog === undefined) return policies[side].decide(request);
      policies[side].setCatalog(catalog);
      const decision = policies[side].decide(request);
      policies[side].setCatalog(null);
      return decision;
    });
    return { request, ...(catalog !== undefined && { catalog }), ...decisions };
  }

  #filledIn(question: Question, user: User, roles: readonly string[]): Question {
    const fillIn = (text: string): string => this.#comparison.placeholders.fillIn(text, user, roles);
    const { indices, tenant } = question;
    return { ...question, ...(indices && { indices: indices.map(fillIn) }), ...(tenant && { tenant: fillIn(tenant) }) };
  }

  /** Roles given directly make the plainest witness. Failing that, the mappings have to give them. */
  *#holders({ roles, lost }: Holding): Generator<User> {
    const { models } = this.#comparison;
    if (lost && !lost.by) return;
    const names = roles.map(({ name }) => name);
    const userFor = (rules: readonly Rule[]): User[] => {
      const found = findUser({ kind: "all", rules: lost?.by ? [lost.by, ...rules] : rules, place }, models.new);
      return typeof found === "string" ? [] : [found.user];
    };

    for (const key of models.new.switches.directRoles.filter((each) =>
      models.old.switches.directRoles.includes(each),
    )) {
      for (const user of userFor([])) yield { ...user, [key]: [...(user[key] ?? []), ...names] };
    }
    const givenBy = (side: Side): Rule[] =>
      names.map((name) => ({ kind: "any", rules: this.#rulesFor(name, side), place }));
    yield* userFor(SIDES.flatMap(givenBy));
    for (const side of SIDES) yield* userFor(givenBy(side));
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

/** Two templates that differ give two queries that differ, but which way is not known. */
function confirms(witness: Witness, { aspect, effect }: Pick<Candidate, "aspect" | "effect">): boolean {
  if (witness.old.roles === undefined || witness.new.roles === undefined) return false;
  return differencesOf(witness).some(
    (each) => each.aspect === aspect && (effect === "unknown" || each.effect === effect),
  );
}
