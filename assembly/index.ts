// The evaluator's exports. One instance holds one policy. Only numbers cross: texts go through the input area.

import { verify } from "./bytecode/verify";
import { prepareActions } from "./decide/actions";
import { prepareRestrictions } from "./decide/restrictions";
import { allocate } from "./runtime/memory";
import { prepareMappings } from "./state/mappings";
import { prepareCover } from "./state/matching-grants";
import { exchange, prepareScratch } from "./state/scratch";
import { prepareSubjects } from "./state/subject";

export { classify, isIn } from "./decide/actions";
export { mayRunAs, permitsOnCluster, tenantAccess } from "./decide/cluster";
export { can, canEach, permits } from "./decide/indices";
export { fieldAccess, listPools, listQueries, loseRestrictions, restrict } from "./decide/restrictions";
export { hasApplicationPrivilege } from "./privileges/applications";
export { coverAllOf, coverHasActions, hasClusterPrivilege, isRestrictedName } from "./privileges/has-privileges";
export { termOf } from "./privileges/pattern-terms";
export { clearTerms, isEmpty, term } from "./privileges/terms";
export { resetBudget } from "./runtime/budget";
export { beginUser, finishUser, matchScalar, matchTexts } from "./state/mappings";
export { clearCover, coverEverywhere, coverName } from "./state/matching-grants";
export { admit, parts, setVariable, useSubject } from "./state/subject";

/** Gives the address to copy the bytecode to. */
export function reserve(length: u32): u32 {
  return allocate(length, 1);
}

/** Verifies the bytecode and makes the tables that it needs. Gives the address of the exchange. */
export function load(length: u32): u32 {
  verify(length);
  prepareScratch();
  prepareActions();
  prepareMappings();
  prepareCover();
  prepareRestrictions();
  prepareSubjects();
  return exchange;
}
