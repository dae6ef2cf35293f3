// Reads lines with `JSON.parse`. This defines what a valid line is, and handles every form of log: lines with a prefix,
// search responses and their hits, lines that a log shipper has wrapped, and indented JSON.

import { isObject } from "../../../bindings/internal.js";
import { AuditLogError } from "../error.js";
import { type Fields, fieldsOf } from "../fields.js";
import { MAX_LINE_BYTES } from "../limits.js";
import { parseTime } from "../times.js";
import type { Collector, LineDetails } from "./collector.js";
import { RequestHash } from "./recent-requests.js";

/** A line of the server's own log, which may share a file with the audit log. */
const SERVER_MESSAGE = /^\[?\d{4}-\d\d-\d\d[^{]*$/;
const DOCUMENT_START = /^[{[]\s*$/;
const DOCUMENT_END = /^[}\]]/;
const LIST = /^\s*\[\s*(\{.*)?\]\s*$/s;
/** A response in a list of responses holds hits, whose sources may wrap a line. */
const MAX_WRAPPING = 6;

export class ParsedLines {
  readonly #collector: Collector;
  readonly #file: string;
  readonly #details = new ParsedDetails();
  /** The lines so far of a JSON value that is spread over several. */
  #document: { readonly lines: string[]; readonly number: number; length: number } | undefined;

  constructor(collector: Collector, file: string) {
    this.#collector = collector;
    this.#file = file;
  }

  get isInDocument(): boolean {
    return this.#document !== undefined;
  }

  read(line: string, number: number): void {
    // A log line that was cut off after its first character looks like the start of indented JSON.
    if (line.startsWith('{"') && this.#document?.lines.length === 1 && this.#document.lines[0][0] === "{") this.end();

    if (this.#document === undefined && DOCUMENT_START.test(line)) this.#document = { lines: [], number, length: 0 };
    if (this.#document !== undefined) {
      this.#document.lines.push(line);
      this.#document.length += line.length;
      if (this.#document.length > MAX_LINE_BYTES) throw tooLong(this.#file, this.#document.number);
      if (DOCUMENT_END.test(line)) this.end();
    } else if (SERVER_MESSAGE.test(line)) this.#collector.counts.foreign++;
    else if (line.trim() !== "") this.#readJson(LIST.test(line) ? line : withoutPrefix(line), number);
  }

  /** Reads the indented JSON that has been gathered. It counts as damaged if it is incomplete. */
  end(): void {
    const document = this.#document;
    this.#document = undefined;
    if (document) this.#readJson(document.lines.join("\n"), document.number);
  }

  #readJson(text: string, number: number, depth = 0): void {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch {
      // An undefined value counts as damaged below.
    }
    this.#readValue(value, number, depth);
  }

  #readValue(value: unknown, number: number, depth: number): void {
    const collector = this.#collector;
    if (Array.isArray(value) && depth < MAX_WRAPPING) {
      for (const item of value) this.#readValue(item, number, depth + 1);
      return;
    }
    const fields = isObject(value) ? fieldsOf(value) : undefined;
    const kind = fields ? collector.kindOf(fields) : "damaged";
    const isUnread = kind === "foreign" || kind === "damaged";
    const inner = isUnread && isObject(value) && depth < MAX_WRAPPING ? wrappedIn(value) : undefined;

    if (typeof inner === "string") this.#readJson(withoutPrefix(inner), number, depth + 1);
    else if (inner !== undefined) this.#readValue(inner, number, depth + 1);
    else if (kind === "damaged") collector.counts.addDamaged(this.#file, number);
    else collector.add(kind, this.#details.of(fields ?? {}));
  }
}

export function tooLong(file: string, line: number): AuditLogError {
  const message = `the JSON at line ${line} of \`${file}\` is larger than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB`;
  return new AuditLogError(message, "write one event on each line");
}

function withoutPrefix(line: string): string {
  return line.slice(Math.max(line.indexOf("{"), 0));
}

/** The hits of a search response, the source of a hit, or the original line that a log shipper kept. */
function wrappedIn({ hits, responses, _source, event, message, log }: Record<string, unknown>): unknown {
  const originals = [isObject(event) ? event.original : undefined, message, log];
  const original = originals.find((text) => typeof text === "string" && text.includes('{"'));
  return [hits, responses, _source].find((inner) => typeof inner === "object" && inner !== null) ?? original;
}

class ParsedDetails implements LineDetails {
  #fields: Fields = {};
  readonly #request = new RequestHash();

  of(fields: Fields): this {
    this.#fields = fields;
    return this;
  }

  time(): number {
    return parseTime(this.#fields.time);
  }

  request(): RequestHash {
    return this.#request.ofValue(this.#fields.requestId);
  }

  text(field: keyof Fields): unknown {
    return this.#fields[field];
  }
}
