// Merges the document and field restrictions of the grants in the cover.

import { isIn } from "./actions";
import { grantField, grantFlags, setting } from "./bytecode";
import { coverAt, coverSize, removeFromCover } from "./cover";
import {
  CLUSTER_ACTIONS,
  FIELD_IS_HIDDEN,
  FIELD_IS_MASKED,
  FIELD_IS_SHOWN,
  FLAG_HIDDEN,
  FLAG_MASKED,
  FLAG_QUERY,
  FLAG_SHOWN,
  GRANT_HIDDEN,
  GRANT_MASKED,
  GRANT_POOL,
  GRANT_QUERY,
  GRANT_SHOWN,
  INPUT,
  KIND_INDEX,
  SETTINGS_SWITCHES,
  SWITCH_RESTRICTIONS_FOLLOW_ACTION,
  SWITCH_UNRESTRICTED_GRANT_LIFTS,
} from "./layout";
import { addMark, clearMarks, isMarked } from "./marks";
import { accepts } from "./pattern";
import { exchange, grantMarks, setWordAt } from "./scratch";

const FIELD_RULE: u32 = FLAG_SHOWN | FLAG_HIDDEN;

/** The flags of the kinds of restriction that are in force. */
let inForce: u32 = 0;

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
  inForce = switches & SWITCH_UNRESTRICTED_GRANT_LIFTS ? present & ~lifted : present;
  return inForce;
}

/** Leaves the ids of the queries in force in the exchange, and gives their number. There may be repeats. */
export function listQueries(): u32 {
  let count: u32 = 0;
  for (let i: u32 = 0; i < coverSize; i++) {
    const grant = coverAt(i);
    if (grantFlags(grant) & inForce & FLAG_QUERY) setWordAt(exchange, count++, grantField(grant, GRANT_QUERY));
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
    const grant = coverAt(i);
    if (grantFlags(grant) & flag && accepts(grantField(grant, patternField), INPUT, length)) return true;
  }
  return false;
}
