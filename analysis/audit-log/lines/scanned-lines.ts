// Reads ordinary log lines with the byte scanner, without making a string or an object for each. Any other line goes to
// `ParsedLines`, and the result is the same as if all lines had. This is a hot path.

import { LineScanner, VALUE_ABSENT, VALUE_TEXT } from "../../../bindings/internal.js";
import { CHECK_KEYS, fieldsFrom, REQUEST_KEYS, type RequestField } from "../fields.js";
import { parseTime } from "../times.js";
import type { Collector, LineDetails, LineKind } from "./collector.js";
import { KindCache } from "./kind-cache.js";
import type { ParsedLines } from "./parsed-lines.js";
import { RequestHash } from "./recent-requests.js";
import { ScannedTimes } from "./scanned-times.js";

const NO_FIELD = -1;

const decoder = new TextDecoder();

export class ScannedLines implements LineDetails {
  readonly #collector: Collector;
  readonly #scanner: LineScanner;
  readonly #checkKeys: readonly string[];
  readonly #checkFields: Int32Array;
  readonly #requestFields: Readonly<Record<RequestField, Int32Array>>;
  readonly #kinds = new KindCache();
  readonly #times = new ScannedTimes();
  readonly #request = new RequestHash();
  #view: DataView = new DataView(new ArrayBuffer(0));

  constructor(collector: Collector, readsAddresses: boolean) {
    const { address, ...others } = CHECK_KEYS;
    const checkKeys = [...Object.values(others).flat(), ...(readsAddresses ? address : [])];
    const fields = [...checkKeys, ...Object.values(REQUEST_KEYS).flat()];
    const scanner = new LineScanner({ fields, unknownKeys: "skip", dottedKeys: true, skipsPrefix: true });
    const numbersOf = (keys: readonly string[]): Int32Array => Int32Array.from(keys, (key) => scanner.field(key));
    this.#collector = collector;
    this.#scanner = scanner;
    this.#checkKeys = checkKeys;
    this.#checkFields = numbersOf(checkKeys);
    this.#requestFields = {
      time: numbersOf(REQUEST_KEYS.time),
      requestId: numbersOf(REQUEST_KEYS.requestId),
      opaqueId: numbersOf(REQUEST_KEYS.opaqueId),
      path: numbersOf(REQUEST_KEYS.path),
      query: numbersOf(REQUEST_KEYS.query),
    };
  }

  /** Takes whole lines and the number of lines before them, and returns the number of the last. */
  read(bytes: Uint8Array, linesBefore: number, fallback: ParsedLines): number {
    const scanner = this.#scanner;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let number = linesBefore;
    for (scanner.open(bytes); scanner.hasLine(); ) {
      number++;
      const kind = scanner.scanLine() && !fallback.isInDocument ? this.#kind() : "foreign";
      // Such a line may wrap others, which only the fallback finds.
      if (kind === "foreign" || kind === "damaged") {
        fallback.read(decoder.decode(bytes.subarray(scanner.lineStart, scanner.lineEnd)), number);
      } else this.#collector.add(kind, this);
    }
    scanner.open();
    return number;
  }

  time(): number {
    const scanner = this.#scanner;
    const field = this.#firstText(this.#requestFields.time);
    if (field === NO_FIELD) return parseTime(this.text("time"));
    return this.#times.read(this.#view, scanner.start(field), scanner.end(field));
  }

  request(): RequestHash {
    const scanner = this.#scanner;
    const field = this.#firstText(this.#requestFields.requestId);
    if (field === NO_FIELD) return this.#request.ofValue(this.text("requestId"));
    return this.#request.ofBytes(this.#view, scanner.start(field), scanner.end(field));
  }

  text(name: RequestField): unknown {
    for (const field of this.#requestFields[name]) {
      const value = this.#scanner.value(field);
      if (value != null) return value;
    }
    return undefined;
  }

  #kind(): LineKind {
    const scanner = this.#scanner;
    const kinds = this.#kinds;
    const fields = this.#checkFields;
    kinds.startKey();
    for (let position = 0; position < fields.length; position++) {
      const field = fields[position];
      const type = scanner.kind(field);
      if (type !== VALUE_ABSENT)
        kinds.addValue((position << 4) | type, this.#view, scanner.start(field), scanner.end(field));
    }
    return kinds.get() ?? this.#readKind();
  }

  #readKind(): LineKind {
    const values = new Map<string, unknown>();
    for (let position = 0; position < this.#checkFields.length; position++) {
      const value = this.#scanner.value(this.#checkFields[position]);
      if (value !== undefined) values.set(this.#checkKeys[position], value);
    }
    const kind = this.#collector.kindOf(fieldsFrom(values));
    this.#kinds.set(kind);
    return kind;
  }

  /** The first of the fields that is present, if it is a text without escapes. */
  #firstText(fields: Int32Array): number {
    for (let position = 0; position < fields.length; position++) {
      const type = this.#scanner.kind(fields[position]);
      if (type !== VALUE_ABSENT) return type === VALUE_TEXT ? fields[position] : NO_FIELD;
    }
    return NO_FIELD;
  }
}
