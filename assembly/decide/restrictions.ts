// Merges the document and field restrictions of the grants in the cover.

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
  GRANT_POOL,
  GRANT_QUERY,
  GRANT_SHOWN,
  GRANTS,
  INPUT,
  KIND_INDEX,
  SETTINGS_SWITCHES,
  SWITCH_RESTRICTIONS_FOLLOW_ACTION,
  SWITCH_UNRESTRICTED_GRANT_LIFTS,
} from "../layout";
import { accepts } from "../match/pattern";
import { addMark, clearMarks, isMarked } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { coverAt, coverSize, removeFromCover } from "../state/matching-grants";
import { exchange, grantMarks, setWordAt, wordAt } from "../state/scratch";
import { isIn } from "./actions";

const FIELD_RULE: u32 = FLAG_SHOWN | FLAG_HIDDEN;

/** The flags of the kinds of restriction that are in force. */
let inForce: u32 = 0;
/** The flags of each grant in the cover, without those of the restrictions that it has lost. */
let keptFlags: u32 = 0;

export function prepareRestrictions(): void {
  keptFlags = allocate(recordCount(GRANTS), 4);
}

/** Cuts the cover down to the grants whose restrictions count for the action. Gives the flags of those in force. */
export function restrict(action: u32, actionsField: u32): u32 {
  const switches = setting(SETTINGS_SWITCHES);
  const followsAction = (switches & SWITCH_RESTRICTIONS_FOLLOW_ACTION) !== 0;

  clearMarks();
  for (let i: u32 = 0; i < coverSize && !isIn(action, CLUSTER_ACTIONS); i++) {
    const grant = coverAt(i);
    if (isIn(action, grantField(grant, actionsField))) addMark(grantMarks, grantField(grant, GRANT_POOL));
  }

  let present: u32 = 0;
  let lifted: u32 = 0;
  for (let i = coverSize; i-- > 0; ) {
    const grant = coverAt(i);
    const flags = grantFlags(grant);
    if (!(flags & KIND_INDEX) || (followsAction && !isMarked(grantMarks, grantField(grant, GRANT_POOL)))) {
      removeFromCover(i);
      continue;
    }
    present |= flags;
    lifted |= ~flags & (FLAG_QUERY | FLAG_MASKED);
    if (!(flags & FIELD_RULE)) lifted |= FIELD_RULE;
  }
  for (let i: u32 = 0; i < coverSize; i++) setWordAt(keptFlags, i, grantFlags(coverAt(i)));
  inForce = switches & SWITCH_UNRESTRICTED_GRANT_LIFTS ? present & ~lifted : present;
  return inForce;
}

/** Leaves the pools of the cover's grants that have one of these flags in the exchange, and gives their number. */
export function listPools(flags: u32): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < coverSize; i++) {
    const grant = coverAt(i);
    if (grantFlags(grant) & flags) setWordAt(exchange, count++, grantField(grant, GRANT_POOL));
  }
  return count;
}

/** After `restrict`: takes these kinds of restriction from the grants of a pool. Gives the flags that stay in force. */
export function loseRestrictions(pool: u32, flags: u32): u32 {
  let present: u32 = 0;
  for (let i: u32 = 0; i < coverSize; i++) {
    if (grantField(coverAt(i), GRANT_POOL) === pool) setWordAt(keptFlags, i, wordAt(keptFlags, i) & ~flags);
    present |= wordAt(keptFlags, i);
  }
  inForce &= present;
  return inForce;
}

/** Whether two pools of the cover may have the same kind of restriction, so that one of them may lose it. */
export function hasRivalPools(): bool {
  let seen: u32 = 0;
  for (let i: u32 = 0; i < coverSize; i++) {
    const flags = grantFlags(coverAt(i));
    if (!(flags & FLAG_MAY_LOSE)) continue;
    const kinds = (flags & (FLAG_QUERY | FLAG_MASKED)) | (flags & FIELD_RULE ? FIELD_RULE : 0);
    if (seen & kinds) return true;
    seen |= kinds;
  }
  return false;
}

/** Leaves the ids of the queries in force in the exchange, and gives their number. There may be repeats. */
export function listQueries(): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < coverSize; i++) {
    if (wordAt(keptFlags, i) & inForce & FLAG_QUERY) setWordAt(exchange, count++, grantField(coverAt(i), GRANT_QUERY));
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
  for (let i: u32 = 0; i < coverSize; i++) {
    if (wordAt(keptFlags, i) & flag && accepts(grantField(coverAt(i), patternField), INPUT, length)) return true;
  }
  return false;
}
