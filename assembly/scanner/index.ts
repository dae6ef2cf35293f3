// The byte scanner's exports. It is a module of its own, so that a program that only decides does not carry it.

import { MEMORY_END } from "./layout";

export { addKey } from "./keys";
export { configure, endOfLine, scanLine } from "./lines";
export { cacheText } from "./text-cache";

/** Memory never grows after this, so the binding's views stay valid. */
export function reserve(): void {
  memory.grow((MEMORY_END >> 16) + 1 - memory.size());
}
