// Questions about the indices that a name may come to stand for, which the catalog cannot list yet.

import * as layout from "../../assembly/layout.js";
import { mergeGroupsOn, permitsOn } from "../decide/actions.js";
import { MappedSubject } from "../subject.js";
import type { Subject } from "../types.js";

/** Whether any of the subject's roles restricts documents or fields, on any index. */
export function hasRestrictions(subject: Subject): boolean {
  const roleSet = MappedSubject.roleSetOf(subject);
  if (!roleSet) return true;
  roleSet.evaluator.wasm.resetBudget();
  return mergeGroupsOn(roleSet, undefined, layout.FLAG_QUERY | layout.FLAGS_OF_FIELDS).length > 0;
}

/** Whether a grant matches an alias's own name, and so covers any index that the alias may hold. */
export function grantsOwnName(subject: Subject, action: string, alias: string): boolean {
  const roleSet = MappedSubject.roleSetOf(subject);
  if (!roleSet) return false;
  roleSet.evaluator.wasm.resetBudget();
  // A role's exclusion could match the new index. The server itself protects its own indices.
  const exclusions = mergeGroupsOn(roleSet, undefined, layout.KIND_INDEX_EXCLUSION);
  if (exclusions.some((group) => group !== layout.PROTECTED_EXCLUSION)) return false;
  const target = { names: [alias], actionsField: layout.GRANT_ACTIONS, indices: [], filters: 0 };
  return permitsOn([roleSet], { action }, [target]);
}
