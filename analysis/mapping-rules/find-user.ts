// Finds a user for whom a rule holds, or shows that there is none.
//
// This is satisfiability, so it has a budget. The search makes the smallest user who meets what is certain so far, and
// branches only on a choice that this user fails. Most rules therefore need no branch at all.

import type { User } from "../../bindings/index.js";
import { type Field, LimitError, type Model, type Rule } from "../../compiler/internal.js";
import { strictDnSources } from "./dn-sources.js";
import type { Outcome } from "./find-value.js";
import { type Constraint, type ExampleUser, makeUser } from "./make-user.js";
import { valueTest } from "./value-test.js";

/** A rule with its negations moved down to the value tests. */
type Goal = Constraint | Junction;

interface Junction {
  readonly needs: "all" | "any";
  readonly goals: readonly Goal[];
}

interface Context {
  branchesLeft: number;
  readonly dnSources: ReadonlySet<Field["source"]>;
}

const MAX_BRANCHES = 2000;

const goalsByRule = { holding: new WeakMap<Rule, Goal>(), failing: new WeakMap<Rule, Goal>() };

/** "none" is proved. "unknown" is for a search that exceeds its budget, or that depends on how a DN is written. */
export function findUser(rule: Rule, model: Model): Outcome<{ user: User }> {
  try {
    const found = search([], [goalOf(rule, true)], { branchesLeft: MAX_BRANCHES, dnSources: strictDnSources(model) });
    return typeof found === "string" ? found : { user: found.toUser() };
  } catch (error) {
    if (error instanceof LimitError) return "unknown";
    throw error;
  }
}

function goalOf(rule: Rule, holds: boolean): Goal {
  if (rule.kind === "not") return goalOf(rule.rule, !holds);
  const known = holds ? goalsByRule.holding : goalsByRule.failing;
  let goal = known.get(rule);
  if (goal === undefined) {
    const goals =
      rule.kind === "field"
        ? rule.values.map((value) => ({ test: valueTest(rule.field, value), holds }))
        : rule.rules.map((part) => goalOf(part, holds));
    goal = goals.length === 1 ? goals[0] : { needs: (rule.kind === "all") === holds ? "all" : "any", goals };
    known.set(rule, goal);
  }
  return goal;
}

function search(settled: readonly Constraint[], goals: readonly Goal[], context: Context): Outcome<ExampleUser> {
  if (context.branchesLeft-- <= 0) throw new LimitError(`a rule takes more than the limit of ${MAX_BRANCHES} branches`);
  const constraints = [...settled];
  const choices: Junction[] = [];
  const sort = (goal: Goal): void => {
    if ("test" in goal) constraints.push(goal);
    else if (goal.needs === "any") choices.push(goal);
    else goal.goals.forEach(sort);
  };
  goals.forEach(sort);

  const user = makeUser(constraints, context.dnSources);
  if (user === "none") return user;
  const open = user === "unknown" ? choices : choices.filter((choice) => !isMet(choice, user));
  if (open.length === 0) return user;

  const narrowest = open.reduce((best, choice) => (choice.goals.length < best.goals.length ? choice : best));
  const others = choices.filter((choice) => choice !== narrowest);
  let outcome: Outcome<ExampleUser> = "none";
  for (const option of narrowest.goals) {
    const found = search(constraints, [option, ...others], context);
    if (typeof found !== "string") return found;
    if (found === "unknown") outcome = found;
  }
  return outcome;
}

function isMet(goal: Goal, user: ExampleUser): boolean {
  if ("test" in goal) return user.meets(goal.test) === goal.holds;
  const isPartMet = (part: Goal): boolean => isMet(part, user);
  return goal.needs === "all" ? goal.goals.every(isPartMet) : goal.goals.some(isPartMet);
}
