// Tells bytecode of this format from anything else, before the evaluator verifies it.

import { FORMAT_VERSION, HEADER_LENGTH, HEADER_SIZE, HEADER_VERSION, MAGIC } from "../../assembly/layout.js";
import { RolecastError } from "../error.js";
import { decoder } from "./text.js";

export function checkHeader(bytecode: unknown): Uint8Array {
  const bytes = bytesOf(bytecode);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (offset: number): number => (offset + 4 > bytes.length ? 0 : view.getUint32(offset, true));

  if (word(0) !== MAGIC) {
    const start = decoder.decode(bytes.subarray(0, 24)).replace(/[^ -~]/g, "?");
    fail(`this is not rolecast bytecode: ${start ? `it starts with \`${start}\`` : "it is empty"}`);
  }
  const version = word(HEADER_VERSION);
  if ((version < 1 || version > FORMAT_VERSION) && bytes.length >= HEADER_SIZE) {
    const versions = `${version}, but this rolecast reads versions 1 to ${FORMAT_VERSION}; upgrade it`;
    throw new RolecastError("bytecode-version", `the bytecode has format version ${versions}`);
  }
  if (word(HEADER_LENGTH) !== bytes.length || bytes.length < HEADER_SIZE || bytes.length % 16 !== 0) {
    fail(`the bytecode is damaged: it has ${bytes.length} bytes, and its header says ${word(HEADER_LENGTH)}`);
  }
  return bytes;
}

function bytesOf(value: unknown): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  // Not `instanceof`, which fails for a buffer from another realm.
  if (Object.prototype.toString.call(value) === "[object ArrayBuffer]") return new Uint8Array(value as ArrayBuffer);
  return fail("this is not rolecast bytecode: expected a Uint8Array or an ArrayBuffer");
}

function fail(message: string): never {
  throw new RolecastError("bad-bytecode", message);
}
