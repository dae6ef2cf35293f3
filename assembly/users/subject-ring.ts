// Stores subjects in a ring buffer. When it is full it starts again, and the host registers each subject again at its
// next use. So nothing has to be freed, and memory stays flat however many users there are.

import { grantField, item, record, recordCount, setting, sizeOf, word } from "../bytecode/read";
import {
  EMPTY,
  GRANT_CLUSTERS,
  GRANTS,
  INPUT,
  PART_COMMON,
  ROLE_GRANTS,
  ROLE_PARTS,
  ROLE_REMOTE_GRANTS,
  ROLE_SIZE,
  ROLE_UNINDEXED_GRANTS,
  ROLES,
  SETTINGS_VARIABLE_COUNT,
  UNUSABLE_VALUE,
} from "../layout";
import { accepts } from "../match/pattern";
import { addMark, clearMarks } from "../runtime/marks";
import { allocate } from "../runtime/memory";
import { grantMarks, setWordAt, transfer, wordAt } from "../state/scratch";
import {
  current,
  FIRST_GRANT,
  GRANT_COUNT,
  MISSING,
  PADDING,
  PARTS,
  UNINDEXED_COUNT,
  useSubject,
  VARIABLES,
} from "../state/subject";

const RING_SIZE: u32 = 1 << 19;
const MAX_VARIABLE_BYTES: u32 = 1 << 18;

let ring: u32 = 0;
let ringTop: u32 = 0;
let ringEnd: u32 = 0;

export function prepareSubjects(): void {
  // The last subject starts inside the ring and may end beyond it.
  const mostWords = FIRST_GRANT + recordCount(GRANTS) * 2 + setting(SETTINGS_VARIABLE_COUNT);
  ring = allocate(((RING_SIZE + MAX_VARIABLE_BYTES) >> 2) + mostWords, 4);
  ringTop = ring;
  ringEnd = ring + RING_SIZE + MAX_VARIABLE_BYTES + (mostWords << 2);
}

/**
 * Makes a subject of the roles in the transfer buffer. With a length that is not negative, the input names a remote cluster
 * and the subject has the grants for that one. An address that is not above the last one means that the ring started again.
 */
export function register(roleCount: u32, remoteLength: i32): u32 {
  if (ringTop >= ring + RING_SIZE) ringTop = ring;
  const subject = ringTop;
  const grants = subject + FIRST_GRANT;
  const isRemote = remoteLength >= 0;
  useSubject(subject);
  store<u32>(subject, MISSING, VARIABLES);

  let parts: u32 = PART_COMMON;
  let count: u32 = 0;
  let hasUnindexed = isRemote;
  clearMarks();
  for (let i: u32 = 0; i < roleCount; i++) {
    const role = record(ROLES, wordAt(transfer, i), ROLE_SIZE);
    parts |= word(role + ROLE_PARTS);
    if (word(role + ROLE_UNINDEXED_GRANTS) !== EMPTY) hasUnindexed = true;
    count = inline.always(append(word(role + grantsField(isRemote, ROLE_GRANTS)), grants, count, remoteLength));
  }
  v128.store(grants + (count << 2), i32x4.splat(0));

  const unindexed = grants + ((count + PADDING) << 2);
  let unindexedCount: u32 = 0;
  clearMarks();
  for (let i: u32 = 0; hasUnindexed && i < roleCount; i++) {
    const role = record(ROLES, wordAt(transfer, i), ROLE_SIZE);
    unindexedCount = append(
      word(role + grantsField(isRemote, ROLE_UNINDEXED_GRANTS)),
      unindexed,
      unindexedCount,
      remoteLength,
    );
  }

  store<u32>(subject, count, GRANT_COUNT);
  store<u32>(subject, unindexedCount, UNINDEXED_COUNT);
  store<u32>(subject, parts, PARTS);
  ringTop = unindexed + (unindexedCount << 2);
  return subject;
}

function grantsField(isRemote: bool, localField: u32): u32 {
  return isRemote ? ROLE_REMOTE_GRANTS : localField;
}

/** Adds the grants that are not there yet, and returns the new count. */
function append(list: u32, target: u32, count: u32, remoteLength: i32): u32 {
  for (let i: u32 = 0, size = sizeOf(list); i < size; i++) {
    const grant = item(list, i);
    if (remoteLength >= 0 && !accepts(grantField(grant, GRANT_CLUSTERS), INPUT, remoteLength)) continue;
    if (inline.always(addMark(grantMarks, grant))) setWordAt(target, count++, grant);
  }
  return count;
}

/** Sets a variable of the subject that was just registered to the text in the input. */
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
