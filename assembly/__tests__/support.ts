// Puts texts and hand-made bytecode where the evaluator looks for them. The specs' own data lies above all that.

import { EMPTY, HEADER_SECTIONS, INPUT } from "../layout";
import { BYTECODE } from "../runtime/memory";

/** Writes the text to the input, followed by bytes that must not be taken for part of it. Returns its length. */
export function input(text: string, offset: u32 = 0): u32 {
  const length = <u32>String.UTF8.byteLength(text);
  memory.fill(INPUT + offset + length, 0x2c, 32);
  memory.copy(INPUT + offset, changetype<usize>(String.UTF8.encode(text)), length);
  return length;
}

export function textAt(address: u32, length: u32): string {
  return String.UTF8.decodeUnsafe(address, length);
}

let dataEnd: u32 = EMPTY + 4;

export function list(items: u32[]): u32 {
  return put(items.length, <u32>items.dataStart, items.length * 4);
}

export function bytes(content: u8[]): u32 {
  return put(content.length, <u32>content.dataStart, content.length);
}

export function text(content: string): u32 {
  const encoded = String.UTF8.encode(content);
  return put(encoded.byteLength, changetype<u32>(encoded), encoded.byteLength);
}

function put(size: u32, content: u32, byteLength: u32): u32 {
  const offset = dataEnd;
  store<u32>(BYTECODE + offset, size);
  memory.copy(BYTECODE + offset + 4, content, byteLength);
  dataEnd += (byteLength + 7) & ~3;
  return offset;
}

/** Adds a record of these words to a section, each of which gets 64 KB. Returns its id. */
export function addRecord(section: u32, words: u32[]): u32 {
  const entry = BYTECODE + HEADER_SECTIONS + section * 8;
  const id = load<u32>(entry, 4);
  store<u32>(entry, section << 16);
  store<u32>(entry, id + 1, 4);
  memory.copy(BYTECODE + (section << 16) + id * words.length * 4, words.dataStart, words.length * 4);
  return id;
}
