// A user whose roles have been mapped. The usual question, an action on one plain index, is one call of the evaluator.

import * as layout from "../assembly/layout.js";
import { isIn, permitsOn, permitsWithoutIndices } from "./decide/actions.js";
import { answer } from "./decide/decide.js";
import { checkQuestion } from "./decide/question.js";
import { targetsOf } from "./decide/targets.js";
import { refusal } from "./error.js";
import type { Evaluator } from "./evaluator/evaluator.js";
import type { Access, Decision, Question, Subject } from "./types.js";
import { mapRoles } from "./users/mapping.js";
import { RoleSet } from "./users/role-set.js";
import { readUser } from "./users/user.js";
import { isStrings } from "./values.js";

// Module constants, since reading an imported binding costs a load each time.
const INPUT = layout.INPUT;
const DENIED = layout.DENIED;
const ALLOWED = layout.ALLOWED;
const ALLOWED_IF_RENDERED = layout.ALLOWED_IF_RENDERED;
const UNDECIDED = layout.UNDECIDED;

export function subjectOf(evaluator: Evaluator, user: unknown): Subject {
  try {
    const named = readUser(user, evaluator);
    return new MappedSubject(new RoleSet(evaluator, named, mapRoles(evaluator, named)), user);
  } catch (error) {
    return { roles: [], error: refusal(error).error, can: () => false, filter: () => [], decide: () => refusal(error) };
  }
}

export class MappedSubject implements Subject {
  readonly #roleSet: RoleSet;
  readonly #user: unknown;

  constructor(roleSet: RoleSet, user: unknown) {
    this.#roleSet = roleSet;
    this.#user = user;
  }

  /** Undefined for a subject with an error, or one that is not ours. */
  static evaluatorOf(subject: Subject): Evaluator | undefined {
    return #roleSet in subject ? subject.#roleSet.evaluator : undefined;
  }

  static roleSetOf(subject: Subject): RoleSet | undefined {
    return #roleSet in subject ? subject.#roleSet : undefined;
  }

  /** Cluster grants decide such an action, so its being allowed says nothing about an index. */
  static isClusterLevel(subject: Subject, action: string): boolean {
    return #roleSet in subject && isIn(subject.#roleSet.evaluator, action, layout.CLUSTER_ACTIONS);
  }

  get roles(): string[] {
    return this.#roleSet.names.slice();
  }

  can(action: string, index?: string): boolean {
    try {
      const verdict = typeof index === "string" ? this.#verdict(action, index) : UNDECIDED;
      return verdict < ALLOWED_IF_RENDERED ? verdict !== DENIED : this.#canAfter(verdict, action, index);
    } catch {
      return false;
    }
  }

  filter(action: string, indices: readonly string[]): string[] {
    if (!isStrings(indices)) return [];
    const { linkedNames } = this.#roleSet.evaluator;
    const verdicts = this.#verdicts(action, indices);
    return indices.filter((index, i) =>
      verdicts[i] < ALLOWED_IF_RENDERED && !linkedNames?.has(index) ? verdicts[i] !== DENIED : this.can(action, index),
    );
  }

  decide(asked: Question): Decision {
    try {
      const question = checkQuestion(asked, this.#roleSet.evaluator.text, this.#user);
      const { roles } = this;
      if (isUsual(question)) {
        const index = question.indices[0];
        const verdict = this.#verdict(question.action, index);
        if (verdict === DENIED) return { roles, allowed: false, denied: [index] };
        if (verdict === ALLOWED) return { roles, allowed: true, denied: [], access: unrestricted(index) };
      }
      return { roles, ...answer(this.#roleSet, question) };
    } catch (error) {
      return refusal(error);
    }
  }

  #verdict(action: string, index: string): number {
    const roleSet = this.#roleSet;
    const { evaluator } = roleSet;
    if (evaluator.linkedNames?.has(index)) return UNDECIDED;
    // The name goes last, since the other two may use the input.
    return evaluator.wasm.can(roleSet.address(), evaluator.action(action), INPUT, evaluator.write(index));
  }

  #verdicts(action: string, indices: readonly string[]): Uint8Array {
    const roleSet = this.#roleSet;
    const { evaluator } = roleSet;
    const verdicts = new Uint8Array(indices.length).fill(UNDECIDED);
    try {
      for (let done = 0; done < indices.length; ) {
        const [subject, handle] = [roleSet.address(), evaluator.action(action)];
        const count = evaluator.writeJoined(indices, done);
        evaluator.wasm.canEach(subject, handle, count);
        verdicts.set(evaluator.lengths.subarray(0, count), done);
        done += count;
      }
    } catch {
      // One invalid name must not refuse the others, so the rest are asked one by one.
    }
    return verdicts;
  }

  #canAfter(verdict: number, action: string, index: string | undefined): boolean {
    const roleSet = this.#roleSet;
    const { evaluator } = roleSet;
    if (verdict === ALLOWED_IF_RENDERED) {
      evaluator.wasm.restrict(evaluator.action(action), layout.GRANT_PLAIN_ACTIONS);
      roleSet.checkQueries();
      return true;
    }
    evaluator.wasm.resetBudget();
    if (index === undefined) return permitsWithoutIndices([roleSet], { action });
    if (typeof index !== "string" || !permitsOn([roleSet], { action }, targetsOf(evaluator, index))) return false;
    return !roleSet.restrictionsMayFail || this.decide({ action, indices: [index] }).allowed === true;
  }
}

/**
 * The same as `{ [index]: {} }`, but three times as fast. V8 would make a hidden class for each new index name, and an
 * object without a prototype starts as a hash table instead.
 */
function unrestricted(index: string): Record<string, Access> {
  const access: Record<string, Access> = Object.create(null);
  access[index] = {};
  return Object.setPrototypeOf(access, Object.prototype);
}

function isUsual(question: Question): question is { action: string; indices: [string] } {
  const { indices, fields, types, remote, limited_by } = question;
  return indices?.length === 1 && !fields && !types && remote === undefined && !limited_by;
}
