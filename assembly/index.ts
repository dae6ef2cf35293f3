// The evaluator's exports. One instance holds one policy. Only numbers cross: texts go through the input area.

import { verify } from "./bytecode/verify";
import { prepareActions } from "./decide/actions";
import { prepareRestrictions } from "./decide/restrictions";
import { allocate, BYTECODE, growTo } from "./runtime/memory";
import { prepareMappings } from "./state/mappings";
import { prepareMatches } from "./state/matching-grants";
import { prepareScratch, transfer } from "./state/scratch";
import { prepareSubjects, RING_BYTES } from "./users/subject-ring";

export { classify, isIn } from "./decide/actions";
export { hasClusterExclusion, mayRunAs, permitsOnCluster, tenantAccess } from "./decide/cluster";
export { can, canEach, permits } from "./decide/indices";
export { matchName } from "./decide/match-name";
export { fieldAccess, listMergeGroups, listQueries, loseRestrictions, restrict } from "./decide/restrictions";
export { hasApplicationPrivilege } from "./privileges/applications";
export {
  hasClusterPrivilege,
  isRestrictedName,
  matchesHaveActions,
  matchGrantsOnAll,
} from "./privileges/has-privileges";
export { termOf } from "./privileges/pattern-terms";
export { clearTerms, isEmpty, reserveTerms, term } from "./privileges/terms";
export { resetBudget } from "./runtime/budget";
export { measureTexts } from "./runtime/lengths";
export { finishUser } from "./state/mappings";
export { clearMatches, matchEveryGrant } from "./state/matching-grants";
export { parts, useSubject } from "./state/subject";
export { register, setVariable } from "./users/subject-ring";
export { beginUser, matchScalar, matchTexts, matchTextsAt } from "./users/user-values";

/** Returns the address to copy the bytecode to. It also makes room for the tables that such a policy usually needs. */
export function reserve(length: u32): u32 {
  growTo(<u64>BYTECODE + length + (length >> 3) + RING_BYTES);
  return allocate(length, 1);
}

/** Verifies the bytecode and makes the tables that it needs. Returns the address of the transfer buffer. */
export function load(length: u32): u32 {
  verify(length);
  prepareScratch();
  prepareActions();
  prepareMappings();
  prepareMatches();
  prepareRestrictions();
  prepareSubjects();
  return transfer;
}
