// Decides one logged check under a policy, or says why the log cannot tell.

import { type Decision, RolecastError } from "../../bindings/index.js";
import { matches } from "../../compiler/internal.js";
import { BULK_SHARD, hasUnloggedItems, ITEM_ACTIONS } from "../audit-log/events.js";
import type { LoggedCheck } from "../audit-log/types.js";
import { isPlainName, isRemoteName } from "./known-indices.js";
import type { UndecidedReason } from "./reasons.js";
import type { Requirement } from "./requirements.js";
import type { Traffic } from "./traffic.js";
import { type Caller, isGranted } from "./traffic-policy.js";
import { wildcardSyntax } from "./wildcards.js";

export interface Outcome {
  readonly result: "allowed" | "refused" | "narrowed" | "undecided";
  readonly reason?: UndecidedReason;
  readonly refusedIndices?: readonly string[];
  readonly missingActions?: readonly string[];
}

const ALLOWED: Outcome = { result: "allowed" };
const REFUSED: Outcome = { result: "refused" };

export const CHANGE_ALIASES = "indices:admin/aliases";
const UPDATE = "indices:data/write/update";
/** Users may do these to themselves, or to their own API keys, without the full privilege. */
const CHANGE_PASSWORD = "cluster:admin/xpack/security/user/change_password";
export const API_KEY_ACTION = /^cluster:admin\/xpack\/security\/api_key\//;

export class Judge {
  readonly #traffic: Traffic;
  #refusedItems: Set<string> | undefined;

  constructor(traffic: Traffic) {
    this.#traffic = traffic;
  }

  outcomeOf(check: LoggedCheck): Outcome {
    if (check.usesApiKey) return undecided("api-key");
    const caller = this.#traffic.policy.callerOf(check);
    const outcome = this.#decide(check, caller);
    // Further roles can only add to what a user may do, unless a role has exclusions.
    if (!caller.isKnown && (outcome.result !== "allowed" || this.#hasExclusions())) return undecided("unknown-roles");
    const isBlocked = outcome.result === "allowed" && !check.isGranted && this.#sharesShardWithRefusedItem(check);
    return isBlocked ? undecided("other-bulk-item") : outcome;
  }

  #decide(check: LoggedCheck, caller: Caller): Outcome {
    try {
      const outcome = this.#meet(check, caller, this.#traffic.requirements.of(check));
      const isRemote = outcome.result === "allowed" && check.runAs === undefined && check.indices.some(isRemoteName);
      return isRemote ? undecided("remote-cluster") : outcome;
    } catch (error) {
      if (error instanceof RolecastError) return undecided("error");
      throw error;
    }
  }

  #meet(check: LoggedCheck, caller: Caller, requirement: Requirement): Outcome {
    const { subject } = caller;
    const { actions, names } = requirement;
    switch (requirement.kind) {
      case "run-as":
        return checked(subject.decide({ run_as: names[0] })).allowed ? ALLOWED : REFUSED;
      case "cluster":
        return this.#onCluster(check, caller);
      case "all-indices":
        return checked(subject.decide({ action: check.action })).allowed ? ALLOWED : REFUSED;
      case "any-index":
        return this.#onAnyIndex(check, caller);
      case "not-logged":
        return this.#onUnloggedIndices(check, caller, actions);
      case "one-of":
        return onOneOf(check, caller, names);
      case "named":
        return names.length === 0 ? ALLOWED : this.#onNames(check, caller, requirement);
    }
  }

  #onCluster({ action, isGranted: wasGranted }: LoggedCheck, caller: Caller): Outcome {
    const { switches } = this.#traffic.policy.model;
    // No policy refuses an open action, so the server had another reason, which still holds.
    if (matches(switches.openActions, action)) return wasGranted ? ALLOWED : REFUSED;
    const grants = caller.roles.flatMap(({ cluster }) => cluster);
    const isConditional = grants.some(({ condition, privilege }) =>
      condition?.kind === "own" ? API_KEY_ACTION.test(action) : condition && matches(privilege.actions, action),
    );
    const isAllowed = checked(caller.subject.decide({ action })).allowed === true;
    if (isAllowed !== wasGranted && (isConditional || action === CHANGE_PASSWORD))
      return undecided("depends-on-request");
    return isAllowed ? ALLOWED : REFUSED;
  }

  #onUnloggedIndices(check: LoggedCheck, caller: Caller, actions: readonly string[]): Outcome {
    const { policy } = this.#traffic;
    if (!actions.every((action) => policy.hasSomewhere(caller, action))) return REFUSED;
    const possible = [...actions, ...(hasUnloggedItems(check) ? ITEM_ACTIONS.values() : [])];
    return possible.every((action) => policy.hasEverywhere(caller, action)) ? ALLOWED : undecided("indices-not-logged");
  }

  #onAnyIndex(check: LoggedCheck, caller: Caller): Outcome {
    const { policy } = this.#traffic;
    if (!policy.hasSomewhere(caller, check.action)) {
      return check.indices.some(isRemoteName) ? undecided("remote-cluster") : REFUSED;
    }
    // A wildcard that matches nothing is also logged as refused, if the request has `allow_no_indices=false`.
    const isByActionOnly = matches(policy.model.switches.compositeActions, check.action);
    return check.isGranted || isByActionOnly ? ALLOWED : undecided("depends-on-request");
  }

  #onNames(check: LoggedCheck, caller: Caller, { actions, names }: Requirement): Outcome {
    const { policy } = this.#traffic;
    const isOrdinary = names.length === 1 && check.action !== CHANGE_ALIASES && !actions.includes(UPDATE);
    // Most checks end here, and `can` is much cheaper than a whole decision.
    if (isOrdinary && actions.every((action) => caller.subject.can(action, names[0]))) return ALLOWED;

    const decisions = actions.map((action) => checked(caller.subject.decide({ action, indices: names })));
    const refusals = decisions.filter((decision) => !isGranted(decision));
    if (refusals.length === 0) {
      if (check.format === "elasticsearch" && check.action === CHANGE_ALIASES) {
        return policy.hasEverywhere(caller, CHANGE_ALIASES) ? ALLOWED : undecided("alias-not-logged");
      }
      const isRestricted = decisions.some(({ access = {} }) =>
        Object.values(access).some(({ queries, restricts_fields }) => queries || restricts_fields),
      );
      return isRestricted && actions.includes(UPDATE) ? undecided("restricted-update") : ALLOWED;
    }

    const { checkedAs } = policy.model.switches;
    const missing = actions.filter((_, position) => !isGranted(decisions[position]));
    const refusedIndices = [...new Set(refusals.flatMap(({ denied = [] }) => denied))];
    const consequence =
      check.format === "elasticsearch"
        ? this.#elasticsearchConsequence(check, caller, refusedIndices)
        : this.#openSearchConsequence(check, caller, names, refusedIndices);
    const missingActions = missing.flatMap((action) => (Object.hasOwn(checkedAs, action) ? checkedAs[action] : action));
    return { ...consequence, refusedIndices, missingActions };
  }

  /** Elasticsearch refuses a request that names a forbidden index, but drops one that a wildcard reaches. */
  #elasticsearchConsequence(check: LoggedCheck, caller: Caller, refused: readonly string[]): Outcome {
    const { url, indices, action, isGranted: wasGranted } = check;
    if (!wasGranted || !this.#traffic.policy.hasSomewhere(caller, action)) return REFUSED;
    if (url !== undefined) {
      if (!url.ignoresUnavailable && refused.some((name) => url.terms.includes(name))) return REFUSED;
      const terms = url.terms.map(wildcardSyntax);
      if (refused.every((name) => terms.some((term) => matches(term, name)))) return { result: "narrowed" };
    }
    // A request on one index is either refused or left with nothing to run on.
    return indices.length === 1 || action === CHANGE_ALIASES ? REFUSED : undecided("refused-or-narrowed");
  }

  #openSearchConsequence(
    check: LoggedCheck,
    caller: Caller,
    names: readonly string[],
    refused: readonly string[],
  ): Outcome {
    const { expressions, narrowedActions } = this.#traffic.policy.model.switches;
    const isSomethingLeft = refused.length < names.length || expressions === "narrow-all-to-empty";
    if (isSomethingLeft && matches(narrowedActions, check.action)) {
      return check.isGranted ? undecided("may-be-narrowed") : ALLOWED;
    }
    if (!check.isGranted) return REFUSED;
    if (caller.roles.some(({ indices }) => indices.some(({ types }) => types))) return undecided("depends-on-request");
    return this.#hasUnknownAliases(check) ? undecided("unknown-alias") : REFUSED;
  }

  #hasUnknownAliases({ indices, resolved }: LoggedCheck): boolean {
    const { entries } = this.#traffic.indices.catalog;
    const hasUnknownName = indices.some((name) => isPlainName(name) && !entries.has(name));
    return hasUnknownName && resolved.some((name) => !indices.includes(name));
  }

  /** OpenSearch logs all items on a shard as refused if one of them is. */
  #sharesShardWithRefusedItem(check: LoggedCheck): boolean {
    if (check.format !== "opensearch" || check.itemAction === undefined) return false;
    const { log, policy } = this.#traffic;
    const shardOf = ({ user, indices }: LoggedCheck): string => JSON.stringify([user, indices]);
    this.#refusedItems ??= new Set(
      log.checks
        .filter((other) => !other.isGranted && other.itemAction !== undefined)
        .filter((other) => this.#decide(other, policy.callerOf(other)).result !== "allowed")
        .map(shardOf),
    );
    return this.#refusedItems.has(shardOf(check));
  }

  #hasExclusions(): boolean {
    const { roles } = this.#traffic.policy.model;
    return roles.some((role) => role.clusterExclusions.length + role.indexExclusions.length > 0);
  }
}

function onOneOf({ action }: LoggedCheck, { subject }: Caller, names: readonly string[]): Outcome {
  // A write that is refused is reported by itself, and no longer leads to a mapping update.
  const writable = subject.filter(BULK_SHARD, names);
  const candidates = writable.length > 0 ? writable : names;
  const allowed = subject.filter(action, candidates);
  if (allowed.length === candidates.length) return ALLOWED;
  return allowed.length === 0 ? REFUSED : undecided("indices-not-logged");
}

function undecided(reason: UndecidedReason): Outcome {
  return { result: "undecided", reason };
}

function checked(decision: Decision): Decision {
  if (decision.error && !isGranted(decision)) throw new RolecastError("bad-request", decision.error.message);
  return decision;
}
