// Explains decisions. The verdict comes from the compiled policy as it is, and probes of its parts supply the reasons.

import type { Policy, User } from "../../bindings/index.js";
import { catalogOf } from "../../bindings/internal.js";
import type { Mapping, Model, Role, Rule } from "../../compiler/internal.js";
import { loadModel, probeRules, RoleProbes, withDirectRoles } from "../model/probe.js";
import { checkRequest, isCompound, outcomeOf, outcomeOfRequest, type RequestOutcome } from "../questions/answer.js";
import type { Decider, Outcome } from "../questions/context.js";
import type { Answer, CheckQuestion, CheckRequest, CheckResult } from "../questions/types.js";
import { verdictOf } from "../verdict.js";
import { KEY_SYNTAX, type OptionSyntax } from "../warnings/types.js";
import { checksOf } from "./checks/index.js";
import type { Context } from "./context.js";
import type { Denial } from "./roles/denial.js";
import { traceRoles } from "./roles/held-roles.js";
import { nearMisses } from "./roles/misses.js";
import { otherRoles } from "./roles/other-roles.js";
import { failedQuery, failedRoleTemplate } from "./templates.js";
import type { Check, Explanation, Note } from "./types.js";

/** Each part of a privilege or a REST call compiles probes of its own, so only so many are explained, denied ones first. */
const MAX_PARTS = 20;

const TEMPLATE_ERRORS = ["bad-template", "missing-variable"];

const ONE_ROLE_FOR_ALL: Note = {
  code: "one-role-for-all",
  message: "each part is granted, but one role must grant the whole request",
  help: "set `multi_rolespan_enabled: true` to let roles add up",
};

const NO_ROLES: Note = { code: "no-roles", message: "the user has no roles, because no mapping matches" };

type Reasons = Pick<Explanation, "roles" | "checks" | "misses">;

/** A role whose query needs a value that the question leaves out still counts, because a real login may supply it. */
function isGranted(answer: Answer): boolean {
  return verdictOf(answer) === true || answer.error?.code === "missing-variable";
}

/** Keeps what it compiles, so that it can answer and explain many requests to one policy. */
export class Explainer {
  readonly policy: Policy;
  readonly model: Model;
  /** As it was given. */
  readonly catalog: unknown;
  #matchingRules: ((user: User) => Set<Rule>) | undefined;
  #unmapped: Policy | undefined;

  constructor(model: Model, catalog?: unknown) {
    this.policy = loadModel(model, catalog);
    this.model = model;
    this.catalog = catalog;
  }

  /** The mappings whose rule matches the user, disabled ones too. */
  matchingMappings(user: User): Mapping[] {
    const { mappings } = this.model;
    this.#matchingRules ??= probeRules(
      this.model,
      mappings.map(({ rule }) => rule),
    );
    const matching = this.#matchingRules(user);
    return mappings.filter(({ rule }) => matching.has(rule));
  }

  /** Like `policy.decide`, but it also takes `privilege`, `rest` and `cluster:index`, and gives warnings. */
  check(request: CheckRequest, syntax?: OptionSyntax): CheckResult {
    return checkRequest(this.policy, this.model, request, syntax);
  }

  explain(request: CheckRequest, syntax: OptionSyntax = KEY_SYNTAX): Explanation {
    const outcome = outcomeOfRequest(this.policy, this.model, request, syntax);
    const { answer: decision, warnings } = outcome;
    return { decision, ...this.#reasons(request, outcome), warnings, release: this.model.release };
  }

  #reasons(request: CheckRequest, outcome: RequestOutcome): Reasons {
    const { answer, question } = outcome;
    const isTemplateError = TEMPLATE_ERRORS.includes(answer.error?.code ?? "");
    if (!answer.roles && !isTemplateError) return { roles: [], checks: [], misses: [] };
    // The warning is the reason. No role "lacks" a text that is not an action.
    if (!answer.allowed && outcome.warnings.some(({ code }) => code === "not-an-action"))
      return { roles: [], checks: [], misses: [] };

    const user = { ...request.user, username: request.user.username ?? request.user.dn ?? undefined };
    const matching = this.matchingMappings(user);
    const enabled = matching.filter((mapping) => mapping.enabled);
    const failedMappings = enabled.flatMap((mapping) => failedRoleTemplate(mapping, user));
    if (failedMappings.length > 0)
      return { roles: [], checks: [failure("the user's roles", failedMappings)], misses: [] };

    const names = answer.roles ?? this.policy.subject(user).roles;
    const roles = traceRoles(this.model, user, names, enabled);
    // An error that names the denied indices, for a query that needs a missing value, has reasons like any denial.
    if (answer.error && !answer.denied)
      return { roles, checks: this.#failedQueries(user, names, question), misses: [] };

    const checks = this.#checks(user, names, question, outcome);
    const verdict = verdictOf(answer);
    if (verdict) return { roles, checks, misses: [] };

    const wouldHelp = this.#helpTest(user, names, verdict === undefined ? undefined : question);
    const denial: Denial = { model: this.model, user, held: roles, matching: new Set(matching), wouldHelp };
    if (verdict === undefined) {
      return { roles, checks, misses: [...nearMisses(denial), ...(names.length === 0 ? [NO_ROLES] : [])] };
    }
    const isEachGranted = checks.length > 0 && checks.every(({ allowed, notes }) => allowed || notes.length === 0);
    const split = this.model.switches.oneRoleForAll && isEachGranted ? [ONE_ROLE_FOR_ALL] : [];
    return { roles, checks, misses: [...split, ...nearMisses(denial), ...otherRoles(denial)] };
  }

  #failedQueries(user: User, names: readonly string[], { limited_by = [] }: CheckQuestion): Check[] {
    const notes = this.#rolesNamed([...names, ...limited_by]).flatMap((role) =>
      role.indices.flatMap((grant) => failedQuery(role, grant, user, names)),
    );
    return notes.length === 0 ? [] : [failure("the user's document queries", notes)];
  }

  /** Whether further roles would allow the question. Without a question, any role that the user lacks counts. */
  #helpTest(user: User, names: readonly string[], question: CheckQuestion | undefined): Denial["wouldHelp"] {
    const known = new Map<string, boolean>();
    return (further) => {
      if (further.every((name) => names.includes(name))) return false;
      if (!question) return true;
      const key = JSON.stringify(further);
      const decider = (): Decider => this.#decider(user, [...names, ...further], question.limited_by);
      const helps = known.get(key) ?? isGranted(outcomeOf(decider(), question).answer);
      known.set(key, helps);
      return helps;
    };
  }

  #checks(user: User, names: readonly string[], question: CheckQuestion, { parts }: Outcome): Check[] {
    if (!isCompound(question)) return this.#checksOfPart(user, names, question, {});
    const worthExplaining = parts.filter(({ allowed, condition }) => !allowed || condition === undefined);
    const chosen = worthExplaining.toSorted((a, b) => Number(a.allowed) - Number(b.allowed)).slice(0, MAX_PARTS);
    const checks = worthExplaining
      .filter((part) => chosen.includes(part))
      .flatMap((part) => {
        const { condition } = part;
        const deniedParts = parts.filter((other) => !other.allowed && other.condition === condition);
        const origin =
          question.privilege === undefined ? { part, deniedParts } : { part, privilege: question.privilege };
        const found = this.#checksOfPart(user, names, part.question, origin);
        return condition === undefined ? found : found.map((check) => ({ ...check, condition }));
      });
    return withoutRepeatedHelp(checks);
  }

  #checksOfPart(
    user: User,
    names: readonly string[],
    { limited_by, ...question }: CheckQuestion,
    origin: Pick<Context, "part" | "deniedParts" | "privilege">,
  ): Check[] {
    const checksFor = (roles: readonly string[]): Check[] => {
      const explainPrivilege = (each: CheckQuestion): Check[] =>
        this.#checks(user, roles, each, outcomeOf(this.#decider(user, roles), each));
      return checksOf({ ...this.#context(user, roles), ...origin }, question, explainPrivilege);
    };
    const limiting = limited_by ? checksFor(limited_by) : [];
    return [
      ...checksFor(names),
      ...limiting.map((check) => ({ ...check, question: `${check.question}, for the limiting roles` })),
    ];
  }

  #context(user: User, names: readonly string[]): Context {
    const model = this.model;
    // The actions that a request is checked as are probed one by one.
    const probed = { ...model, switches: { ...model.switches, checkedAs: {} } };
    const { roles, decide } = this.#decider(user, names);
    const probes = new RoleProbes(probed, user, this.catalog);
    return { model, user, catalog: catalogOf(this.policy), roles, ask: decide, probes };
  }

  /** Answers for the user with exactly these roles. */
  #decider(user: User, names: readonly string[], limitedBy: readonly string[] = []): Decider {
    this.#unmapped ??= loadModel(withDirectRoles(this.model, this.model.roles), this.catalog);
    const subject = this.#unmapped.subject({ ...user, roles: names });
    const roles = this.#rolesNamed([...names, ...limitedBy]);
    const decide: Decider["decide"] = (question) => subject.decide(question);
    return { policy: this.policy, model: this.model, user, roles, decide, syntax: KEY_SYNTAX };
  }

  #rolesNamed(names: readonly string[]): Role[] {
    return this.model.roles.filter(({ name }) => names.includes(name));
  }
}

function failure(subject: string, notes: Note[]): Check {
  return { question: `filling in ${subject}`, allowed: false, grants: [], notes };
}

function withoutRepeatedHelp(checks: readonly Check[]): Check[] {
  const given = new Set<string | undefined>();
  const once = (note: Note): Note => {
    const isRepeated = given.has(note.help);
    given.add(note.help);
    return isRepeated ? { ...note, help: undefined } : note;
  };
  return checks.map((check) => ({ ...check, notes: check.notes.map(once) }));
}
