// Asks the evaluator about chosen roles, without the mappings and with placeholders for the user's values.

import type { Decision, Policy, Subject } from "../../../bindings/index.js";
import { LimitError, union } from "../../../compiler/internal.js";
import { loadModel, withDirectRoles } from "../../model/probe.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import { type Both, both, SIDES } from "../model/sides.js";
import { Sampler } from "../samples/entry-samples.js";
import type { Asked, Sample } from "../samples/sample.js";
import { type Difference, differencesOf, severityOf } from "./differences.js";

/** What one question showed. Without differences, it is allowed by both policies. */
export interface Observation extends Asked {
  readonly sample: Sample;
  readonly differences: readonly Difference[];
  readonly decisions: Both<Decision>;
}

export type Observer = (sample: Sample) => Observation[];

/** For one set of roles. */
const MAX_QUESTIONS = 500_000;

/** These errors mean that the request is denied. Any other error means that the answer is not known. */
const REFUSALS = ["bad-request", "ambiguous-restriction"];

export function highestSeverity(observations: readonly Observation[]): number {
  let severity = 0;
  for (const { differences } of observations) {
    for (const { effect } of differences) severity = Math.max(severity, severityOf(effect));
  }
  return severity;
}

export function moreSevereThan(severity: number, observations: readonly Observation[]): Observation[] {
  return keepingDifferences(observations, ({ effect }) => severityOf(effect) > severity);
}

/** The observations with only the wanted differences. Those that have none are left out. */
export function keepingDifferences(
  observations: readonly Observation[],
  isWanted: (difference: Difference) => boolean,
): Observation[] {
  return observations.flatMap((observation) => {
    const differences = observation.differences.filter(isWanted);
    return differences.length === 0 ? [] : [{ ...observation, differences }];
  });
}

export class Sandbox {
  readonly sampler: Sampler;
  readonly #names: ReadonlyMap<RolePair, string>;
  readonly #policies: Both<Policy>;

  constructor(comparison: Comparison, pairs: readonly RolePair[]) {
    const { models, placeholders } = comparison;
    this.sampler = new Sampler(comparison, pairs);
    this.#names = new Map([...new Set(pairs)].map((pair, position) => [pair, String(position)]));
    this.#policies = both((side) => {
      const roles = Array.from(this.#names, ([pair, name]) => ({ ...placeholders.role(pair.roles[side]), name }));
      const { switches, ...model } = withDirectRoles(models[side], roles);
      // A variable may expand to any tenant.
      const definedTenants = union([switches.definedTenants, placeholders.personalTexts]);
      return loadModel({ ...model, switches: { ...switches, definedTenants, privateTenant: false } });
    });
  }

  /** Observes a user who has all the roles. The observer throws `LimitError`. */
  holding(...pairs: readonly RolePair[]): Observer {
    const user = { username: "someone", roles: pairs.flatMap((pair) => this.#names.get(pair) ?? []) };
    const subjects = both((side) => this.#policies[side].subject(user));
    let count = 0;
    return (sample) => {
      count += sample.asked.length;
      if (count > MAX_QUESTIONS) throw new LimitError(`it takes more than the limit of ${MAX_QUESTIONS} questions`);
      const observations: Observation[] = [];
      for (const asked of sample.asked) {
        const decisions = this.#decide(subjects, asked);
        const differences = differencesOf(decisions).filter(
          ({ aspect }) => aspect !== "access" || !asked.isClusterLevel,
        );
        if (differences.length > 0 || (decisions.old.allowed && !asked.isClusterLevel))
          observations.push({ ...asked, sample, differences, decisions });
      }
      return observations;
    };
  }

  #decide(subjects: Both<Subject>, { question, catalog }: Asked): Both<Decision> {
    if (catalog) for (const side of SIDES) this.#policies[side].setCatalog(catalog);
    const decisions = both((side) => subjects[side].decide(question));
    if (catalog) for (const side of SIDES) this.#policies[side].setCatalog(null);
    const error = SIDES.map((side) => decisions[side].error).find((each) => each && !REFUSALS.includes(each.code));
    if (error) throw new LimitError(error.message);
    return decisions;
  }
}
