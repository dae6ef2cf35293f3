// Sets of ids that are emptied in constant time: an id is in the set while its word holds the current mark.

import { allocate } from "./memory";

let area: u32 = 0;
let areaSize: u32 = 0;
/** Starts near its end, so that wrapping around is something that every process does, early, and tests see. */
let mark: u32 = u32.MAX_VALUE - 100;

/** Makes room for all the sets, which share it, and returns its address. */
export function allocateMarks(count: u32): u32 {
  area = allocate(count, 4);
  areaSize = count << 2;
  return area;
}

/** Empties every set. */
export function clearMarks(): void {
  if (++mark !== 0) return;
  // After four billion calls the marks wrap around, and old ones would look new.
  memory.fill(area, 0, areaSize);
  mark = 1;
}

export function isMarked(set: u32, id: u32): bool {
  return load<u32>(set + (id << 2)) === mark;
}

/** Adds the id, and says whether it is new. */
export function addMark(set: u32, id: u32): bool {
  const isNew = !inline.always(isMarked(set, id));
  store<u32>(set + (id << 2), mark);
  return isNew;
}

export function removeMark(set: u32, id: u32): void {
  store<u32>(set + (id << 2), 0);
}
