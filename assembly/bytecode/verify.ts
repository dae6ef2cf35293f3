// Checks all of the bytecode once, so that the rest of the evaluator can read it unchecked: every section lies inside it,
// every list and text inside DATA, every id inside its section, and every tree's children before their parent.

import * as layout from "../layout";
import { refuse } from "../runtime/host";
import { BYTECODE } from "../runtime/memory";
import { contentOf, item, patternField, record, recordCount, sectionStart, setting, sizeOf, word } from "./read";

let dataEnd: u32 = 0;
/** The compiler shares no list, so the bytecode has no more items than words. This keeps verifying linear. */
let itemsLeft: i32 = 0;

/** The host has checked the magic, the version, and that `length` is the header's and a multiple of 16. */
export function verify(length: u32): void {
  if (checksum(length) !== word(layout.HEADER_CHECKSUM)) refuse(layout.REFUSED_CHECKSUM);
  itemsLeft = length >> 2;
  verifySections(length);
  verifyDfas();
  verifyPatterns();
  verifySettings();
  verifyMappings();
  verifyRoles();
  verifyGrants();
}

/** Four lanes of multiply and rotate. Each step is reversible, so a change to any one word changes the sum. */
function checksum(length: u32): u32 {
  let lanes = i32x4.splat(length);
  for (let offset: u32 = layout.HEADER_SECTIONS; offset < length; offset += 16) {
    lanes = i32x4.mul(v128.xor(lanes, v128.load(offset, BYTECODE)), i32x4.splat(layout.MIX_HIGH));
    lanes = v128.or(i32x4.shl(lanes, 15), i32x4.shr_u(lanes, 17));
  }
  const low = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1) * 3;
  return low + i32x4.extract_lane(lanes, 2) * 5 + i32x4.extract_lane(lanes, 3) * 7;
}

function demand(holds: bool): void {
  if (!holds) refuse(layout.REFUSED_STRUCTURE);
}

function demandId(id: u32, section: u32): void {
  demand(id < recordCount(section));
}

/** Returns the size of the list or the bytes at `offset`, whose items take `1 << itemShift` bytes each. */
function sizeInData(offset: u32, itemShift: u32): u32 {
  demand(offset >= <u32>layout.EMPTY && offset < dataEnd && (offset & 3) === 0);
  const size = sizeOf(offset);
  demand(size <= (dataEnd - offset - 4) >> itemShift);
  return size;
}

function verifyBytes(offset: u32): u32 {
  return sizeInData(offset, 0);
}

function verifyList(offset: u32): u32 {
  const count = sizeInData(offset, 2);
  countItems(count);
  return count;
}

function countItems(count: u32): void {
  itemsLeft -= count;
  demand(itemsLeft >= 0);
}

function verifyIds(list: u32, limit: u32): u32 {
  const count = verifyList(list);
  for (let i: u32 = 0; i < count; i++) demand(item(list, i) < limit);
  return count;
}

function verifySections(length: u32): void {
  // biome-ignore format: in the order of the sections
  const recordSizes = <u32>memory.data<u8>([
    4, <u8>layout.SETTINGS_SIZE, <u8>layout.PATTERN_SIZE, <u8>layout.DFA_SIZE, <u8>layout.SCAN_SIZE, <u8>layout.SLOT_SIZE,
    <u8>layout.TABLE_SIZE, <u8>layout.MATCHER_SIZE, <u8>layout.FIELD_SIZE, <u8>layout.RULE_SIZE, <u8>layout.ROLE_SIZE,
    <u8>layout.GRANT_SIZE, <u8>layout.ACTION_SET_SIZE, <u8>layout.STORED_SIZE,
  ]);
  let end: u64 = layout.HEADER_SIZE;
  for (let section: u32 = 0; section < <u32>layout.SECTION_COUNT; section++) {
    demand(sectionStart(section) === end);
    end += <u64>recordCount(section) * load<u8>(recordSizes + section);
    demand(end <= length);
  }
  dataEnd = sectionStart(layout.DATA + 1);
  demand(verifyList(layout.EMPTY) === 0 && recordCount(layout.SETTINGS) === 1);
  demand(recordCount(layout.GRANTS) >= <u32>layout.SHARED_GRANT_COUNT);
  demand(recordCount(layout.ACTION_SETS) >= <u32>layout.FIXED_ACTION_SET_COUNT);
}

/** Checks that each 16-bit number in the bytes is below the limit. */
function demandAllBelow(bytes: u32, limit: u32): void {
  const size = sizeOf(bytes);
  demand((size & 15) === 0 && limit - 1 <= 0xffff);
  countItems(size >> 2);
  const highest = i16x8.splat(<i16>(limit - 1));
  let excess = i16x8.splat(0);
  for (let at = contentOf(bytes), end = at + size; at < end; at += 16) {
    excess = v128.or(excess, i16x8.sub_sat_u(v128.load(at), highest));
  }
  demand(!v128.any_true(excess));
}

function verifyDfas(): void {
  for (let id: u32 = 0; id < recordCount(layout.DFAS); id++) {
    const dfa = record(layout.DFAS, id, layout.DFA_SIZE);
    const rowShift = word(dfa + layout.DFA_ROW_SHIFT);
    const classes = word(dfa + layout.DFA_CLASSES);
    demand(rowShift - 1 < 9 && verifyBytes(classes) === 256);
    for (let byte: u32 = 0; byte < 256; byte++)
      demand(((<u32>load<u8>(contentOf(classes) + byte)) << 1) >> rowShift === 0);

    const rows = word(dfa + layout.DFA_ROWS);
    const outputs = word(dfa + layout.DFA_OUTPUTS);
    const stateCount = min(verifyBytes(rows) >> rowShift, verifyBytes(outputs) >> 2);
    demand(word(dfa + layout.DFA_START) < stateCount && word(dfa + layout.DFA_FIRST_QUIET) > 0);
    demandAllBelow(rows, stateCount);
    demandAllBelow(outputs, word(dfa + layout.DFA_OUTPUT_COUNT));
  }
}

function verifyPatterns(): void {
  for (let id: u32 = 0; id < recordCount(layout.PATTERNS); id++) {
    const op = patternField(id, layout.PATTERN_OP);
    const data = patternField(id, layout.PATTERN_DATA);
    const first = patternField(id, layout.PATTERN_FIRST);
    if (op === layout.OP_LITERAL) {
      verifyBytes(data);
    } else if (op === layout.OP_SET) {
      demand((verifyIds(data, 0x110000) & 1) === 0);
    } else {
      const childCount = verifyIds(data, id);
      demand(op < <u32>layout.OP_COUNT && (op < <u32>layout.OP_COMPLEMENT || childCount === 1));
      for (let i: u32 = 0; i < childCount; i++)
        demand(patternField(item(data, i), layout.PATTERN_OP) !== layout.OP_DFA);
    }
    if (op === layout.OP_DFA) demandId(first, layout.DFAS);
    const isVariable = op === layout.OP_VARIABLE || op === layout.OP_HAS_VARIABLE;
    if (isVariable) demand(first < setting(layout.SETTINGS_VARIABLE_COUNT));
  }
  demandId(layout.EVERY_STRING, layout.PATTERNS);
}

/** Checks that the words from `first` up to `end` are ids of the section. */
function demandIds(first: u32, end: u32, section: u32): void {
  for (let offset = first; offset < end; offset += 4) demandId(word(offset), section);
}

function verifySettings(): void {
  const settings = sectionStart(layout.SETTINGS);
  // Each outcome that is no role, and each variable, has its template in the text.
  const textLength = verifyBytes(setting(layout.SETTINGS_TEXT));
  demand(setting(layout.SETTINGS_OUTCOME_COUNT) - recordCount(layout.ROLES) <= textLength);
  demand(setting(layout.SETTINGS_VARIABLE_COUNT) <= textLength);
  demandIds(settings + layout.SETTINGS_RESTRICTED_NAMES, settings + layout.SETTINGS_SIZE, layout.PATTERNS);
  demandIds(sectionStart(layout.ACTION_SETS), sectionStart(layout.STORED_PRIVILEGES), layout.PATTERNS);
  const storedEnd = record(layout.STORED_PRIVILEGES, recordCount(layout.STORED_PRIVILEGES), layout.STORED_SIZE);
  demandIds(sectionStart(layout.STORED_PRIVILEGES), storedEnd, layout.PATTERNS);

  verifyMatcherAlone(layout.NONE, 0);
  verifyMatcher(setting(layout.SETTINGS_INDEX_MATCHER), recordCount(layout.GRANTS));
  verifyMatcher(setting(layout.SETTINGS_BUILT_IN_MATCHER), recordCount(layout.GRANTS));
  verifyMatcher(setting(layout.SETTINGS_ACTION_MATCHER), recordCount(layout.ACTION_SETS));
}

function verifyMatcher(id: u32, hitLimit: u32): void {
  if (id !== layout.NONE) verifyMatcherAlone(id, hitLimit);
}

function verifyMatcherAlone(id: u32, hitLimit: u32): void {
  demandId(id, layout.MATCHERS);
  const matcher = record(layout.MATCHERS, id, layout.MATCHER_SIZE);
  verifyIds(word(matcher + layout.MATCHER_ALWAYS), hitLimit);
  verifyScans(word(matcher + layout.MATCHER_SCANS), hitLimit);
  for (let field: u32 = layout.MATCHER_LITERALS; field <= <u32>layout.MATCHER_SUFFIXES; field += 4) {
    verifyTable(word(matcher + field), field !== layout.MATCHER_LITERALS, hitLimit);
  }
}

function verifyTable(id: u32, hasProbes: bool, hitLimit: u32): void {
  demandId(id, layout.TABLES);
  const table = record(layout.TABLES, id, layout.TABLE_SIZE);
  const edges = word(table + layout.TABLE_EDGES);
  const firstSlot = word(table + layout.TABLE_FIRST_SLOT);
  const slotCount = word(table + layout.TABLE_SLOT_COUNT);
  // Empty tables are shared, so their items are not counted.
  demand(sizeInData(edges, 2) === layout.EDGE_COUNT && sizeInData(word(table + layout.TABLE_DISPLACEMENTS), 2) > 0);
  demandId(firstSlot, layout.SLOTS);
  demand(slotCount - 1 < recordCount(layout.SLOTS) - firstSlot);
  countItems(slotCount);

  for (let i: u32 = 0; hasProbes && i < <u32>layout.EDGE_COUNT; i++) {
    demand((verifyList(item(edges, i)) << 2) % layout.PROBE_SIZE === 0);
  }
  for (let i: u32 = 0; i < slotCount; i++) {
    const slot = record(layout.SLOTS, firstSlot + i, layout.SLOT_SIZE);
    verifyBytes(word(slot + layout.SLOT_KEY));
    verifyIds(word(slot + layout.SLOT_HITS), hitLimit);
    verifyScans(word(slot + layout.SLOT_SCANS), hitLimit);
  }
}

function verifyScans(scans: u32, hitLimit: u32): void {
  const count = verifyIds(scans, recordCount(layout.SCANS));
  for (let i: u32 = 0; i < count; i++) {
    const scan = record(layout.SCANS, item(scans, i), layout.SCAN_SIZE);
    const pattern = word(scan + layout.SCAN_PATTERN);
    demandId(pattern, layout.PATTERNS);
    let outputCount: u32 = 2;
    if (patternField(pattern, layout.PATTERN_OP) === layout.OP_DFA) {
      const dfa = record(layout.DFAS, patternField(pattern, layout.PATTERN_FIRST), layout.DFA_SIZE);
      outputCount = word(dfa + layout.DFA_OUTPUT_COUNT);
    }
    const hitsByOutput = word(scan + layout.SCAN_HITS);
    demand(verifyList(hitsByOutput) === outputCount);
    for (let output: u32 = 0; output < outputCount; output++) verifyIds(item(hitsByOutput, output), hitLimit);
  }
}

function verifyMappings(): void {
  const ruleCount = recordCount(layout.RULES);
  const outcomeCount = setting(layout.SETTINGS_OUTCOME_COUNT);
  verifyIds(setting(layout.SETTINGS_UNTRIGGERED_RULES), ruleCount);
  for (let id: u32 = 0; id < ruleCount; id++) {
    const rule = record(layout.RULES, id, layout.RULE_SIZE);
    const op = word(rule + layout.RULE_OP);
    demand(op <= <u32>layout.RULE_NONE);
    verifyIds(word(rule + layout.RULE_LINKS), op === layout.RULE_ATOM ? ruleCount : id);
    verifyIds(word(rule + layout.RULE_OUTCOMES), outcomeCount);
  }
  for (let id: u32 = 0; id < recordCount(layout.FIELDS); id++) {
    const field = record(layout.FIELDS, id, layout.FIELD_SIZE);
    for (let offset: u32 = layout.FIELD_SCALARS; offset < <u32>layout.FIELD_SIZE; offset += 4) {
      verifyMatcher(word(field + offset), outcomeCount + ruleCount);
    }
  }
}

function verifyRoles(): void {
  for (let id: u32 = 0; id < recordCount(layout.ROLES); id++) {
    const role = record(layout.ROLES, id, layout.ROLE_SIZE);
    for (let offset: u32 = layout.ROLE_GRANTS; offset < <u32>layout.ROLE_PARTS; offset += 4) {
      verifyIds(word(role + offset), recordCount(layout.GRANTS));
    }
  }
}

function verifyGrants(): void {
  for (let id: u32 = 0; id < recordCount(layout.GRANTS); id++) {
    const grant = record(layout.GRANTS, id, layout.GRANT_SIZE);
    demandIds(grant + layout.GRANT_PLAIN_ACTIONS, grant + layout.GRANT_SCOPE, layout.ACTION_SETS);
    demandIds(grant + layout.GRANT_SCOPE, grant + layout.GRANT_MERGE_GROUP, layout.PATTERNS);
    demandId(word(grant + layout.GRANT_MERGE_GROUP), layout.GRANTS);
  }
}
