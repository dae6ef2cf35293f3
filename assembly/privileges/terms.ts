// Sets of strings as terms, and whether one lies inside another. `has_privileges` needs that of patterns that arrive with
// the request, for which no automaton was built.
//
// A term's derivative by a character is what remains of those of its strings that begin with it. Equal terms are stored
// once and unions are kept sorted, so a term has finitely many derivatives: they are the states of its automaton, made
// as they are reached. Walking those of `a and not b` is the product walk. It is exact, or ends in a refusal.

import {
  EMPTY_TERM,
  FULL_TERM,
  MIX_HIGH,
  NO_TERM,
  REFUSED_WORK,
  TERM_AND,
  TERM_CONCAT,
  TERM_NOT,
  TERM_OR,
  TERM_RANGE,
  TERM_REPEAT,
  UNBOUNDED,
} from "../layout";
import { enter, leave, spend } from "../runtime/budget";
import { refuse } from "../runtime/host";
import { allocate } from "../runtime/memory";

/** The op of the first three terms. */
const CONSTANT: u32 = 6;
const LAST_CODE_POINT: u32 = 0x10ffff;

const BUCKET_BITS: u32 = 14;
const BUCKETS_SIZE: u32 = 4 << BUCKET_BITS;
const AREA_SIZE: u32 = 3 << 20;

@unmanaged
class Node {
  op: u16;
  holdsEmptyString: bool;
  /** Terms, except for a range's two code points and a repeat's bounds. OR and AND are lists: one member, then the rest. */
  a: u32;
  b: u32;
  c: u32;
  nextInBucket: u32;
  /** The search that last reached it, and the term after it on that search's stack. */
  search: u32;
  nextToVisit: u32;
}

const NODE_SIZE = <u32>offsetof<Node>();

/** The buckets of a hash table, and then the nodes. */
let area: u32 = 0;
let termCount: u32 = 0;
let search: u32 = 0;
/** The first code point above the current one at which a derivative may differ. */
let boundary: u32 = 0;

function node(term: u32): Node {
  return changetype<Node>(area + BUCKETS_SIZE + term * NODE_SIZE);
}

/** Call it once, before any other function here. Most programs never ask `has_privileges`, and so never pay for this. */
export function reserveTerms(): void {
  area = allocate(AREA_SIZE, 1);
}

const CLEARING_COST: u32 = 500;

/** Forgets all terms. */
export function clearTerms(): void {
  spend(CLEARING_COST);
  memory.fill(area, 0, BUCKETS_SIZE);
  termCount = 0;
  search = 0;
  for (let term: u32 = NO_TERM; term <= <u32>FULL_TERM; term++) intern(CONSTANT, term, 0, 0, term !== NO_TERM);
}

function intern(op: u32, a: u32, b: u32, c: u32, holdsEmptyString: bool): u32 {
  const hashed = (((a * MIX_HIGH + b) * MIX_HIGH + c) * MIX_HIGH + op) * MIX_HIGH;
  const bucket = area + ((hashed >> (32 - BUCKET_BITS)) << 2);
  for (let term = load<u32>(bucket); term !== 0; term = node(term).nextInBucket) {
    const old = node(term);
    if (old.op === op && old.a === a && old.b === b && old.c === c) return term;
    spend(1);
  }

  const made = node(termCount);
  if (changetype<u32>(made) + NODE_SIZE > area + AREA_SIZE) refuse(REFUSED_WORK);
  made.op = <u16>op;
  made.holdsEmptyString = holdsEmptyString;
  made.a = a;
  made.b = b;
  made.c = c;
  made.search = 0;
  made.nextInBucket = load<u32>(bucket);
  store<u32>(bucket, termCount);
  return termCount++;
}

/** Makes a term. `op` is a `TERM_` constant; only a repeat uses `c`. */
export function term(op: u32, a: u32, b: u32, c: u32): u32 {
  if (op === TERM_RANGE) return range(a, b);
  if (op === TERM_CONCAT) return concat(a, b);
  if (op === TERM_NOT) return not(a);
  return op === TERM_REPEAT ? repeat(a, b, c) : join(op, a, b);
}

export function range(first: u32, last: u32): u32 {
  return intern(TERM_RANGE, first, last, 0, false);
}

export function concat(head: u32, tail: u32): u32 {
  if (head === NO_TERM || tail === NO_TERM) return NO_TERM;
  if (head === EMPTY_TERM) return tail;
  if (tail === EMPTY_TERM) return head;
  return intern(TERM_CONCAT, head, tail, 0, node(head).holdsEmptyString && node(tail).holdsEmptyString);
}

export function not(inner: u32): u32 {
  if (inner === NO_TERM) return FULL_TERM;
  if (inner === FULL_TERM) return NO_TERM;
  return node(inner).op === TERM_NOT ? node(inner).a : intern(TERM_NOT, inner, 0, 0, !node(inner).holdsEmptyString);
}

export function repeat(inner: u32, least: u32, most: u32): u32 {
  if (most === 0) return EMPTY_TERM;
  if (node(inner).holdsEmptyString) least = 0;
  if (least === 0 && most === UNBOUNDED && inner === range(0, LAST_CODE_POINT)) return FULL_TERM;
  return intern(TERM_REPEAT, inner, least, most, least === 0);
}

export function or(a: u32, b: u32): u32 {
  return join(TERM_OR, a, b);
}

export function and(a: u32, b: u32): u32 {
  return join(TERM_AND, a, b);
}

/** Merges two lists of members, newest first and without repeats. */
function join(op: u32, a: u32, b: u32): u32 {
  const neutral: u32 = op === TERM_OR ? NO_TERM : FULL_TERM;
  const absorbing: u32 = op === TERM_OR ? FULL_TERM : NO_TERM;
  if (a === absorbing || b === absorbing) return absorbing;
  if (a === neutral || a === b) return b;
  if (b === neutral) return a;

  const firstOfA = node(a).op === op ? node(a).a : a;
  const firstOfB = node(b).op === op ? node(b).a : b;
  const first = max(firstOfA, firstOfB);
  if (firstOfA === first) a = node(a).op === op ? node(a).b : neutral;
  if (firstOfB === first) b = node(b).op === op ? node(b).b : neutral;
  enter();
  const rest = join(op, a, b);
  leave();
  if (rest === neutral) return first;
  const deciding = op === TERM_OR;
  const isDecided = node(first).holdsEmptyString === deciding || node(rest).holdsEmptyString === deciding;
  return intern(op, first, rest, 0, isDecided === deciding);
}

function derive(from: u32, codePoint: u32): u32 {
  const parts = node(from);
  const op = <u32>parts.op;
  if (op === CONSTANT) return from === FULL_TERM ? FULL_TERM : NO_TERM;
  if (op === TERM_RANGE) {
    if (codePoint > parts.b) return NO_TERM;
    boundary = min(boundary, codePoint < parts.a ? parts.a : parts.b + 1);
    return codePoint < parts.a ? NO_TERM : EMPTY_TERM;
  }

  enter();
  let result = derive(parts.a, codePoint);
  if (op === TERM_NOT) {
    result = not(result);
  } else if (op === TERM_REPEAT) {
    result = concat(result, repeat(parts.a, max<u32>(parts.b, 1) - 1, parts.c === UNBOUNDED ? UNBOUNDED : parts.c - 1));
  } else if (op === TERM_CONCAT) {
    result = concat(result, parts.b);
    if (node(parts.a).holdsEmptyString) result = or(result, derive(parts.b, codePoint));
  } else if (op === TERM_OR || result !== NO_TERM) {
    result = join(op, result, derive(parts.b, codePoint));
  }
  leave();
  return result;
}

export function isEmpty(start: u32): bool {
  search++;
  node(start).nextToVisit = NO_TERM;
  node(start).search = search;
  for (let stack = start; stack !== NO_TERM; ) {
    const visited = stack;
    if (node(visited).holdsEmptyString) return false;
    stack = node(visited).nextToVisit;

    for (let codePoint: u32 = 0; codePoint <= LAST_CODE_POINT; codePoint = boundary) {
      boundary = LAST_CODE_POINT + 1;
      const reached = derive(visited, codePoint);
      if (reached === NO_TERM || node(reached).search === search) continue;
      node(reached).search = search;
      node(reached).nextToVisit = stack;
      stack = reached;
    }
  }
  return true;
}

export function isSubset(inner: u32, outer: u32): bool {
  return isEmpty(and(inner, not(outer)));
}
