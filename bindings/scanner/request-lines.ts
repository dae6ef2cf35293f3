// Decides the usual line of a request stream, an action on one index, straight from its bytes. It only passes positions
// to the evaluator. Every other line is left to `policy.decide`, which remains the definition of a valid request, and a
// property test checks that the two agree.

import * as layout from "../../assembly/layout.js";
import * as scannerLayout from "../../assembly/scanner/layout.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import { evaluatorOf } from "../policy.js";
import type { Policy } from "../types.js";
import { hasOwnRealms, withNames } from "../users/mapping.js";
import { LineScanner } from "./line-scanner.js";

// These are module constants, since reading an imported binding costs a load each time.
const { ALLOWED, DENIED, MAX_LENGTHS, MAX_TEXT_BYTES, PART_PERSONAL } = layout;
const { VALUE_ABSENT, VALUE_TEXT, VALUE_TEXTS } = scannerLayout;

/** Lines are copied to here, because the start of the input is for single texts, such as an action to classify. */
const COPY = layout.INPUT + MAX_TEXT_BYTES;
/** One copy serves several lines. It stays small, since it has to be made again after each line that is left over. */
const COPY_BYTES = 4096;

const TEXT_KEYS = ["username", "dn", "email", "full_name", "ip", "hostname", "realm.name"];
const COLON = 0x3a;

/** What a decided line asked. It holds only until the next line, or any other question to the same policy. */
export interface UsualLine {
  /** The first `roleCount` of these are the user's roles, in any order. */
  readonly roleIds: Uint32Array;
  readonly roleCount: number;
  readonly indexStart: number;
  readonly indexEnd: number;
}

export class RequestLines implements UsualLine {
  /** Its current line is the one that `decideLine` last read. */
  readonly scanner: LineScanner;
  roleCount = 0;
  indexStart = 0;
  indexEnd = 0;

  readonly #evaluator: Evaluator;
  // The scanner's numbers for the fields of a request.
  readonly #action: number;
  readonly #indices: number;
  readonly #username: number;
  readonly #ip: number;
  readonly #realm: number;
  readonly #texts: number[];
  readonly #lists: number[];
  readonly #directRoles: number[];
  /** By the id of each field that mappings test. Undefined where no line that is decided here can have it. */
  readonly #sources: (number | undefined)[];

  #bytes: Uint8Array = new Uint8Array();
  /** The evaluator's list of addresses and lengths. */
  #spans = new Int32Array();
  /** The bytes before this offset have been copied to the evaluator. An offset plus `#shift` is an address there. */
  #copyEnd = 0;
  #shift = 0;

  constructor(policy: Policy) {
    this.#evaluator = evaluatorOf(policy);
    const { text } = this.#evaluator;
    const listKeys = ["roles", text.dnAsUsername ? "backend_roles" : "groups"];
    const userKeys = [...TEXT_KEYS, ...listKeys];
    const fields = ["action", "indices", ...userKeys.map((key) => `user.${key}`)];
    this.scanner = new LineScanner({ fields, unknownKeys: "unusual" });

    const fieldOf = (key: string): number => this.scanner.field(`user.${key}`);
    this.#action = this.scanner.field("action");
    this.#indices = this.scanner.field("indices");
    this.#username = fieldOf("username");
    this.#ip = fieldOf("ip");
    this.#realm = fieldOf("realm");
    this.#texts = TEXT_KEYS.map(fieldOf);
    this.#lists = listKeys.map(fieldOf);
    this.#directRoles = listKeys.filter((key) => text.directRoles.includes(key)).map(fieldOf);
    this.#sources = text.fields.map(({ source }) => {
      const key = source === "realm" ? "realm.name" : source;
      return userKeys.includes(key) ? fieldOf(key) : undefined;
    });
  }

  get roleIds(): Uint32Array {
    return this.#evaluator.transfer;
  }

  open(bytes: Uint8Array): void {
    this.#bytes = bytes;
    this.#copyEnd = 0;
    this.scanner.open(bytes);
  }

  /** Moves to the next line, and says whether it is allowed without restrictions. Undefined leaves it to the caller. */
  decideLine(): boolean | undefined {
    try {
      const verdict = this.scanner.scanLine() && this.#isUsual() ? this.#verdict() : undefined;
      if (verdict === ALLOWED || verdict === DENIED) return verdict === ALLOWED;
    } catch {
      // The caller meets the same error, and reports it.
    }
    // The caller's own call may overwrite the copy.
    this.#copyEnd = 0;
    return undefined;
  }

  #isUsual(): boolean {
    const { scanner } = this;
    if (scanner.lineEnd - scanner.lineStart > MAX_TEXT_BYTES) return false;
    const texts = this.#texts;
    for (let i = 0; i < texts.length; i++) if (scanner.kind(texts[i]) > VALUE_TEXT) return false;
    const lists = this.#lists;
    for (let i = 0; i < lists.length; i++) {
      const kind = scanner.kind(lists[i]);
      if (kind !== VALUE_ABSENT && (kind !== VALUE_TEXTS || scanner.itemCount(lists[i]) > MAX_LENGTHS)) return false;
    }
    const realm = scanner.kind(this.#realm);
    if (realm !== VALUE_ABSENT && (realm !== scannerLayout.VALUE_OBJECT || hasOwnRealms(this.#evaluator.text))) {
      return false;
    }
    // An IPv6 address has to be rewritten before it is matched.
    if (this.#hasText(this.#ip) && this.#bytes.subarray(scanner.start(this.#ip), scanner.end(this.#ip)).includes(COLON))
      return false;
    const hasOneIndex = scanner.kind(this.#indices) === VALUE_TEXTS && scanner.itemCount(this.#indices) === 1;
    return hasOneIndex && this.#hasText(this.#action) && this.#hasText(this.#username);
  }

  #hasText(field: number): boolean {
    return this.scanner.kind(field) === VALUE_TEXT && this.scanner.end(field) > this.scanner.start(field);
  }

  #verdict(): number | undefined {
    const { scanner } = this;
    const evaluator = this.#evaluator;
    if (evaluator.linkedNames?.has(scanner.itemText(this.#indices, 0))) return undefined;
    if (scanner.lineEnd > this.#copyEnd) this.#copyLines();
    if (!this.#mapRoles()) return undefined;
    const subject = evaluator.register(this.roleCount, undefined);
    if (evaluator.wasm.parts() & PART_PERSONAL) return undefined;

    this.indexStart = scanner.itemStart(this.#indices, 0);
    this.indexEnd = scanner.itemEnd(this.#indices, 0);
    const action = evaluator.action(scanner.text(this.#action));
    return evaluator.wasm.can(subject, action, this.indexStart + this.#shift, this.indexEnd - this.indexStart);
  }

  #copyLines(): void {
    const { lineStart, lineEnd } = this.scanner;
    const memory = this.#evaluator.bytes;
    // The view is emptied when the evaluator's memory grows.
    if (this.#spans.length === 0) this.#spans = new Int32Array(memory.buffer as ArrayBuffer, layout.SPANS);
    this.#copyEnd = Math.max(lineEnd, lineStart + COPY_BYTES);
    this.#shift = COPY - lineStart;
    memory.set(this.#bytes.subarray(lineStart, this.#copyEnd), COPY);
  }

  /** Sets `roleIds`. Returns false if the user has a role template, or a role that the policy does not define. */
  #mapRoles(): boolean {
    const evaluator = this.#evaluator;
    const { wasm, transfer, text } = evaluator;
    wasm.beginUser();
    for (let id = 0; id < this.#sources.length; id++) this.#matchField(id, this.#sources[id]);
    this.roleCount = wasm.finishUser();
    if (text.roleTemplates.length > 0) {
      for (let i = 0; i < this.roleCount; i++) if (transfer[i] >= text.roles.length) return false;
    }

    let names: string[] | undefined;
    for (const field of this.#directRoles) {
      if (this.scanner.kind(field) === VALUE_TEXTS) names = (names ?? []).concat(this.scanner.value(field) as string[]);
    }
    if (names === undefined) return true;
    const { ids, unknown } = withNames(evaluator, [...transfer.subarray(0, this.roleCount)], names);
    transfer.set(ids);
    this.roleCount = ids.length;
    return !unknown?.length;
  }

  #matchField(id: number, field: number | undefined): void {
    const { scanner } = this;
    const evaluator = this.#evaluator;
    if (field === undefined || scanner.kind(field) === VALUE_ABSENT) {
      // A missing list is empty, and any other missing value is null.
      const { source } = evaluator.text.fields[id];
      if (source !== "groups" && source !== "backend_roles") evaluator.wasm.matchScalar(id, evaluator.write("null"));
    } else if (scanner.kind(field) === VALUE_TEXT) {
      this.#spans[0] = scanner.start(field) + this.#shift;
      this.#spans[1] = scanner.end(field) - scanner.start(field);
      evaluator.wasm.matchTextsAt(id, 1);
    } else {
      evaluator.wasm.matchTextsAt(id, scanner.copyItemSpans(field, this.#spans, this.#shift));
    }
  }
}
