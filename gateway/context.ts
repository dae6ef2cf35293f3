// Puts the questions of one request to the policy, each once, and keeps them for the audit.

import type { Decision, Policy, Subject, User } from "../bindings/index.js";
import { type Catalog, catalogOf, textOf } from "../bindings/internal.js";
import type { ActionQuestion, Target } from "./operations/operation.js";
import { denialReason } from "./refusals/reasons.js";
import { denial, type Refusal, unsupported } from "./refusals/refusal.js";
import type { CoreOptions } from "./types.js";

const PLAIN_NAME = /^[a-z\d][\w.-]*$/;

export class Context {
  readonly policy: Policy;
  readonly user: User;
  readonly subject: Subject;
  readonly catalog: Catalog | undefined;
  /** Whether an alias is checked by the indices that it holds, and not by its own name. */
  readonly isByMembers: boolean;
  readonly mappings: CoreOptions["mappings"];
  /** The names that the guard must look up in the cluster before it forwards the request. */
  readonly unconfirmed: Target[] = [];
  readonly #asked: { question: ActionQuestion; decision: Decision }[] = [];
  #byKey: Map<string, Decision> | undefined;

  constructor(policy: Policy, user: User, mappings?: CoreOptions["mappings"]) {
    this.mappings = mappings;
    this.policy = policy;
    this.user = user;
    this.subject = policy.subject(user);
    this.catalog = catalogOf(policy);
    this.isByMembers = textOf(policy).aliases !== "by-name";
  }

  get decisions(): { question: ActionQuestion; decision: Decision }[] {
    return [...this.#asked];
  }

  /** Throws a denial, or says that the question has no answer. */
  demand(question: ActionQuestion): Decision {
    const decision = this.#decide(question);
    if (decision.error) unsupported(`what it cannot check: ${decision.error.message}`);
    if (decision.allowed !== true) throw this.#denialOf(question, decision);
    return decision;
  }

  #denialOf(question: ActionQuestion, decision: Decision): Refusal {
    const { action, indices } = question;
    const denied = indices ? decision.denied : decision.indices?.filter((name) => !this.subject.can(action, name));
    return denial(denialReason(this.policy.dialect, this.user, this.subject.roles, question, denied ?? []));
  }

  #decide(question: ActionQuestion): Decision {
    // Most requests ask a single question, which needs no key to be told from the others.
    const key = this.#asked.length > 0 ? JSON.stringify(question) : undefined;
    if (key !== undefined) {
      this.#byKey ??= new Map([[JSON.stringify(this.#asked[0].question), this.#asked[0].decision]]);
      const known = this.#byKey.get(key);
      if (known) return known;
    }

    const { indices, expression } = question;
    if (this.isByMembers && !this.catalog && (indices ?? expression) !== undefined) {
      unsupported("a request on an index while the policy has no catalog");
    }
    const decision = this.#grantOfOneIndex(question) ?? this.subject.decide(question);
    this.#asked.push({ question, decision });
    if (key !== undefined) this.#byKey?.set(key, decision);
    return decision;
  }

  /** An expression that is the name of one index needs no resolving. Only a refusal depends on its options. */
  #grantOfOneIndex({ action, expression: name, types }: ActionQuestion): Decision | undefined {
    if (name === undefined || types || !PLAIN_NAME.test(name)) return undefined;
    if (this.catalog && this.catalog.entries.get(name)?.kind !== "index") return undefined;
    const indices = [name];
    const { roles, allowed, access } = this.subject.decide({ action, indices });
    return allowed ? { roles, allowed, access, indices } : undefined;
  }
}
