// A subject, as the evaluator sees it: the grants of a list of roles, without repeats.
//
// | grant count | loose count | parts | variables | grants ... 0 0 0 | loose grants ... | variables ... |
//
// Subjects lie in a ring. When it is full it starts again, and the host admits each subject anew at its next use. So
// nothing has to be freed, and memory stays flat however many users come.

import { grantField, item, record, recordCount, setting, sizeOf, word } from "../bytecode/read";
import {
  EMPTY,
  GRANT_CLUSTERS,
  GRANTS,
  INPUT,
  PART_COMMON,
  REFUSED_VARIABLE,
  ROLE_GRANTS,
  ROLE_LOOSE_GRANTS,
  ROLE_PARTS,
  ROLE_REMOTE_GRANTS,
  ROLE_SIZE,
  ROLES,
  SETTINGS_VARIABLE_COUNT,
  SHARED_GRANT_COUNT,
  UNUSABLE_VALUE,
} from "../layout";
import { accepts } from "../match/pattern";
import { holdsWord } from "../runtime/bytes";
import { refuse } from "../runtime/host";
import { addMark, clearMarks } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { exchange, grantMarks, setWordAt, wordAt } from "./scratch";

const GRANT_COUNT = 0;
const LOOSE_COUNT = 4;
const PARTS = 8;
/** The address of a word for each variable, which is `MISSING`, `UNUSABLE_VALUE` or the address of its length and bytes. */
const VARIABLES = 12;
const FIRST_GRANT = 16;
/** Lets `holdsWord` read whole vectors. Grant 0 is everyone's anyway. */
const PADDING: u32 = 3;

const RING_SIZE: u32 = 1 << 19;
const MAX_VARIABLE_BYTES: u32 = 1 << 18;

export const MISSING: u32 = 0;

let ring: u32 = 0;
let ringTop: u32 = 0;
let ringEnd: u32 = 0;

/** The subject that the question in hand is about. */
let current: u32 = 0;

export function prepareSubjects(): void {
  // The last subject starts inside the ring and may end beyond it.
  const mostWords = FIRST_GRANT + recordCount(GRANTS) * 2 + setting(SETTINGS_VARIABLE_COUNT);
  ring = allocate(((RING_SIZE + MAX_VARIABLE_BYTES) >> 2) + mostWords, 4);
  ringTop = ring;
  ringEnd = ring + RING_SIZE + MAX_VARIABLE_BYTES + (mostWords << 2);
}

/**
 * Makes a subject of the roles in the exchange. With a length that is not negative, the input names a remote cluster
 * and the subject has the grants for that one. An address that is not above the last one means that the ring started again.
 */
export function admit(roleCount: u32, remoteLength: i32): u32 {
  if (ringTop >= ring + RING_SIZE) ringTop = ring;
  const subject = ringTop;
  const grants = subject + FIRST_GRANT;
  const isRemote = remoteLength >= 0;
  current = subject;
  store<u32>(subject, MISSING, VARIABLES);

  let parts: u32 = PART_COMMON;
  let count: u32 = 0;
  let hasLoose = isRemote;
  clearMarks();
  for (let i: u32 = 0; i < roleCount; i++) {
    const role = record(ROLES, wordAt(exchange, i), ROLE_SIZE);
    parts |= word(role + ROLE_PARTS);
    if (word(role + ROLE_LOOSE_GRANTS) !== EMPTY) hasLoose = true;
    count = inline.always(append(word(role + grantsField(isRemote, ROLE_GRANTS)), grants, count, remoteLength));
  }
  v128.store(grants + (count << 2), i32x4.splat(0));

  const loose = grants + ((count + PADDING) << 2);
  let looseCount: u32 = 0;
  clearMarks();
  for (let i: u32 = 0; hasLoose && i < roleCount; i++) {
    const role = record(ROLES, wordAt(exchange, i), ROLE_SIZE);
    looseCount = append(word(role + grantsField(isRemote, ROLE_LOOSE_GRANTS)), loose, looseCount, remoteLength);
  }

  store<u32>(subject, count, GRANT_COUNT);
  store<u32>(subject, looseCount, LOOSE_COUNT);
  store<u32>(subject, parts, PARTS);
  ringTop = loose + (looseCount << 2);
  return subject;
}

function grantsField(isRemote: bool, localField: u32): u32 {
  return isRemote ? ROLE_REMOTE_GRANTS : localField;
}

/** Adds the grants that are not there yet, and gives the new count. */
function append(list: u32, target: u32, count: u32, remoteLength: i32): u32 {
  for (let i: u32 = 0, size = sizeOf(list); i < size; i++) {
    const grant = item(list, i);
    if (remoteLength >= 0 && !accepts(grantField(grant, GRANT_CLUSTERS), INPUT, remoteLength)) continue;
    if (inline.always(addMark(grantMarks, grant))) setWordAt(target, count++, grant);
  }
  return count;
}

/** Gives the subject that was just admitted the input as the value of a variable. */
export function setVariable(variable: u32, length: u32): void {
  if (load<u32>(current, VARIABLES) === MISSING) {
    const tableSize = setting(SETTINGS_VARIABLE_COUNT) << 2;
    memory.fill(ringTop, 0, tableSize);
    store<u32>(current, ringTop, VARIABLES);
    ringTop += tableSize;
  }
  const variables = load<u32>(current, VARIABLES);
  const end = (ringTop + length + 7) & ~3;
  // The limit counts from the subject, so that it does not matter where in the ring that lies.
  if (length === <u32>UNUSABLE_VALUE || end - variables > MAX_VARIABLE_BYTES || end > ringEnd) {
    setWordAt(variables, variable, UNUSABLE_VALUE);
    return;
  }
  setWordAt(variables, variable, ringTop);
  store<u32>(ringTop, length);
  memory.copy(ringTop + 4, INPUT, length);
  ringTop = end;
}

export function useSubject(subject: u32): void {
  current = subject;
}

export function variableAt(variable: u32): u32 {
  const variables = load<u32>(current, VARIABLES);
  const value = variables === MISSING ? MISSING : wordAt(variables, variable);
  if (value === <u32>UNUSABLE_VALUE) refuse(REFUSED_VARIABLE);
  return value;
}

export function parts(): u32 {
  return load<u32>(current, PARTS);
}

export function grantCount(): u32 {
  return load<u32>(current, GRANT_COUNT);
}

export function grantAt(position: u32): u32 {
  return wordAt(current + FIRST_GRANT, position);
}

export function looseCount(): u32 {
  return load<u32>(current, LOOSE_COUNT);
}

export function looseGrantAt(position: u32): u32 {
  return grantAt(grantCount() + PADDING + position);
}

export function holdsGrant(grant: u32): bool {
  return grant < <u32>SHARED_GRANT_COUNT || inline.always(holdsWord(current + FIRST_GRANT, grantCount(), grant));
}
