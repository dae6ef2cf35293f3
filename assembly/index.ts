// The evaluator's exports. One instance holds one policy. Only numbers cross: texts go through the input area.

import { prepareActions } from "./actions";
import { prepareCover } from "./cover";
import { prepareMappings } from "./mappings";
import { allocate } from "./memory";
import { prepareRestrictions } from "./restrictions";
import { exchange, prepareScratch } from "./scratch";
import { prepareSubjects } from "./subject";
import { verify } from "./verify";

export { classify, isIn } from "./actions";
export { hasApplicationPrivilege } from "./applications";
export { resetBudget } from "./budget";
export { mayRunAs, permitsOnCluster, tenantAccess } from "./cluster";
export { clearCover, coverEverywhere, coverName } from "./cover";
export { coverAllOf, coverHasActions, hasClusterPrivilege, isRestrictedName } from "./has-privileges";
export { can, canEach, permits } from "./indices";
export { beginUser, finishUser, matchScalar, matchTexts } from "./mappings";
export { termOf } from "./pattern-terms";
export { fieldAccess, listPools, listQueries, loseRestrictions, restrict } from "./restrictions";
export { admit, parts, setVariable, useSubject } from "./subject";
export { clearTerms, isEmpty, term } from "./terms";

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
