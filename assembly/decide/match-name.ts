// Finds the subject's grants that match an index name.

import { grantField, grantFlags, setting } from "../bytecode/read";
import {
  FLAG_COVERS_RESTRICTED,
  GRANT_UNINDEXED,
  INPUT,
  KIND_INDEX_EXCLUSION,
  PART_BUILT_IN,
  RESTRICTED_MARKER,
  SETTINGS_BUILT_IN_MATCHER,
  SETTINGS_INDEX_MATCHER,
} from "../layout";
import { matchParts } from "../match/matcher";
import { accepts, startsDifferently } from "../match/pattern";
import { isMarked, removeMark } from "../runtime/marks";
import { FOR_INDEX, matchFor } from "../state/hits";
import { addMatch, matchAt, matchCount, removeMatch } from "../state/matching-grants";
import { grantMarks } from "../state/scratch";
import { parts, unindexedCount, unindexedGrantAt } from "../state/subject";

/** Adds the grants that match the name in the input. */
export function matchName(length: u32): void {
  matchNameAt(INPUT, length);
}

export function matchNameAt(name: u32, length: u32): void {
  const firstNew = matchCount;
  matchFor(FOR_INDEX);
  matchParts(setting(SETTINGS_INDEX_MATCHER), name, length, parts());
  if (parts() & PART_BUILT_IN) matchParts(setting(SETTINGS_BUILT_IN_MATCHER), name, length, parts());
  for (let i: u32 = 0, count = unindexedCount(); i < count; i++) {
    const grant = unindexedGrantAt(i);
    const pattern = grantField(grant, GRANT_UNINDEXED);
    if (!inline.always(startsDifferently(pattern, name)) && accepts(pattern, name, length)) addMatch(grant);
  }
  if (isMarked(grantMarks, RESTRICTED_MARKER)) dropUnprivileged(firstNew);
}

/**
 * The name is restricted, so this drops the marker and the grants that do not cover restricted names. Such a grant may
 * still match another name of the same index.
 */
function dropUnprivileged(firstNew: u32): void {
  for (let i = matchCount; i-- > firstNew; ) {
    const grant = matchAt(i);
    if (grantFlags(grant) & (FLAG_COVERS_RESTRICTED | KIND_INDEX_EXCLUSION)) continue;
    removeMark(grantMarks, grant);
    removeMatch(i);
  }
}
