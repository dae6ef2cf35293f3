// Tests one pattern against a whole text. A pattern with variables, or one whose automaton would be too big, is matched
// by NFA simulation.
//
// The simulation never backtracks. It carries the set of all positions reached so far through the tree, as a bit for
// each byte of the text, so its cost is polynomial. The budget ends what is still too much.

import { contentOf, item, patternField, sizeOf } from "../bytecode/read";
import {
  EVERY_STRING,
  OP_ANY_STRING,
  OP_COMPLEMENT,
  OP_DFA,
  OP_HAS_VARIABLE,
  OP_INTERSECTION,
  OP_LITERAL,
  OP_LOOK_AHEAD,
  OP_LOOK_BEHIND,
  OP_REPEAT,
  OP_SEQUENCE,
  OP_SET,
  OP_UNION,
  OP_VARIABLE,
  PATTERN_DATA,
  PATTERN_FIRST,
  PATTERN_OP,
  PATTERN_SECOND,
  REFUSED_WORK,
} from "../layout";
import { enter, leave, spend } from "../runtime/budget";
import { areEqual, characterSize, codePointAt, isContinuation } from "../runtime/bytes";
import { refuse } from "../runtime/host";
import { POSITIONS, POSITIONS_END } from "../runtime/memory";
import { MISSING, variableAt } from "../state/subject";
import { ONLY_TEST, walk } from "./dfa";

let text: u32 = 0;
let length: u32 = 0;
/** The bytes in one set of positions. Sets are taken from a stack, and `free` is its top. */
let setSize: u32 = 0;
let free: u32 = 0;

const NO_POSITION: u32 = u32.MAX_VALUE;

const NO_MATCH: u32 = 0;
const MATCH: u32 = 1;
const NEEDS_SIMULATION: u32 = 2;

export function accepts(pattern: u32, wholeText: u32, wholeLength: u32): bool {
  if (pattern === EVERY_STRING) return true;
  if (patternField(pattern, PATTERN_OP) === OP_DFA) {
    return walk(patternField(pattern, PATTERN_FIRST), wholeText, wholeLength, ONLY_TEST);
  }
  text = wholeText;
  length = wholeLength;
  const quick = compareStart(pattern);
  if (quick !== NEEDS_SIMULATION) return quick === MATCH;
  setSize = ((length >> 6) + 1) << 3;
  free = POSITIONS;
  return has(endsFrom(pattern, 0), length);
}

/**
 * A quick test before `accepts`. It is true if the pattern begins with a literal whose first eight bytes the text lacks.
 * It may read past the end of a shorter text, which cannot match anyway.
 */
export function startsDifferently(pattern: u32, wholeText: u32): bool {
  const children = patternField(pattern, PATTERN_DATA);
  if (patternField(pattern, PATTERN_OP) !== OP_SEQUENCE || sizeOf(children) === 0) return false;
  const first = item(children, 0);
  if (patternField(first, PATTERN_OP) !== OP_LITERAL) return false;
  const literal = patternField(first, PATTERN_DATA);
  const equalBits = <u32>ctz(load<u64>(contentOf(literal)) ^ load<u64>(wholeText));
  return equalBits >> 3 < min<u32>(sizeOf(literal), 8);
}

/** Settles the usual pattern with variables, such as `team-${user.name}-*`, by comparing its start. */
function compareStart(pattern: u32): u32 {
  const op = patternField(pattern, PATTERN_OP);
  const children = patternField(pattern, PATTERN_DATA);
  if (op === OP_UNION) return compareEach(children);
  if (op !== OP_SEQUENCE) return NEEDS_SIMULATION;

  let position: u32 = 0;
  for (let i: u32 = 0, count = sizeOf(children); i < count; i++) {
    const child = item(children, i);
    const childOp = patternField(child, PATTERN_OP);
    if (childOp === OP_ANY_STRING && i === count - 1) return MATCH;
    if (childOp !== OP_LITERAL && childOp !== OP_VARIABLE) return NEEDS_SIMULATION;
    // Either way, this is the address of a length that the bytes follow.
    const expected =
      childOp === OP_LITERAL
        ? contentOf(patternField(child, PATTERN_DATA)) - 4
        : variableAt(patternField(child, PATTERN_FIRST));
    const size = load<u32>(expected);
    spend(1 + (size >> 6));
    if (expected === MISSING || size > length - position) return NO_MATCH;
    if (!inline.always(areEqual(text + position, expected + 4, size))) return NO_MATCH;
    position += size;
  }
  return position === length ? MATCH : NO_MATCH;
}

/** It goes on after a match, as the simulation does, so that a variable that cannot be used refuses in both. */
function compareEach(alternatives: u32): u32 {
  let found: u32 = NO_MATCH;
  enter();
  for (let i: u32 = 0; i < sizeOf(alternatives) && found !== NEEDS_SIMULATION; i++) {
    found = max(found, compareStart(item(alternatives, i)));
  }
  leave();
  return found;
}

function newSet(): u32 {
  const set = free;
  free += setSize;
  if (free > POSITIONS_END) refuse(REFUSED_WORK);
  spend(setSize >> 3);
  for (let at = set; at < free; at += 8) store<u64>(at, 0);
  return set;
}

function has(set: u32, position: u32): bool {
  return ((load<u64>(set + ((position >> 6) << 3)) >> position) & 1) !== 0;
}

function add(set: u32, position: u32): void {
  const at = set + ((position >> 6) << 3);
  store<u64>(at, load<u64>(at) | ((<u64>1) << position));
}

/** The lowest position in the set that is not below `from`. */
function next(set: u32, from: u32): u32 {
  for (; from <= length; from = (from | 63) + 1) {
    const bits = load<u64>(set + ((from >> 6) << 3)) >> from;
    if (bits !== 0) return from + <u32>ctz(bits);
  }
  return NO_POSITION;
}

/** Adds each position from `start` on that lies between two characters, except for those in `except`, if given. */
function addFrom(set: u32, start: u32, except: u32): void {
  spend(length);
  for (let position = start; position <= length; position++) {
    if (position < length && isContinuation(load<u8>(text + position))) continue;
    if (except === 0 || !has(except, position)) add(set, position);
  }
}

function addAll(target: u32, source: u32): void {
  for (let at: u32 = 0; at < setSize; at += 8) store<u64>(target + at, load<u64>(target + at) | load<u64>(source + at));
}

/** Clears the positions of `target` that are in `other`, or with `flip` all ones, those that are not. */
function remove(target: u32, other: u32, flip: u64): void {
  for (let at: u32 = 0; at < setSize; at += 8) {
    store<u64>(target + at, load<u64>(target + at) & ~(load<u64>(other + at) ^ flip));
  }
}

function endsFrom(pattern: u32, start: u32): u32 {
  const starts = newSet();
  add(starts, start);
  return endsOf(pattern, starts);
}

/** A new set: where a match can end that begins at one of `starts`. */
function endsOf(pattern: u32, starts: u32): u32 {
  const ends = newSet();
  const first = next(starts, 0);
  if (first === NO_POSITION) return ends;

  enter();
  const op = patternField(pattern, PATTERN_OP);
  const children = patternField(pattern, PATTERN_DATA);
  if (op === OP_ANY_STRING) {
    addFrom(ends, first, 0);
  } else if (op === OP_SEQUENCE) {
    addAll(ends, starts);
    for (let i: u32 = 0; i < sizeOf(children); i++) if (!advance(item(children, i), ends)) break;
  } else if (op === OP_UNION) {
    for (let i: u32 = 0; i < sizeOf(children); i++) {
      addAll(ends, endsOf(item(children, i), starts));
      free = ends + setSize;
    }
  } else if (op === OP_REPEAT) {
    addRepeats(pattern, starts, ends);
  } else if (op === OP_LOOK_BEHIND) {
    const anywhere = newSet();
    addFrom(anywhere, 0, 0);
    addAll(ends, starts);
    remove(ends, endsOf(item(children, 0), anywhere), patternField(pattern, PATTERN_FIRST) ? 0 : -1);
  } else {
    for (let start = first; start !== NO_POSITION; start = next(starts, start + 1)) {
      addEndsFrom(pattern, start, ends);
      free = ends + setSize;
    }
  }
  free = ends + setSize;
  leave();
  return ends;
}

/** Moves the positions past a match of the pattern, and says whether any are left. */
function advance(pattern: u32, positions: u32): bool {
  const ends = endsOf(pattern, positions);
  for (let at: u32 = 0; at < setSize; at += 8) store<u64>(positions + at, load<u64>(ends + at));
  free = ends;
  return next(positions, 0) !== NO_POSITION;
}

function addRepeats(pattern: u32, starts: u32, ends: u32): void {
  const inner = item(patternField(pattern, PATTERN_DATA), 0);
  const frontier = newSet();
  addAll(frontier, starts);
  for (let count: u32 = 0; ; count++) {
    if (count >= patternField(pattern, PATTERN_FIRST)) {
      // A position that was reached in fewer rounds need not be tried again.
      remove(frontier, ends, 0);
      addAll(ends, frontier);
    }
    if (count >= patternField(pattern, PATTERN_SECOND) || !advance(inner, frontier)) return;
  }
}

/** The ops that have to look at each start by itself. */
function addEndsFrom(pattern: u32, start: u32, ends: u32): void {
  const op = patternField(pattern, PATTERN_OP);
  const data = patternField(pattern, PATTERN_DATA);
  const first = patternField(pattern, PATTERN_FIRST);
  if (op === OP_LITERAL) {
    addLiteral(contentOf(data), sizeOf(data), start, ends);
  } else if (op === OP_VARIABLE || op === OP_HAS_VARIABLE) {
    const value = variableAt(first);
    if (value !== MISSING) addLiteral(value + 4, op === OP_VARIABLE ? load<u32>(value) : 0, start, ends);
  } else if (op === OP_SET) {
    const end = start + characterSize(load<u8>(text + start));
    if (end <= length && isInRanges(data, codePointAt(text + start))) add(ends, end);
  } else if (op === OP_COMPLEMENT) {
    addFrom(ends, start, endsFrom(item(data, 0), start));
  } else if (op === OP_LOOK_AHEAD) {
    const isFound = next(endsFrom(item(data, 0), start), 0) !== NO_POSITION;
    if (isFound !== (first !== 0)) add(ends, start);
  } else if (op === OP_INTERSECTION) {
    const common = newSet();
    addFrom(common, start, 0);
    for (let i: u32 = 0; i < sizeOf(data); i++) {
      remove(common, endsFrom(item(data, i), start), -1);
      free = common + setSize;
    }
    addAll(ends, common);
  }
}

function addLiteral(literal: u32, size: u32, start: u32, ends: u32): void {
  if (size > length - start) return;
  spend(1 + (size >> 6));
  if (areEqual(text + start, literal, size)) add(ends, start + size);
}

function isInRanges(ranges: u32, codePoint: u32): bool {
  let i: u32 = 0;
  while (i < sizeOf(ranges) && item(ranges, i + 1) < codePoint) i += 2;
  spend(1 + (i >> 3));
  return i < sizeOf(ranges) && item(ranges, i) <= codePoint;
}
