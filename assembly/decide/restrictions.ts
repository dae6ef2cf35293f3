// Merges the document and field restrictions of the matching grants.

import { grantField, grantFlags, recordCount, setting } from "../bytecode/read";
import {
  CLUSTER_ACTIONS,
  FIELD_IS_HIDDEN,
  FIELD_IS_MASKED,
  FIELD_IS_SHOWN,
  FLAG_HIDDEN,
  FLAG_MASKED,
  FLAG_MAY_LOSE,
  FLAG_QUERY,
  FLAG_SHOWN,
  GRANT_HIDDEN,
  GRANT_MASKED,
  GRANT_MERGE_GROUP,
  GRANT_QUERY,
  GRANT_SHOWN,
  GRANTS,
  INPUT,
  KIND_INDEX,
  SETTINGS_SWITCHES,
  SWITCH_RESTRICTIONS_FOLLOW_ACTION,
  SWITCH_UNRESTRICTED_GRANT_OVERRIDES,
} from "../layout";
import { accepts } from "../match/pattern";
import { addMark, clearMarks, isMarked } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { matchAt, matchCount, removeMatch } from "../state/matching-grants";
import { grantMarks, setWordAt, transfer, wordAt } from "../state/scratch";
import { isIn } from "./actions";

const FIELD_RULE: u32 = FLAG_SHOWN | FLAG_HIDDEN;

/** The flags of the kinds of restriction that are in force. */
let inForce: u32 = 0;
/** The flags of each matching grant, without those of the restrictions that it has lost. */
let keptFlags: u32 = 0;

export function prepareRestrictions(): void {
  keptFlags = allocate(recordCount(GRANTS), 4);
}

/** Keeps only the matching grants whose restrictions count for the action. Returns the flags of those in force. */
export function restrict(action: u32, actionsField: u32): u32 {
  const switches = setting(SETTINGS_SWITCHES);
  const followsAction = (switches & SWITCH_RESTRICTIONS_FOLLOW_ACTION) !== 0;

  clearMarks();
  for (let i: u32 = 0; i < matchCount && !isIn(action, CLUSTER_ACTIONS); i++) {
    const grant = matchAt(i);
    if (isIn(action, grantField(grant, actionsField))) addMark(grantMarks, grantField(grant, GRANT_MERGE_GROUP));
  }

  let present: u32 = 0;
  let overridden: u32 = 0;
  for (let i = matchCount; i-- > 0; ) {
    const grant = matchAt(i);
    const flags = grantFlags(grant);
    if (!(flags & KIND_INDEX) || (followsAction && !isMarked(grantMarks, grantField(grant, GRANT_MERGE_GROUP)))) {
      removeMatch(i);
      continue;
    }
    present |= flags;
    overridden |= ~flags & (FLAG_QUERY | FLAG_MASKED);
    if (!(flags & FIELD_RULE)) overridden |= FIELD_RULE;
  }
  for (let i: u32 = 0; i < matchCount; i++) setWordAt(keptFlags, i, grantFlags(matchAt(i)));
  inForce = switches & SWITCH_UNRESTRICTED_GRANT_OVERRIDES ? present & ~overridden : present;
  return inForce;
}

/** Leaves the merge groups of the matching grants with one of these flags in the transfer buffer, and returns their number. */
export function listMergeGroups(flags: u32): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < matchCount; i++) {
    const grant = matchAt(i);
    if (grantFlags(grant) & flags) setWordAt(transfer, count++, grantField(grant, GRANT_MERGE_GROUP));
  }
  return count;
}

/** After `restrict`: takes these kinds of restriction from the grants of a merge group. Returns the flags that stay in force. */
export function loseRestrictions(group: u32, flags: u32): u32 {
  let present: u32 = 0;
  for (let i: u32 = 0; i < matchCount; i++) {
    if (grantField(matchAt(i), GRANT_MERGE_GROUP) === group) setWordAt(keptFlags, i, wordAt(keptFlags, i) & ~flags);
    present |= wordAt(keptFlags, i);
  }
  inForce &= present;
  return inForce;
}

/** Whether two matching grants may have the same kind of restriction, so that one of them may lose it. */
export function hasCompetingRestrictions(): bool {
  let seen: u32 = 0;
  for (let i: u32 = 0; i < matchCount; i++) {
    const flags = grantFlags(matchAt(i));
    if (!(flags & FLAG_MAY_LOSE)) continue;
    const kinds = (flags & (FLAG_QUERY | FLAG_MASKED)) | (flags & FIELD_RULE ? FIELD_RULE : 0);
    if (seen & kinds) return true;
    seen |= kinds;
  }
  return false;
}

/** Leaves the ids of the queries in force in the transfer buffer, and returns their number. There may be repeats. */
export function listQueries(): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < matchCount; i++) {
    if (wordAt(keptFlags, i) & inForce & FLAG_QUERY) setWordAt(transfer, count++, grantField(matchAt(i), GRANT_QUERY));
  }
  return count;
}

/** How the field whose path is in the input is shown: a `FIELD_IS_` constant. */
export function fieldAccess(length: u32): u32 {
  if (inForce & FLAG_HIDDEN) {
    if (someAccepts(FLAG_HIDDEN, GRANT_HIDDEN, length)) return FIELD_IS_HIDDEN;
  } else if (inForce & FLAG_SHOWN && !someAccepts(FLAG_SHOWN, GRANT_SHOWN, length)) {
    return FIELD_IS_HIDDEN;
  }
  return inForce & FLAG_MASKED && someAccepts(FLAG_MASKED, GRANT_MASKED, length) ? FIELD_IS_MASKED : FIELD_IS_SHOWN;
}

function someAccepts(flag: u32, patternField: u32, length: u32): bool {
  for (let i: u32 = 0; i < matchCount; i++) {
    if (wordAt(keptFlags, i) & flag && accepts(grantField(matchAt(i), patternField), INPUT, length)) return true;
  }
  return false;
}
