// A loaded policy: an instance of the evaluator, which the garbage collector frees with it.

import type { PolicyText } from "../assembly/layout.js";
import { type Catalog, readCatalog } from "./catalog/catalog.js";
import { linkedNames } from "./decide/targets.js";
import { badRequest, refusal } from "./error.js";
import { Evaluator } from "./evaluator/evaluator.js";
import { subjectOf } from "./subject.js";
import type { Decision, DecisionRequest, Dialect, Policy, Subject, User } from "./types.js";
import { isObject } from "./values.js";

const evaluators = new WeakMap<Policy, Evaluator>();

/**
 * Verifies bytecode from `compile` and makes it ready to ask. Throws a `RolecastError` for anything else.
 * @example loadPolicy(bytecode).subject({ username: "ann", groups: ["ops"] }).can("cluster:monitor/health")
 */
export function loadPolicy(bytecode: Uint8Array | ArrayBuffer): Policy {
  return new LoadedPolicy(new Evaluator(bytecode));
}

class LoadedPolicy implements Policy {
  readonly dialect: Dialect;
  readonly #evaluator: Evaluator;

  constructor(evaluator: Evaluator) {
    this.dialect = evaluator.text.dialect as Dialect;
    this.#evaluator = evaluator;
    evaluators.set(this, evaluator);
  }

  setCatalog(catalog: unknown): void {
    const evaluator = this.#evaluator;
    evaluator.catalog = catalog === null ? undefined : readCatalog(catalog);
    evaluator.linkedNames = linkedNames(evaluator);
  }

  subject(user: User): Subject {
    return subjectOf(this.#evaluator, user);
  }

  decide(request: DecisionRequest): Decision {
    try {
      if (!isObject(request)) badRequest("a request must be an object");
      return this.subject(request.user).decide(request);
    } catch (error) {
      return refusal(error);
    }
  }
}

/** For the other parts of this package, which users do not import. */
export function textOf(policy: Policy): PolicyText {
  return evaluatorOf(policy).text;
}

export function catalogOf(policy: Policy): Catalog | undefined {
  return evaluatorOf(policy).catalog;
}

export function evaluatorOf(policy: Policy): Evaluator {
  return evaluators.get(policy) ?? badRequest("expected a policy from `loadPolicy`");
}
