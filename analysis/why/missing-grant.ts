// Works out the narrowest grant that lets a refused request through, with the checks that would follow it.

import type { Policy } from "../../bindings/index.js";
import { type Model, matches } from "../../compiler/internal.js";
import { adviceFor } from "../actions/advice.js";
import { conditionalActionsOf } from "../actions/follow-ups.js";
import { allows, isClusterAction, questionsOf, type RefusedRequest, sampleName } from "./refused-request.js";

export interface MissingGrant {
  readonly cluster: readonly string[];
  readonly names: readonly string[];
  readonly privileges: readonly string[];
  readonly runAs?: string;
  readonly remote?: string;
  /** Whether `names` include indices that only `allow_restricted_indices` reaches. */
  readonly isRestricted: boolean;
  /** The refused indices, as plain names. */
  readonly indices: readonly string[];
  readonly followUps: readonly string[];
  /** Actions that a new index or a new field would need as well. */
  readonly conditional: readonly string[];
}

const INDEX = "indices:data/write/index";
const SHARD_BULK = "indices:data/write/bulk[s]";
const AUTO_CREATE = "indices:admin/auto_create";
/** A day or a month at the end of a name, with a rollover's number if there is one. */
const DATE_SUFFIX = /(?<=[-_.])20\d\d(?:[-_.]\d\d){1,2}(?:-\d{6})?$/;

export function missingGrant(request: RefusedRequest, model: Model, policy: Policy): MissingGrant {
  const { user, runAs, remote } = request;
  if (runAs !== undefined) {
    return {
      cluster: [],
      names: [],
      privileges: [],
      runAs,
      isRestricted: false,
      indices: [],
      followUps: [],
      conditional: [],
    };
  }
  const isGranted = (actions: readonly string[], indices: readonly string[]): boolean =>
    allows(policy, user, questionsOf({ ...request, actions, indices }, model, policy));

  const indexActions = request.actions.filter((action) => !isClusterAction(model, action));
  const denied = request.indices.filter((name) => !isGranted(indexActions, [name]));
  // After a cluster action, or where one role must grant all, no single index is to blame.
  const refused = denied.length > 0 ? denied : request.indices;
  const implied = impliedActions(request, model).filter((action) => !isGranted([action], refused));
  const advice = adviceFor(model, [...request.actions, ...implied], {
    index: refused[0],
    isGranted: (action) => isGranted([action], refused),
  });

  const indices = advice.index.length > 0 ? refused : [];
  return {
    cluster: advice.cluster,
    names: [...new Set(indices.map(patternFor))],
    privileges: advice.index,
    remote,
    isRestricted: indices.some((name) => !name.includes("*") && matches(model.switches.restrictedNames, name)),
    indices: indices.map(sampleName),
    followUps: [...new Set([...implied, ...advice.followUps])],
    conditional: advice.conditional,
  };
}

/** The writes that the response shows the request to be, and what writing to a new index takes. */
function impliedActions({ actions, bulkOperations }: RefusedRequest, { dialect }: Model): string[] {
  const isNewIndex =
    actions.includes(AUTO_CREATE) || (actions.includes("indices:admin/create") && bulkOperations.length > 0);
  if (!isNewIndex && !actions.includes(SHARD_BULK)) return [];

  const actionOf = (operation: string): string => {
    if (operation === "update" || operation === "delete") return `indices:data/write/${operation}`;
    return dialect === "elasticsearch" ? `${INDEX}:op_type/${operation}` : INDEX;
  };
  const writes = bulkOperations.map(actionOf);
  if (!isNewIndex) return writes;
  const forNewIndex = conditionalActionsOf([INDEX], dialect).filter((action) => !actions.includes(action));
  return [...(writes.length > 0 ? writes : [INDEX]), SHARD_BULK, ...forNewIndex];
}

/** A grant on one day's index would fail again tomorrow. The pattern keeps `20`, so that it matches only dates. */
function patternFor(name: string): string {
  return name.replace(/::(?:data|failures)$/, "").replace(DATE_SUFFIX, "20*");
}
