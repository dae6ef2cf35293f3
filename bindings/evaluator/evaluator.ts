// One policy in one instance of the evaluator, and the ways of getting text into it.

import * as layout from "../../assembly/layout.js";
import type { Catalog } from "../catalog/catalog.js";
import { badRequest, RolecastError } from "../error.js";
import { checkHeader } from "./header.js";
import { decoder, encoder } from "./text.js";
import { instantiate, refuse, type Wasm } from "./wasm.js";

/** Up to this length a loop copies a text faster than a call of `encodeInto` does. */
const SHORT_TEXT = 64;

// Module constants, since reading an imported binding in a loop costs a load each time.
const MAX_LENGTHS = layout.MAX_LENGTHS;
const MAX_TEXT_BYTES = layout.MAX_TEXT_BYTES;

export class Evaluator {
  readonly wasm: Wasm;
  readonly text: layout.PolicyText;
  /** Passes role ids and query ids. */
  transfer!: Uint32Array;
  /** Passes the lengths of several texts, and their verdicts back. */
  lengths!: Uint32Array;
  /** A byte for each role, and all zero between uses: a faster set than `Set`. */
  readonly isListed: Uint8Array;
  /** Whether any rule or template may look into a user's `metadata` or `attributes`. */
  readonly readsValues: boolean;
  catalog: Catalog | undefined;
  /** The names in the catalog whose own grants do not settle a question. Undefined for none. */
  linkedNames: ReadonlySet<string> | undefined;
  /** How often the ring of subjects has started again. An address from an earlier generation is stale. */
  generation = 0;

  /** All of the evaluator's memory. Only `reserveTerms` replaces this view and the others. */
  bytes!: Uint8Array;

  #input!: Uint8Array;
  #hasTerms = false;
  /** By name. A `Map` is slower, since it compares each character of a name that is not a literal in the program. */
  #actions: Record<string, number | undefined> = Object.create(null);
  #actionCount = 0;
  #roleIds: Map<string, number> | undefined;
  #keys: Map<number, layout.RestrictionKey> | undefined;
  #slots: Map<number, layout.RestrictionSlot> | undefined;
  #lastSubject = 0;

  constructor(bytecode: unknown) {
    const bytes = checkHeader(bytecode);
    const wasm = instantiate(() => this.bytes);
    const address = wasm.reserve(bytes.length);
    new Uint8Array(wasm.memory.buffer).set(bytes, address);
    this.wasm = wasm;
    this.#makeViews(wasm.load(bytes.length));
    this.text = readText(wasm.memory.buffer, address);
    const { roles, fields, roleTemplates, queries, variables } = this.text;
    this.isListed = new Uint8Array(roles.length);
    this.readsValues =
      fields.some(({ source }) => source === "metadata") ||
      [roleTemplates, queries, variables].some(({ length }) => length > 0);
  }

  /** Makes room for the terms of `has_privileges`. */
  reserveTerms(): void {
    if (this.#hasTerms) return;
    const transfer = this.transfer.byteOffset;
    this.wasm.reserveTerms();
    this.#hasTerms = true;
    this.#makeViews(transfer);
  }

  #makeViews(transfer: number): void {
    const { buffer } = this.wasm.memory;
    this.transfer = new Uint32Array(buffer, transfer);
    this.lengths = new Uint32Array(buffer, layout.LENGTHS, MAX_LENGTHS);
    this.bytes = new Uint8Array(buffer);
    this.#input = new Uint8Array(buffer, layout.INPUT, layout.INPUT_SIZE);
  }

  /** Copies a text to the input as UTF-8, and returns its length there. */
  write(text: string): number {
    const length = text.length;
    if (length > SHORT_TEXT) return this.#encode(text, 0);
    const input = this.#input;
    let allBits = 0;
    for (let i = 0; i < length; i++) {
      const unit = text.charCodeAt(i);
      input[i] = unit;
      allBits |= unit;
    }
    return allBits < 0x80 ? length : this.#encode(text, 0);
  }

  /** Copies texts end to end, from `first` on and as many as fit, with their lengths. Returns how many that is. */
  writeEach(texts: readonly string[], first: number): number {
    const { lengths } = this;
    const most = Math.min(texts.length - first, MAX_LENGTHS);
    let count = 0;
    for (let at = 0; count < most && at <= layout.INPUT_SIZE - MAX_TEXT_BYTES; count++) {
      lengths[count] = this.#encode(texts[first + count], at);
      at += lengths[count];
    }
    return count;
  }

  /** The same, but with one call for all, which is the fastest way. It may take fewer. */
  writeJoined(texts: readonly string[], first: number): number {
    const { lengths } = this;
    const most = Math.min(texts.length - first, MAX_LENGTHS);
    let joined = "";
    let count = 0;
    for (; count < most; count++) {
      const text = texts[first + count];
      if (joined.length + text.length > MAX_TEXT_BYTES) break;
      lengths[count] = text.length;
      joined += text;
    }
    const { written } = encoder.encodeInto(joined, this.#input);
    const isDone = written === joined.length || (written <= MAX_TEXT_BYTES && this.wasm.measureTexts(count));
    return isDone && count > 0 ? count : this.writeEach(texts, first);
  }

  #encode(text: string, at: number): number {
    const { read, written } = encoder.encodeInto(text, this.#input.subarray(at, at + MAX_TEXT_BYTES));
    if (read < text.length) {
      throw new RolecastError("limit", `a name or a value is over the limit of ${MAX_TEXT_BYTES} bytes`);
    }
    // It would be encoded as U+FFFD, and so be taken for another text.
    if (written > read && /\p{Cs}/u.test(text))
      badRequest("a name or a value is not valid Unicode: it has a lone surrogate");
    return written;
  }

  /** The evaluator's handle on an action. It overwrites the input, and may be stale after the next call. */
  action(name: string): number {
    return (typeof name === "string" ? this.#actions[name] : undefined) ?? this.#classify(name);
  }

  #classify(name: string): number {
    if (typeof name !== "string" || name === "") badRequest("`action` must be a string that is not empty");
    if (this.#actionCount === layout.ACTION_CACHE_SIZE) {
      this.#actions = Object.create(null);
      this.#actionCount = 0;
    }
    const action = this.wasm.classify(this.write(name), this.#actionCount++);
    this.#actions[name] = action;
    return action;
  }

  roleId(name: string): number | undefined {
    this.#roleIds ??= new Map(this.text.roles.map((role, id) => [role, id]));
    return this.#roleIds.get(name);
  }

  key(group: number): layout.RestrictionKey {
    this.#keys ??= new Map(this.text.keys.map((key) => [key.pool, key]));
    return this.#keys.get(group) ?? { pool: group, pieces: [], rules: [] };
  }

  slot(group: number): layout.RestrictionSlot | undefined {
    this.#slots ??= new Map(this.text.slots.map((slot) => [slot.pool, slot]));
    return this.#slots.get(group);
  }

  /** Makes a subject of the role ids in `transfer`, which must not repeat. Returns its address for this generation. */
  register(roleCount: number, remote: string | undefined): number {
    let address = 0;
    try {
      address = this.wasm.register(roleCount, remote === undefined ? -1 : this.write(remote));
      return address;
    } finally {
      // After a refusal too, since the ring may have started again before it.
      if (address <= this.#lastSubject) this.generation++;
      if (address > 0) this.#lastSubject = address;
    }
  }
}

/** Reads the JSON text of verified bytecode. Its lists must be as long as the evaluator's, since positions cross as ids. */
function readText(buffer: ArrayBuffer, address: number): layout.PolicyText {
  const words = new Uint32Array(buffer, address);
  const count = (section: number): number => words[layout.HEADER_SECTIONS / 4 + section * 2 + 1];
  const setting = (field: number): number =>
    words[(words[layout.HEADER_SECTIONS / 4 + layout.SETTINGS * 2] + field) / 4];
  const offset = setting(layout.SETTINGS_TEXT);
  try {
    const text: layout.PolicyText = JSON.parse(
      decoder.decode(new Uint8Array(buffer, address + offset + 4, words[offset / 4])),
    );
    const isWhole =
      [text.queries, text.keys, text.slots, text.login.internalUsers].every(Array.isArray) &&
      text.fields.every(({ paths }) => Array.isArray(paths)) &&
      text.roles.length === count(layout.ROLES) &&
      text.fields.length === count(layout.FIELDS) &&
      text.variables.length === setting(layout.SETTINGS_VARIABLE_COUNT) &&
      text.roles.length + text.roleTemplates.length === setting(layout.SETTINGS_OUTCOME_COUNT);
    if (isWhole) return text;
  } catch {
    // Refused below.
  }
  return refuse(layout.REFUSED_STRUCTURE);
}
