// Finds every pattern of a set that matches a text, at a cost that does not follow the size of the set.
//
// Most patterns are a literal, or begin or end with one. Those are keys in three perfect hash tables, and a small filter
// on each table rules out nearly all lookups before any hashing. Automata take the rest of such a pattern, and the
// patterns with no literal at either end.

import { contentOf, item, patternField, record, sizeOf, word } from "../bytecode/read";
import {
  EDGE_COUNT,
  EMPTY,
  MATCHER_ALWAYS,
  MATCHER_LITERALS,
  MATCHER_PREFIXES,
  MATCHER_SCANS,
  MATCHER_SIZE,
  MATCHER_SUFFIXES,
  MATCHERS,
  MIX_HIGH,
  NONE,
  OP_DFA,
  PART_COMMON,
  PATTERN_FIRST,
  PATTERN_OP,
  PROBE_BITS,
  PROBE_LENGTH,
  PROBE_MASK,
  PROBE_SIZE,
  SCAN_HITS,
  SCAN_PARTS,
  SCAN_PATTERN,
  SCAN_SIZE,
  SCANS,
  SLOT_HASH,
  SLOT_HITS,
  SLOT_KEY,
  SLOT_SCANS,
  SLOT_SIZE,
  SLOTS,
  SPAN_SIZE,
  SPANS,
  TABLE_DISPLACEMENTS,
  TABLE_EDGES,
  TABLE_FIRST_SLOT,
  TABLE_SEED,
  TABLE_SIZE,
  TABLE_SLOT_COUNT,
  TABLES,
} from "../layout";
import { areEqual, hash } from "../runtime/bytes";
import { CANDIDATES } from "../runtime/memory";
import { takeHits } from "../state/hits";
import { walk } from "./dfa";
import { accepts } from "./pattern";

/** Passes the hits of the text to `takeHits`. */
export function match(id: u32, text: u32, length: u32): void {
  if (id !== NONE) matchParts(id, text, length, PART_COMMON);
}

/** The same, but skips the automata that none of `parts` needs. */
export function matchParts(id: u32, text: u32, length: u32, parts: u32): void {
  const matcher = record(MATCHERS, id, MATCHER_SIZE);
  const literals = record(TABLES, word(matcher + MATCHER_LITERALS), TABLE_SIZE);
  if ((edge(literals, firstByte(text, length)) >> length) & 1) lookUp(literals, text, length, text, 0);
  inline.always(matchPrefixes(record(TABLES, word(matcher + MATCHER_PREFIXES), TABLE_SIZE), text, length));
  inline.always(matchSuffixes(record(TABLES, word(matcher + MATCHER_SUFFIXES), TABLE_SIZE), text, length));
  inline.always(matchUnanchored(matcher, text, length, parts));
}

/**
 * As `match`, for each text in a list of spans. Each step is a short loop over all the texts, so that the processor
 * works on several lookups at once and their cache misses overlap.
 */
export function matchSpans(id: u32, start: u32, end: u32): void {
  if (id === NONE) return;
  const matcher = record(MATCHERS, id, MATCHER_SIZE);
  const literals = record(TABLES, word(matcher + MATCHER_LITERALS), TABLE_SIZE);
  const seed = word(literals + TABLE_SEED);
  for (let span = start; span < end; span += SPAN_SIZE) {
    const hashed = inline.always(hash(load<u32>(span), load<u32>(span, 4), seed));
    const slot = inline.always(slotOf(literals, hashed));
    store<u32>(span, select<u32>(slot, 0, word(slot + SLOT_HASH) === <u32>hashed), CANDIDATES - SPANS);
  }
  for (let span = start; span < end; span += SPAN_SIZE) {
    const slot = load<u32>(span, CANDIDATES - SPANS);
    if (slot !== 0) inline.always(takeIfEqual(slot, load<u32>(span), load<u32>(span, 4), load<u32>(span), 0));
  }

  const prefixes = word(matcher + MATCHER_PREFIXES);
  for (let span = start; prefixes !== NONE && span < end; span += SPAN_SIZE) {
    matchPrefixes(record(TABLES, prefixes, TABLE_SIZE), load<u32>(span), load<u32>(span, 4));
  }
  const suffixes = word(matcher + MATCHER_SUFFIXES);
  for (let span = start; suffixes !== NONE && span < end; span += SPAN_SIZE) {
    inline.always(matchSuffixes(record(TABLES, suffixes, TABLE_SIZE), load<u32>(span), load<u32>(span, 4)));
  }
  const hasUnanchored = word(matcher + MATCHER_ALWAYS) !== EMPTY || word(matcher + MATCHER_SCANS) !== EMPTY;
  for (let span = start; hasUnanchored && span < end; span += SPAN_SIZE) {
    matchUnanchored(matcher, load<u32>(span), load<u32>(span, 4), PART_COMMON);
  }
}

function matchPrefixes(table: u32, text: u32, length: u32): void {
  const probes = edge(table, firstByte(text, length));
  for (let probe = contentOf(probes), end = probe + (sizeOf(probes) << 2); probe < end; probe += PROBE_SIZE) {
    const size = load<u32>(probe, PROBE_LENGTH);
    if (size > length) break;
    if (passes(probe, text + size - 8)) lookUp(table, text, size, text + size, length - size);
  }
}

function matchSuffixes(table: u32, text: u32, length: u32): void {
  const probes = edge(table, load<u8>(text + length - 1));
  for (let probe = contentOf(probes), end = probe + (sizeOf(probes) << 2); probe < end; probe += PROBE_SIZE) {
    const size = load<u32>(probe, PROBE_LENGTH);
    if (size > length) break;
    const rest = length - size;
    if (passes(probe, text + rest)) lookUp(table, text + rest, size, text, rest);
  }
}

function matchUnanchored(matcher: u32, text: u32, length: u32, parts: u32): void {
  const always = word(matcher + MATCHER_ALWAYS);
  if (always !== EMPTY) takeHits(always);
  const scans = word(matcher + MATCHER_SCANS);
  for (let i: u32 = 0; i < sizeOf(scans); i++) {
    const scan = record(SCANS, item(scans, i), SCAN_SIZE);
    if (word(scan + SCAN_PARTS) & parts) run(scan, text, length);
  }
}

function firstByte(text: u32, length: u32): u32 {
  return select<u32>(load<u8>(text), 0, length !== 0);
}

function edge(table: u32, byte: u32): u32 {
  return item(word(table + TABLE_EDGES), byte & (EDGE_COUNT - 1));
}

function passes(probe: u32, innermostBytes: u32): bool {
  return (load<u64>(innermostBytes) & load<u64>(probe, PROBE_MASK)) === load<u64>(probe, PROBE_BITS);
}

/** Maps a 32-bit hash evenly onto `0` to `count - 1`, without a division. */
function scale(hashed: u32, count: u32): u32 {
  return <u32>((<u64>hashed * count) >> 32);
}

/** The one slot that can hold a key with this hash. */
function slotOf(table: u32, hashed: u64): u32 {
  const displacements = word(table + TABLE_DISPLACEMENTS);
  const displacement = item(displacements, scale(<u32>(hashed >> 32), sizeOf(displacements)));
  const position = scale((<u32>hashed ^ displacement) * MIX_HIGH, word(table + TABLE_SLOT_COUNT));
  return record(SLOTS, word(table + TABLE_FIRST_SLOT) + position, SLOT_SIZE);
}

function lookUp(table: u32, key: u32, keyLength: u32, rest: u32, restLength: u32): void {
  const hashed = inline.always(hash(key, keyLength, word(table + TABLE_SEED)));
  const slot = inline.always(slotOf(table, hashed));
  if (word(slot + SLOT_HASH) === <u32>hashed) inline.always(takeIfEqual(slot, key, keyLength, rest, restLength));
}

function takeIfEqual(slot: u32, key: u32, keyLength: u32, rest: u32, restLength: u32): void {
  const stored = word(slot + SLOT_KEY);
  if (sizeOf(stored) !== keyLength || !inline.always(areEqual(contentOf(stored), key, keyLength))) return;
  takeHits(word(slot + SLOT_HITS));
  const scans = word(slot + SLOT_SCANS);
  for (let i: u32 = 0; i < sizeOf(scans); i++) run(record(SCANS, item(scans, i), SCAN_SIZE), rest, restLength);
}

function run(scan: u32, text: u32, length: u32): void {
  const pattern = word(scan + SCAN_PATTERN);
  const hitsByOutput = word(scan + SCAN_HITS);
  if (patternField(pattern, PATTERN_OP) === OP_DFA)
    walk(patternField(pattern, PATTERN_FIRST), text, length, hitsByOutput);
  else if (accepts(pattern, text, length)) takeHits(item(hitsByOutput, 1));
}
