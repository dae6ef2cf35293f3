// A user whose roles have been mapped. The usual question, an action on one plain index, is one call of the evaluator.

import * as layout from "../assembly/layout.js";
import { isIn, permitsOn, permitsWithoutIndices } from "./decide/actions.js";
import { answer } from "./decide/decide.js";
import { checkQuestion } from "./decide/question.js";
import { targetsOf } from "./decide/targets.js";
import { refusal } from "./error.js";
import type { Evaluator } from "./evaluator/evaluator.js";
import type { Decision, Question, Subject } from "./types.js";
import { mapRoles } from "./users/mapping.js";
import { Holder } from "./users/role-set.js";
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
    return new MappedSubject(new Holder(evaluator, named, mapRoles(evaluator, named)), user);
  } catch (fault) {
    return { roles: [], can: () => false, filter: () => [], decide: () => refusal(fault) };
  }
}

export class MappedSubject implements Subject {
  readonly #holder: Holder;
  readonly #user: unknown;

  constructor(holder: Holder, user: unknown) {
    this.#holder = holder;
    this.#user = user;
  }

  /** Cluster grants decide such an action, so its being allowed says nothing about an index. */
  static isClusterLevel(subject: Subject, action: string): boolean {
    return #holder in subject && isIn(subject.#holder.evaluator, action, layout.CLUSTER_ACTIONS);
  }

  get roles(): string[] {
    return this.#holder.names.slice();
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
    const { linkedNames } = this.#holder.evaluator;
    const verdicts = this.#verdicts(action, indices);
    return indices.filter((index, i) =>
      verdicts[i] < ALLOWED_IF_RENDERED && !linkedNames?.has(index) ? verdicts[i] !== DENIED : this.can(action, index),
    );
  }

  decide(asked: Question): Decision {
    try {
      const question = checkQuestion(asked, this.#holder.evaluator.text, this.#user);
      const { roles } = this;
      if (isUsual(question)) {
        const index = question.indices[0];
        const verdict = this.#verdict(question.action, index);
        if (verdict === DENIED) return { roles, allowed: false, denied: [index] };
        if (verdict === ALLOWED) return { roles, allowed: true, denied: [], access: { [index]: {} } };
      }
      return { roles, ...answer(this.#holder, question) };
    } catch (fault) {
      return refusal(fault);
    }
  }

  #verdict(action: string, index: string): number {
    const holder = this.#holder;
    const { evaluator } = holder;
    if (evaluator.linkedNames?.has(index)) return UNDECIDED;
    // The name goes last, since the other two may use the input.
    return evaluator.wasm.can(holder.address(), evaluator.action(action), INPUT, evaluator.write(index));
  }

  #verdicts(action: string, indices: readonly string[]): Uint8Array {
    const holder = this.#holder;
    const { evaluator } = holder;
    const verdicts = new Uint8Array(indices.length).fill(UNDECIDED);
    try {
      for (let done = 0; done < indices.length; ) {
        const [subject, handle] = [holder.address(), evaluator.action(action)];
        const count = evaluator.writeJoined(indices, done);
        evaluator.wasm.canEach(subject, handle, count);
        verdicts.set(evaluator.lengths.subarray(0, count), done);
        done += count;
      }
    } catch {
      // One faulty name must not refuse the others, so the rest are asked one by one.
    }
    return verdicts;
  }

  #canAfter(verdict: number, action: string, index: string | undefined): boolean {
    const holder = this.#holder;
    const { evaluator } = holder;
    if (verdict === ALLOWED_IF_RENDERED) {
      evaluator.wasm.restrict(evaluator.action(action), layout.GRANT_PLAIN_ACTIONS);
      holder.checkQueries();
      return true;
    }
    evaluator.wasm.resetBudget();
    if (index === undefined) return permitsWithoutIndices([holder], { action });
    if (typeof index !== "string" || !permitsOn([holder], { action }, targetsOf(evaluator, index))) return false;
    return !holder.restrictionsMayFail || this.decide({ action, indices: [index] }).allowed === true;
  }
}

function isUsual(question: Question): question is { action: string; indices: [string] } {
  const { indices, fields, types, remote, limited_by } = question;
  return indices?.length === 1 && !fields && !types && remote === undefined && !limited_by;
}
