// Turns a pattern of the bytecode into a term.

import { contentOf, item, patternField, recordCount, sizeOf } from "../bytecode/read";
import {
  EMPTY_TERM,
  FULL_TERM,
  NO_TERM,
  OP_ANY_STRING,
  OP_COMPLEMENT,
  OP_INTERSECTION,
  OP_LITERAL,
  OP_REPEAT,
  OP_SEQUENCE,
  OP_SET,
  OP_UNION,
  PATTERN_DATA,
  PATTERN_FIRST,
  PATTERN_OP,
  PATTERN_SECOND,
  PATTERNS,
  REFUSED_STRUCTURE,
} from "../layout";
import { enter, leave, spend } from "../runtime/budget";
import { codePointAt, isContinuation } from "../runtime/bytes";
import { refuse } from "../runtime/host";
import { and, concat, not, or, range, repeat } from "./terms";

export function termOf(pattern: u32): u32 {
  // The host takes some ids from the JSON text, which `verify` does not read.
  if (pattern >= recordCount(PATTERNS)) refuse(REFUSED_STRUCTURE);
  return followedBy(pattern, EMPTY_TERM);
}

export function termOfText(text: u32, length: u32, tail: u32): u32 {
  spend(length);
  for (let at = text + length; at-- > text; ) {
    if (!isContinuation(load<u8>(at))) tail = concat(range(codePointAt(at), codePointAt(at)), tail);
  }
  return tail;
}

/** Builds from the end, so that a derivative of a literal is a term that exists already. */
function followedBy(pattern: u32, tail: u32): u32 {
  const op = patternField(pattern, PATTERN_OP);
  const data = patternField(pattern, PATTERN_DATA);
  const size = sizeOf(data);
  if (op === OP_LITERAL) return termOfText(contentOf(data), size, tail);

  enter();
  let head: u32 = op === OP_ANY_STRING || op === OP_INTERSECTION ? FULL_TERM : NO_TERM;
  if (op === OP_SEQUENCE) {
    head = EMPTY_TERM;
    for (let i = size; i-- > 0; ) tail = followedBy(item(data, i), tail);
  } else if (op === OP_SET) {
    for (let i: u32 = 0; i < size; i += 2) head = or(head, range(item(data, i), item(data, i + 1)));
  } else if (op === OP_UNION) {
    for (let i: u32 = 0; i < size; i++) head = or(head, termOf(item(data, i)));
  } else if (op === OP_INTERSECTION) {
    for (let i: u32 = 0; i < size; i++) head = and(head, termOf(item(data, i)));
  } else if (op === OP_COMPLEMENT) {
    head = not(termOf(item(data, 0)));
  } else if (op === OP_REPEAT) {
    head = repeat(termOf(item(data, 0)), patternField(pattern, PATTERN_FIRST), patternField(pattern, PATTERN_SECOND));
  } else if (op !== OP_ANY_STRING) {
    refuse(REFUSED_STRUCTURE);
  }
  leave();
  return concat(head, tail);
}
