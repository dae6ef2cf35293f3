// Maps a user to roles. The user's values are matched first, which gives the outcomes of simple mappings at once and
// marks the atoms that hold. Then only the rules that those atoms trigger are evaluated.

import { item, record, recordCount, setting, sizeOf, word } from "../bytecode/read";
import {
  RULE_ALL,
  RULE_ANY,
  RULE_ATOM,
  RULE_LINKS,
  RULE_OP,
  RULE_OUTCOMES,
  RULE_SIZE,
  RULES,
  SETTINGS_OUTCOME_COUNT,
  SETTINGS_UNTRIGGERED_RULES,
} from "../layout";
import { enter, leave, spend } from "../runtime/budget";
import { addMark, clearMarks, isMarked } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { mappingMarks, setWordAt, transfer, wordAt } from "./scratch";

/** Where the ids of rules begin, among a field's hits and among the marks. */
let firstRule: u32 = 0;
let outcomeCount: u32 = 0;
let heldAtoms: u32 = 0;
let heldAtomCount: u32 = 0;

export function prepareMappings(): void {
  firstRule = setting(SETTINGS_OUTCOME_COUNT);
  heldAtoms = allocate(recordCount(RULES), 4);
}

export function clearOutcomes(): void {
  clearMarks();
  outcomeCount = 0;
  heldAtomCount = 0;
}

/** Leaves the user's outcomes in the transfer buffer, and returns their number. */
export function finishUser(): u32 {
  evaluateMappings(setting(SETTINGS_UNTRIGGERED_RULES));
  for (let i: u32 = 0; i < heldAtomCount; i++) {
    evaluateMappings(word(record(RULES, wordAt(heldAtoms, i), RULE_SIZE) + RULE_LINKS));
  }
  return outcomeCount;
}

export function takeMappingHits(hits: u32): void {
  for (let i: u32 = 0, count = sizeOf(hits); i < count; i++) {
    const hit = item(hits, i);
    const isNew = inline.always(addMark(mappingMarks, hit));
    if (hit < firstRule) {
      setWordAt(transfer, outcomeCount, hit);
      outcomeCount += <u32>isNew;
    } else if (isNew) {
      setWordAt(heldAtoms, heldAtomCount++, hit - firstRule);
    }
  }
}

function evaluateMappings(roots: u32): void {
  for (let i: u32 = 0; i < sizeOf(roots); i++) {
    const root = item(roots, i);
    // A root is never an atom, so its mark is free to say that it has been evaluated.
    if (addMark(mappingMarks, firstRule + root) && holds(root)) {
      takeMappingHits(word(record(RULES, root, RULE_SIZE) + RULE_OUTCOMES));
    }
  }
}

function holds(id: u32): bool {
  const rule = record(RULES, id, RULE_SIZE);
  const op = word(rule + RULE_OP);
  if (op === RULE_ATOM) return isMarked(mappingMarks, firstRule + id);

  // One child that fails settles `all`; one that holds settles the other two.
  const settling = op !== RULE_ALL;
  const children = word(rule + RULE_LINKS);
  let isSettled = false;
  enter();
  spend(sizeOf(children));
  for (let i: u32 = 0; i < sizeOf(children) && !isSettled; i++) isSettled = holds(item(children, i)) === settling;
  leave();
  return isSettled === (op === RULE_ANY);
}
