// Stores subjects in a ring buffer. When it is full it starts again, and the host registers each subject again at its
// next use. So nothing has to be freed, and memory stays flat however many users there are.

import { contentOf, grantField, recordCount, sectionStart, setting, sizeOf, word } from "../bytecode/read";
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

export const RING_BYTES: u32 = RING_SIZE + MAX_VARIABLE_BYTES;

let ring: u32 = 0;
let ringTop: u32 = 0;
let ringEnd: u32 = 0;

export function prepareSubjects(): void {
  // The last subject starts inside the ring and may end beyond it.
  const mostWords = FIRST_GRANT + recordCount(GRANTS) * 2 + setting(SETTINGS_VARIABLE_COUNT);
  ring = allocate((RING_BYTES >> 2) + mostWords, 4);
  ringTop = ring;
  ringEnd = ring + RING_BYTES + (mostWords << 2);
}

/**
 * Makes a subject of the roles in the transfer buffer, and returns its address. If that is not above the last one, the
 * ring has started again. Unless `remoteLength` is negative, the input names a remote cluster, whose grants are used.
 */
export function register(roleCount: u32, remoteLength: i32): u32 {
  if (ringTop >= ring + RING_SIZE) ringTop = ring;
  const subject = ringTop;
  const grants = subject + FIRST_GRANT;
  const isRemote = remoteLength >= 0;
  useSubject(subject);
  store<u32>(subject, MISSING, VARIABLES);

  const roles = sectionStart(ROLES);
  let parts: u32 = PART_COMMON;
  let unindexedLists: u32 = 0;
  for (let id = transfer, end = id + (roleCount << 2); id < end; id += 4) {
    const role = roles + load<u32>(id) * ROLE_SIZE;
    parts |= word(role + ROLE_PARTS);
    unindexedLists |= word(role + ROLE_UNINDEXED_GRANTS) ^ EMPTY;
  }

  let count = collect(roleCount, isRemote ? ROLE_REMOTE_GRANTS : ROLE_GRANTS, grants);
  if (isRemote) count = keepForCluster(grants, count, remoteLength);
  v128.store(grants + (count << 2), i32x4.splat(0));

  // Roles do not list which of their remote grants are unindexed, so all of them are tried.
  const unindexed = grants + ((count + PADDING) << 2);
  let unindexedCount: u32 = 0;
  if (isRemote) {
    memory.copy(unindexed, grants, count << 2);
    unindexedCount = count;
  } else if (unindexedLists !== 0) {
    unindexedCount = collect(roleCount, ROLE_UNINDEXED_GRANTS, unindexed);
  }

  store<u32>(subject, count, GRANT_COUNT);
  store<u32>(subject, unindexedCount, UNINDEXED_COUNT);
  store<u32>(subject, parts, PARTS);
  ringTop = unindexed + (unindexedCount << 2);
  return subject;
}

/** Writes the grants that the roles list in this field to `target`, without repeats, and returns their number. */
function collect(roleCount: u32, field: u32, target: u32): u32 {
  clearMarks();
  const lists = sectionStart(ROLES) + field;
  const marks = grantMarks;
  let top = target;
  for (let id = transfer, lastId = id + (roleCount << 2); id < lastId; id += 4) {
    const list = word(lists + load<u32>(id) * ROLE_SIZE);
    for (let at = contentOf(list), end = at + (sizeOf(list) << 2); at < end; at += 4) {
      const grant = load<u32>(at);
      store<u32>(top, grant);
      top += (<u32>inline.always(addMark(marks, grant))) << 2;
    }
  }
  return (top - target) >> 2;
}

function keepForCluster(grants: u32, count: u32, aliasLength: u32): u32 {
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const grant = wordAt(grants, i);
    if (accepts(grantField(grant, GRANT_CLUSTERS), INPUT, aliasLength)) setWordAt(grants, kept++, grant);
  }
  return kept;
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
