// Finds out whether a subject's roles allow everything, including actions and indices that do not exist yet.

import * as layout from "../../assembly/layout.js";
import { MappedSubject } from "../subject.js";
import type { Subject } from "../types.js";
import { matchTargets, mergeGroupsOn, permitsWithoutIndices } from "./actions.js";

/** No real action has this character, so only a wildcard matches these. */
const ANY_CLUSTER_ACTION = "cluster:\uE000";
const ANY_INDEX_ACTION = "indices:\uE000";

const RESTRICTIONS = layout.FLAG_QUERY | layout.FLAGS_OF_FIELDS;

/**
 * Whether the roles grant every action on the cluster and on `*`, exclude nothing, and restrict no document or field.
 * `knownActions` are asked as well, since some that start with `indices:` are granted on the cluster.
 */
export function allowsEverything(subject: Subject, knownActions: readonly string[]): boolean {
  const roleSet = MappedSubject.roleSetOf(subject);
  if (!roleSet || !subject.can(ANY_CLUSTER_ACTION)) return false;
  const { evaluator } = roleSet;
  const { wasm } = evaluator;
  const isGranted = (action: string): boolean =>
    !MappedSubject.isClusterLevel(subject, action) || permitsWithoutIndices([roleSet], { action });
  if (!knownActions.every(isGranted)) return false;

  // An exclusion may name a plugin's action that is not known here.
  roleSet.use();
  if (wasm.hasClusterExclusion()) return false;
  // The server's own protection of its indices holds for the gateway's login too.
  const exclusions = mergeGroupsOn(roleSet, undefined, layout.KIND_INDEX_EXCLUSION);
  if (exclusions.some((group) => group !== layout.PROTECTED_EXCLUSION)) return false;
  // Only in Elasticsearch does an unrestricted grant always outweigh the restrictions of the others.
  const countsEveryRestriction = evaluator.text.dialect !== "elasticsearch";
  if (countsEveryRestriction && mergeGroupsOn(roleSet, undefined, RESTRICTIONS).length > 0) return false;

  matchTargets(roleSet, []);
  wasm.matchEveryGrant(true);
  const action = evaluator.action(ANY_INDEX_ACTION);
  if (!wasm.permits(action, layout.GRANT_ACTIONS, evaluator.write("*"))) return false;
  return (wasm.restrict(action, layout.GRANT_ACTIONS) & RESTRICTIONS) === 0;
}
