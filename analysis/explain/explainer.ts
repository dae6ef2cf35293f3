// Explains decisions. The verdict comes from the compiled policy, untouched; probes of its parts supply the reasons.

import type { Decision, DecisionRequest, Policy, Question, User } from "../../bindings/index.js";
import { catalogOf } from "../../bindings/internal.js";
import { type Mapping, type Model, matches, type Rule } from "../../compiler/internal.js";
import { loadModel, probeRules, RoleProbes, withDirectRoles } from "../model/probe.js";
import { verdictOf } from "../verdict.js";
import { warningsFor } from "../warnings/index.js";
import type { OptionSyntax } from "../warnings/types.js";
import { clusterCheck } from "./checks/cluster.js";
import { privilegesChecks } from "./checks/has-privileges.js";
import { runAsCheck } from "./checks/run-as.js";
import { tenantCheck } from "./checks/tenant.js";
import type { Context } from "./context.js";
import { indexChecks } from "./indices/checks.js";
import { traceRoles } from "./roles/held-roles.js";
import { alternatives, type Refusal, slips } from "./roles/misses.js";
import type { Check, Explanation, Note } from "./types.js";

const ONE_ROLE_FOR_ALL: Note = {
  code: "one-role-for-all",
  message: "each part is granted, but one role must grant the whole request",
  help: "set `multi_rolespan_enabled: true` to let roles add up",
};

/** Keeps what it compiles, so that it can explain many requests to one policy. */
export class Explainer {
  readonly policy: Policy;
  readonly model: Model;
  readonly #catalog: unknown;
  #rulesHolding: ((user: User) => Set<Rule>) | undefined;
  #unmapped: Policy | undefined;

  constructor(model: Model, catalog?: unknown) {
    this.policy = loadModel(model, catalog);
    this.model = model;
    this.#catalog = catalog;
  }

  /** The mappings whose rule holds for the user, disabled ones too. */
  matchingMappings(user: User): Mapping[] {
    const { mappings } = this.model;
    this.#rulesHolding ??= probeRules(
      this.model,
      mappings.map(({ rule }) => rule),
    );
    const holding = this.#rulesHolding(user);
    return mappings.filter(({ rule }) => holding.has(rule));
  }

  explain(request: DecisionRequest, syntax?: OptionSyntax): Explanation {
    return { ...this.#reasons(request), warnings: warningsFor(this.policy, request, syntax) };
  }

  #reasons(request: DecisionRequest): Omit<Explanation, "warnings"> {
    const decision = this.policy.decide(request);
    const names = decision.roles;
    if (!names) return { decision, roles: [], checks: [], misses: [] };

    const model = this.model;
    const { user: given, ...question } = request;
    const user = { ...given, username: given.username ?? given.dn ?? undefined };
    const matching = this.matchingMappings(user);
    const enabled = matching.filter((mapping) => mapping.enabled);
    const roles = traceRoles(model, user, names, enabled);
    // An error that names the refused indices, for a query that needs a missing value, has reasons like any refusal.
    if (decision.error && !decision.denied) return { decision, roles, checks: [], misses: [] };

    const checks = this.#checks(user, names, question);
    const verdict = verdictOf(decision);
    if (verdict) return { decision, roles, checks, misses: [] };

    const wouldHelp = (further: readonly string[]): boolean => {
      if (further.every((name) => names.includes(name))) return false;
      return verdict === undefined || verdictOf(this.#askAs(user, [...names, ...further], question)) === true;
    };
    const refusal: Refusal = { model, user, held: roles, matching: new Set(matching), wouldHelp };
    if (verdict === undefined) return { decision, roles, checks, misses: slips(refusal) };
    const isSplit = model.switches.oneRoleForAll && checks.every(({ allowed, notes }) => allowed || notes.length === 0);
    const misses = [
      ...(isSplit && checks.length > 0 ? [ONE_ROLE_FOR_ALL] : []),
      ...slips(refusal),
      ...alternatives(refusal),
    ];
    return { decision, roles, checks, misses };
  }

  #checks(user: User, names: readonly string[], { limited_by, ...question }: Question): Check[] {
    const own = checksOf(this.#context(user, names), question);
    const limiting = limited_by ? checksOf(this.#context(user, limited_by), question) : [];
    return [...own, ...limiting.map((check) => ({ ...check, question: `${check.question}, for the limiting roles` }))];
  }

  #context(user: User, names: readonly string[]): Context {
    const model = this.model;
    // The actions that a request is checked as are probed one by one.
    const probed = { ...model, switches: { ...model.switches, checkedAs: {} } };
    return {
      model,
      user,
      catalog: catalogOf(this.policy),
      roles: model.roles.filter(({ name }) => names.includes(name)),
      ask: (question) => this.#askAs(user, names, question),
      probes: new RoleProbes(probed, user, this.#catalog),
    };
  }

  #askAs(user: User, roles: readonly string[], question: Question): Decision {
    this.#unmapped ??= loadModel(withDirectRoles(this.model, this.model.roles), this.#catalog);
    return this.#unmapped.decide({ ...question, user: { ...user, roles } });
  }
}

function checksOf(context: Context, question: Question): Check[] {
  const { action, run_as, tenant, has_privileges } = question;
  if (run_as !== undefined) return [runAsCheck(context, question, run_as)];
  if (tenant !== undefined) return [tenantCheck(context, question, tenant)];
  if (has_privileges !== undefined) return privilegesChecks(context, question);
  if (action === undefined) return [];
  if (matches(context.model.switches.clusterActions, action)) return [clusterCheck(context, question, action)];
  return indexChecks(context, question, action);
}
