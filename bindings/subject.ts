// A user whose roles have been mapped. The usual question, an action on one plain index, is one call of the evaluator.

import * as layout from "../assembly/layout.js";
import { answer } from "./decide.js";
import { refusal } from "./error.js";
import type { Evaluator } from "./evaluator.js";
import { Holder } from "./holder.js";
import { mapRoles } from "./mapping.js";
import { checkQuestion, checkUser } from "./request.js";
import type { Decision, Question, Subject } from "./types.js";

const { ALLOWED, ALLOWED_IF_RENDERED, DENIED, UNDECIDED } = layout;

export function subjectOf(evaluator: Evaluator, user: unknown): Subject {
  try {
    const named = checkUser(user, evaluator.text);
    return new MappedSubject(new Holder(evaluator, named, mapRoles(evaluator, named)), user);
  } catch (fault) {
    return { roles: [], can: () => false, decide: () => refusal(fault) };
  }
}

class MappedSubject implements Subject {
  readonly #holder: Holder;
  readonly #user: unknown;

  constructor(holder: Holder, user: unknown) {
    this.#holder = holder;
    this.#user = user;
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
    if (evaluator.catalog?.related.has(index)) return UNDECIDED;
    // The name goes last, since the other two may use the input.
    return evaluator.wasm.can(holder.address(), evaluator.action(action), evaluator.write(index));
  }

  #canAfter(verdict: number, action: string, index: string | undefined): boolean {
    const holder = this.#holder;
    if (verdict === UNDECIDED)
      return this.decide({ action, indices: index === undefined ? index : [index] }).allowed === true;
    holder.evaluator.wasm.restrict(holder.evaluator.action(action), layout.GRANT_PLAIN_ACTIONS);
    holder.checkQueries();
    return true;
  }
}

function isUsual(question: Question): question is { action: string; indices: [string] } {
  const { indices, fields, types, remote, limited_by } = question;
  return indices?.length === 1 && !fields && !types && remote === undefined && !limited_by;
}
