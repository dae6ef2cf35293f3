// The cover of an index: those of the subject's grants and exclusions whose patterns reach it, by any of its names.
// Whether an action is allowed there, and with what restrictions, is then read off the cover.

import { grantField, grantFlags, item, recordCount, setting, sizeOf } from "../bytecode/read";
import {
  FLAG_COVERS_RESTRICTED,
  FLAG_STAR,
  GRANT_LOOSE,
  GRANTS,
  INPUT,
  KIND_INDEX,
  KIND_INDEX_EXCLUSION,
  PART_BUILT_IN,
  PROTECTED_EXCLUSION,
  RESTRICTED_MARKER,
  SETTINGS_BUILT_IN_MATCHER,
  SETTINGS_INDEX_MATCHER,
  SHARED_GRANT_COUNT,
} from "../layout";
import { matchParts } from "../match/matcher";
import { accepts } from "../match/pattern";
import { addMark, clearMarks, isMarked, removeMark } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { FOR_INDEX, matchFor } from "./hits";
import { grantMarks, setWordAt, wordAt } from "./scratch";
import { grantAt, grantCount, holdsGrant, looseCount, looseGrantAt, parts } from "./subject";

let covering: u32 = 0;
export let coverSize: u32 = 0;

/** A list of hits that is this many times longer than the subject's is searched, not read. */
const SEARCH_RATIO: u32 = 4;

export function prepareCover(): void {
  covering = allocate(recordCount(GRANTS), 4);
}

export function clearCover(): void {
  inline.always(clearMarks());
  coverSize = 0;
}

export function coverAt(position: u32): u32 {
  return wordAt(covering, position);
}

export function addToCover(grant: u32): void {
  if (inline.always(addMark(grantMarks, grant))) setWordAt(covering, coverSize++, grant);
}

/** Takes a grant out, and puts the last one in its place. */
export function removeFromCover(position: u32): void {
  setWordAt(covering, position, coverAt(--coverSize));
}

/** Adds what reaches the name in the input. */
export function coverName(length: u32): void {
  coverText(INPUT, length);
}

export function coverText(name: u32, length: u32): void {
  const firstNew = coverSize;
  matchFor(FOR_INDEX);
  matchParts(setting(SETTINGS_INDEX_MATCHER), name, length, parts());
  if (parts() & PART_BUILT_IN) matchParts(setting(SETTINGS_BUILT_IN_MATCHER), name, length, parts());
  for (let i: u32 = 0, count = looseCount(); i < count; i++) {
    const grant = looseGrantAt(i);
    if (accepts(grantField(grant, GRANT_LOOSE), name, length)) addToCover(grant);
  }
  if (isMarked(grantMarks, RESTRICTED_MARKER)) dropUnprivileged(firstNew);
}

/** After a restricted name: drops the marker, and the grants that may not reach such a name but may the index's next. */
function dropUnprivileged(firstNew: u32): void {
  for (let i = coverSize; i-- > firstNew; ) {
    const grant = coverAt(i);
    if (grantFlags(grant) & (FLAG_COVERS_RESTRICTED | KIND_INDEX_EXCLUSION)) continue;
    removeMark(grantMarks, grant);
    removeFromCover(i);
  }
}

/** Adds the held grants among a matcher's hits, which are sorted. The cost follows the shorter of the two lists. */
export function coverHeld(hits: u32): void {
  const count = sizeOf(hits);
  if (count > (grantCount() + SHARED_GRANT_COUNT) * SEARCH_RATIO) {
    searchHeld(hits);
    return;
  }
  for (let i: u32 = 0; i < count; i++) {
    const grant = item(hits, i);
    if (inline.always(holdsGrant(grant))) inline.always(addToCover(grant));
  }
}

function searchHeld(hits: u32): void {
  coverIfListed(hits, RESTRICTED_MARKER);
  coverIfListed(hits, PROTECTED_EXCLUSION);
  for (let i: u32 = 0; i < grantCount(); i++) coverIfListed(hits, grantAt(i));
}

function coverIfListed(hits: u32, grant: u32): void {
  let low: u32 = 0;
  for (let size = sizeOf(hits); size > 1; size -= size >> 1) {
    const middle = low + (size >> 1);
    low = select(middle, low, item(hits, middle) <= grant);
  }
  if (item(hits, low) === grant) addToCover(grant);
}

/** Adds, whatever their patterns, every exclusion and the grants: all of them, or only those that have `*` itself. */
export function coverEverywhere(needsStar: bool): void {
  addToCover(PROTECTED_EXCLUSION);
  for (let i: u32 = 0; i < grantCount(); i++) {
    const flags = grantFlags(grantAt(i));
    const isWanted = (flags & KIND_INDEX) !== 0 && (!needsStar || (flags & FLAG_STAR) !== 0);
    if (isWanted || flags & KIND_INDEX_EXCLUSION) addToCover(grantAt(i));
  }
}
