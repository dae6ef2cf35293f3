// Explains refusals one after another. Each is judged by the policy as given, and each fix builds on those before it.

import type { User } from "../../bindings/index.js";
import { catalogOf } from "../../bindings/internal.js";
import { matches, type Role } from "../../compiler/internal.js";
import { Explainer } from "../explain/explainer.js";
import { loadModel } from "../model/probe.js";
import { quoteList } from "../words.js";
import type { PolicyVersion } from "./changed-policy.js";
import { findFix } from "./fix.js";
import type { RefusalMessage } from "./messages.js";
import { missingGrant } from "./missing-grant.js";
import {
  ANOTHER_POLICY,
  API_KEY,
  IMPERSONATION,
  MAPPING_MISTAKE,
  NO_GRANT_HELPS,
  OWNER_IS_ALLOWED,
  PROTECTED_INDEX,
  WRITE_THROUGH_ALIAS,
} from "./notes.js";
import { isAboutMetadata, obstacleTo } from "./obstacles.js";
import {
  allows,
  isClusterAction,
  questionsOf,
  type RefusedRequest,
  refusedRequest,
  refusedUser,
} from "./refused-request.js";
import type { ExplainedRefusal } from "./types.js";

type Outcome = Pick<ExplainedRefusal, "verdict" | "notes" | "fix">;

/** The near misses that are more likely to be slips than decisions. */
const MAPPING_MISTAKES = ["case-differs", "disabled-mapping", "group-is-not-a-role", "undefined-role"];

const NAME_THE_INDEX = "give the index of the request in the `indices` option";

export class Investigation {
  readonly #original: PolicyVersion;
  readonly #explainer: Explainer;
  readonly #catalog: unknown;
  readonly #user: User;
  readonly #indices: readonly string[];
  #fixed: PolicyVersion;

  /** `user` and `indices` supply what a message lacks. */
  constructor(policy: PolicyVersion, catalog: unknown, user: User, indices: readonly string[]) {
    this.#original = policy;
    this.#fixed = policy;
    this.#explainer = new Explainer(policy.model, catalog);
    this.#catalog = catalog;
    this.#user = user;
    this.#indices = indices;
  }

  explain(message: RefusalMessage): ExplainedRefusal {
    const { policy, model } = this.#explainer;
    const { user, notes } = refusedUser(message, this.#user, policy);
    const refused = refusedRequest(message, user, this.#indices);
    if (message.apiKey !== undefined) notes.push(API_KEY);

    const isImpersonation = message.server === "opensearch" && message.runAs !== undefined;
    const questions = isImpersonation ? [] : questionsOf(refused, model, policy);
    const request = { user, ...(questions.find((question) => !allows(policy, user, [question])) ?? questions[0]) };
    const explanation = this.#explainer.explain(request);
    const { error, roles = [], denied } = explanation.decision;

    let outcome: Outcome;
    if (error && !denied) outcome = { verdict: "unknown", notes: [{ code: error.code, message: error.message }] };
    else if (isImpersonation) outcome = { verdict: "refused", notes: [IMPERSONATION] };
    else outcome = this.#judge(refused, message, roles);
    if (explanation.misses.some(({ code }) => MAPPING_MISTAKES.includes(code))) {
      outcome.fix?.warnings.unshift(MAPPING_MISTAKE);
    }
    return { message: message.text, request, explanation, ...outcome, notes: [...outcome.notes, ...notes] };
  }

  changedFiles(): Record<string, string | Uint8Array> {
    const entries = Object.entries(this.#fixed.files);
    return Object.fromEntries(entries.filter(([name, content]) => content !== this.#original.files[name]));
  }

  #judge(request: RefusedRequest, message: RefusalMessage, heldRoles: readonly string[]): Outcome {
    const { policy, model } = this.#explainer;
    if (request.actions.length === 0) return { verdict: "refused", notes: [PROTECTED_INDEX] };
    if (!allows(policy, request.user, questionsOf(request, model, policy)))
      return this.#propose(request, message, heldRoles);

    const indexActions = request.actions.filter((action) => !isClusterAction(model, action));
    const isComplete = request.runAs !== undefined || request.indices.length > 0 || indexActions.length === 0;
    if (isComplete) return this.#whereAllowed(request, message);

    const roles = model.roles.filter(({ name }) => heldRoles.includes(name));
    const ungranted = indexActions.filter((action) => !roles.some((role) => grantsSomewhere(role, action)));
    if (ungranted.length === 0) {
      const text = "the message names no index, and the user may do this on some indices";
      return { verdict: "unknown", notes: [{ code: "needs-index", message: text, help: NAME_THE_INDEX }] };
    }
    const cause = {
      code: "no-index-grant",
      message: `no role of the user grants ${quoteList(ungranted)} on any index`,
    };
    // Elasticsearch narrows a listing to what is permitted, so the indices that the user has already are enough.
    const own = message.server === "elasticsearch" && ungranted.every(isAboutMetadata) ? patternsOf(roles) : [];
    if (own.length === 0)
      return {
        verdict: "refused",
        notes: [
          cause,
          {
            code: "needs-index",
            message: "a fix needs the index, which the message does not name",
            help: NAME_THE_INDEX,
          },
        ],
      };
    const outcome = this.#propose({ ...request, indices: own }, message, heldRoles);
    return {
      ...outcome,
      notes: [{ ...cause, help: "the fix is for the indices that the user has already" }, ...outcome.notes],
    };
  }

  #whereAllowed(request: RefusedRequest, message: RefusalMessage): Outcome {
    const { policy, model } = this.#explainer;
    if (message.apiKey !== undefined) return { verdict: "allowed", notes: [OWNER_IS_ALLOWED] };
    if (message.server === "elasticsearch" || request.bulkOperations.length === 0) {
      return { verdict: "allowed", notes: [ANOTHER_POLICY] };
    }
    // A bulk response names the index that an item was for, even if the request named an alias.
    const isRefused = (name: string): boolean =>
      !allows(policy, request.user, questionsOf({ ...request, indices: [name] }, model, policy));
    const parents = request.indices.flatMap((name) => catalogOf(policy)?.entries.get(name)?.parents ?? []);
    const aliases = parents.map(({ name }) => name).filter(isRefused);
    if (this.#indices.length > 0 || aliases.length === 0)
      return { verdict: "allowed", notes: [ANOTHER_POLICY, WRITE_THROUGH_ALIAS] };
    const text = `the index itself is allowed, but a request that named the alias ${quoteList(aliases)} would be refused`;
    return {
      verdict: "unknown",
      notes: [{ code: "needs-index", message: text, help: NAME_THE_INDEX }, WRITE_THROUGH_ALIAS],
    };
  }

  #propose(request: RefusedRequest, message: RefusalMessage, heldRoles: readonly string[]): Outcome {
    const { model } = this.#fixed;
    const obstacle = obstacleTo(request, message, heldRoles, model);
    if (obstacle) return { verdict: "refused", notes: [obstacle] };

    const policy = this.#fixed === this.#original ? this.#explainer.policy : loadModel(model, this.#catalog);
    if (allows(policy, request.user, questionsOf(request, model, policy))) {
      return {
        verdict: "refused",
        notes: [{ code: "fixed-above", message: "an earlier fix allows this request too" }],
      };
    }
    const grant = missingGrant(request, model, policy);
    const held = policy.subject(request.user).roles;
    const proved = findFix({
      policy: this.#fixed,
      loaded: policy,
      catalog: this.#catalog,
      request,
      heldRoles: held,
      grant,
    });
    if (proved === undefined) return { verdict: "refused", notes: [NO_GRANT_HELPS] };
    if (proved.fix.notEditable === undefined) this.#fixed = proved.policy;
    return { verdict: "refused", notes: [], fix: proved.fix };
  }
}

function grantsSomewhere({ indices }: Role, action: string): boolean {
  return indices.some(({ privileges }) => privileges.some(({ actions }) => matches(actions, action)));
}

/** Only names and wildcards, which mean the same in a request as in a role. */
function patternsOf(roles: readonly Role[]): string[] {
  const entries = roles.flatMap(({ indices }) => indices).filter(({ clusters }) => clusters === undefined);
  const texts = entries.flatMap(({ names }) => names.map(({ text }) => text));
  return [...new Set(texts.filter((text) => /^[\w.*][\w.*-]*$/.test(text)))];
}
