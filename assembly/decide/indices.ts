// Decides an action on an index.

import { grantField, grantFlags } from "../bytecode/read";
import {
  ALLOWED,
  ALLOWED_IF_RENDERED,
  ALLOWED_IN_PART,
  CLUSTER_ACTIONS,
  DENIED,
  EVERY_STRING,
  FLAG_HOST_DECIDES,
  FLAG_PERSONAL_QUERY,
  FLAG_QUERY,
  FLAGS_OF_FIELDS,
  GRANT_PLAIN_ACTIONS,
  GRANT_SCOPE,
  INPUT,
  KIND_INDEX,
  LENGTHS,
  RENAMED_ACTIONS,
  UNDECIDED,
} from "../layout";
import { accepts } from "../match/pattern";
import { resetBudget } from "../runtime/budget";
import { lanesOf } from "../runtime/bytes";
import { clearMatches, matchAt, matchCount } from "../state/matching-grants";
import { setWordAt, wordAt } from "../state/scratch";
import { useSubject } from "../state/subject";
import { isIn } from "./actions";
import { matchNameAt } from "./match-name";
import { hasCompetingRestrictions } from "./restrictions";

/** The document type of a request that names none. */
const STAR = <u32>memory.data<u8>([0x2a]);

/** The whole of the usual question in one call: an action on a name that the catalog does not link to others. */
export function can(subject: u32, action: u32, name: u32, length: u32): u32 {
  const isUnusualAction = <u32>load<u8>(action) & ((1 << CLUSTER_ACTIONS) | (1 << RENAMED_ACTIONS));
  if (isUnusualAction || inline.always(isUnusualName(name, length))) return UNDECIDED;
  resetBudget();
  useSubject(subject);
  inline.always(clearMatches());
  inline.always(matchNameAt(name, length));
  const found = inline.always(verdict(action, GRANT_PLAIN_ACTIONS, STAR, 1));
  return found > <u32>ALLOWED && hasCompetingRestrictions() ? UNDECIDED : found;
}

/** The same for `count` names that lie end to end in the input. Each verdict replaces that name's length. */
export function canEach(subject: u32, action: u32, count: u32): void {
  let name: u32 = INPUT;
  for (let i: u32 = 0; i < count; i++) {
    const length = wordAt(LENGTHS, i);
    setWordAt(LENGTHS, i, can(subject, action, name, length));
    name += length;
  }
}

/** Whether the name is empty, or could be an expression or have a selector. */
function isUnusualName(name: u32, length: u32): bool {
  const first = load<u8>(name);
  if (length === 0 || first === 0x2d || first === 0x3c || first === 0x5f) return true; // - < _
  let found: u32 = 0;
  // Two vectors at a time, so that the loop runs once for nearly all names and its branch is predictable.
  for (let at: u32 = 0; at < length; at += 32) {
    const marks = inline.always(marksAt(name + at)) | (inline.always(marksAt(name + at + 16)) << 16);
    found |= marks << (32 - min<u32>(length - at, 32));
  }
  return found !== 0;
}

/** A bit for each `*`, `,` and `:` among 16 bytes. */
function marksAt(address: u32): u32 {
  const bytes = v128.load(address);
  return i8x16.bitmask(v128.or(v128.or(lanesOf(bytes, 0x2a), lanesOf(bytes, 0x2c)), lanesOf(bytes, 0x3a)));
}

/**
 * Whether the matching grants allow the action, on the document type in the input.
 * `actionsField` is the field of a grant that has its actions for this kind of index.
 */
export function permits(action: u32, actionsField: u32, typeLength: u32): bool {
  return verdict(action, actionsField, INPUT, typeLength) !== DENIED;
}

function verdict(action: u32, actionsField: u32, type: u32, typeLength: u32): u32 {
  let isGranted = false;
  let allFlags: u32 = 0;
  for (let i: u32 = 0; i < matchCount; i++) {
    const grant = matchAt(i);
    const flags = grantFlags(grant);
    allFlags |= flags;
    if (!isIn(action, grantField(grant, actionsField))) continue;
    if (!(flags & KIND_INDEX)) return DENIED;
    const types = grantField(grant, GRANT_SCOPE);
    if (types === EVERY_STRING || accepts(types, type, typeLength)) isGranted = true;
  }
  if (!isGranted) return DENIED;
  if (allFlags & FLAG_HOST_DECIDES) return UNDECIDED;
  if (allFlags & FLAG_PERSONAL_QUERY) return ALLOWED_IF_RENDERED;
  return allFlags & (FLAG_QUERY | FLAGS_OF_FIELDS) ? ALLOWED_IN_PART : ALLOWED;
}
