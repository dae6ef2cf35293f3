// The subject's grants and exclusions whose patterns match an index, by any of its names. Whether an action is allowed
// on the index, and with what restrictions, depends on these grants alone.

import { grantFlags, item, recordCount, sizeOf } from "../bytecode/read";
import {
  FLAG_STAR,
  GRANTS,
  KIND_INDEX,
  KIND_INDEX_EXCLUSION,
  PROTECTED_EXCLUSION,
  RESTRICTED_MARKER,
  SHARED_GRANT_COUNT,
} from "../layout";
import { addMark, clearMarks } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { grantMarks, setWordAt, wordAt } from "./scratch";
import { grantAt, grantCount, holdsGrant } from "./subject";

let matches: u32 = 0;
export let matchCount: u32 = 0;

/** A list of hits that is this many times longer than the subject's is searched, not read. */
const SEARCH_RATIO: u32 = 4;

export function prepareMatches(): void {
  matches = allocate(recordCount(GRANTS), 4);
}

export function clearMatches(): void {
  inline.always(clearMarks());
  matchCount = 0;
}

export function matchAt(position: u32): u32 {
  return wordAt(matches, position);
}

export function addMatch(grant: u32): void {
  if (inline.always(addMark(grantMarks, grant))) setWordAt(matches, matchCount++, grant);
}

/** Takes a grant out, and puts the last one in its place. */
export function removeMatch(position: u32): void {
  setWordAt(matches, position, matchAt(--matchCount));
}

/** Adds the held grants among a matcher's hits, which are sorted. The cost follows the shorter of the two lists. */
export function addHeldGrants(hits: u32): void {
  const count = sizeOf(hits);
  if (count > (grantCount() + SHARED_GRANT_COUNT) * SEARCH_RATIO) {
    searchHeld(hits);
    return;
  }
  for (let i: u32 = 0; i < count; i++) {
    const grant = item(hits, i);
    if (inline.always(holdsGrant(grant))) inline.always(addMatch(grant));
  }
}

function searchHeld(hits: u32): void {
  addIfListed(hits, RESTRICTED_MARKER);
  addIfListed(hits, PROTECTED_EXCLUSION);
  for (let i: u32 = 0; i < grantCount(); i++) addIfListed(hits, grantAt(i));
}

function addIfListed(hits: u32, grant: u32): void {
  let low: u32 = 0;
  for (let size = sizeOf(hits); size > 1; size -= size >> 1) {
    const middle = low + (size >> 1);
    low = select(middle, low, item(hits, middle) <= grant);
  }
  if (item(hits, low) === grant) addMatch(grant);
}

/** Adds, whatever their patterns, every exclusion and the grants: all of them, or only those that have `*` itself. */
export function matchEveryGrant(needsStar: bool): void {
  addMatch(PROTECTED_EXCLUSION);
  for (let i: u32 = 0; i < grantCount(); i++) {
    const flags = grantFlags(grantAt(i));
    const isWanted = (flags & KIND_INDEX) !== 0 && (!needsStar || (flags & FLAG_STAR) !== 0);
    if (isWanted || flags & KIND_INDEX_EXCLUSION) addMatch(grantAt(i));
  }
}
