// Answers `has_privileges` for the cluster and for indices. An asked pattern holds only if all that it matches is granted.

import { grantField, grantFlags, record, setting, word } from "../bytecode/read";
import {
  ACTION_SET_PATTERN,
  ACTION_SET_SIZE,
  ACTION_SETS,
  FLAG_COVERS_RESTRICTED,
  GRANT_ACTIONS,
  GRANT_FAILURE_ACTIONS,
  GRANT_NAMES,
  GRANT_QUERY,
  INPUT,
  KIND_CLUSTER,
  KIND_INDEX,
  KIND_OWN,
  NO_ACTIONS,
  NO_TERM,
  SETTINGS_RESTRICTED_NAMES,
} from "../layout";
import { accepts } from "../match/pattern";
import { addMatch, clearMatches, matchAt, matchCount } from "../state/matching-grants";
import { grantAt, grantCount } from "../state/subject";
import { termOf } from "./pattern-terms";
import { and, isEmpty, isSubset, not, or } from "./terms";

export function actionsOf(grant: u32, actionsField: u32): u32 {
  return termOf(word(record(ACTION_SETS, grantField(grant, actionsField), ACTION_SET_SIZE) + ACTION_SET_PATTERN));
}

/** `privilege` is the place in the vocabulary of the asked name, if it has one. */
export function hasClusterPrivilege(actions: u32, privilege: u32): bool {
  let held: u32 = NO_TERM;
  let holdsSome = false;
  for (let i: u32 = 0; i < grantCount(); i++) {
    const grant = grantAt(i);
    const flags = grantFlags(grant);
    if (flags & KIND_OWN && grantField(grant, GRANT_QUERY) === privilege) return true;
    if (!(flags & KIND_CLUSTER)) continue;
    held = or(held, actionsOf(grant, GRANT_ACTIONS));
    holdsSome = true;
  }
  return holdsSome && isSubset(actions, held);
}

export function isRestrictedName(length: u32): bool {
  return accepts(setting(SETTINGS_RESTRICTED_NAMES), INPUT, length);
}

/** Finds the grants that each match all of the names. Several grants do not add up to one. */
export function matchGrantsOnAll(names: u32, withRestricted: bool): void {
  const restricted = termOf(setting(SETTINGS_RESTRICTED_NAMES));
  const asked = withRestricted ? names : and(names, not(restricted));
  const asksRestricted = withRestricted && !isEmpty(and(names, restricted));
  clearMatches();
  if (isEmpty(asked)) return;
  for (let i: u32 = 0; i < grantCount(); i++) {
    const grant = grantAt(i);
    const flags = grantFlags(grant);
    if (!(flags & KIND_INDEX) || (asksRestricted && !(flags & FLAG_COVERS_RESTRICTED))) continue;
    if (isSubset(asked, termOf(grantField(grant, GRANT_NAMES)))) addMatch(grant);
  }
}

/** Whether the matching grants have all the actions between them. */
export function matchesHaveActions(actions: u32, actionsField: u32): bool {
  let held: u32 = NO_TERM;
  let holdsSome = false;
  for (let i: u32 = 0; i < matchCount; i++) {
    const grant = matchAt(i);
    held = or(held, actionsOf(grant, actionsField));
    // Even the privilege `none` needs a grant. A grant on the failure store alone does not count for the data.
    if (grantField(grant, actionsField) !== NO_ACTIONS || grantField(grant, GRANT_FAILURE_ACTIONS) === NO_ACTIONS) {
      holdsSome = true;
    }
  }
  return holdsSome && isSubset(actions, held);
}
