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
    if (this.#document === undefined && DOCUMENT_START.test(line)) this.#document = { lines: [], number, length: 0 };
    if (this.#document === undefined) {
      this.#readLine(line, number);
      return;
    }
    const { lines } = this.#document;
    lines.push(line);
    this.#document.length += line.length;
    if (this.#document.length > MAX_LINE_BYTES) throw tooLong(this.#file, this.#document.number);
    if (DOCUMENT_END.test(line) || (lines.length === 2 && !continues(lines[0], line))) this.end();
  }

  /** Reads the indented JSON that has been gathered. If it is not valid, each of its lines gets a chance by itself. */
  end(): void {
    if (this.#document === undefined) return;
    const { lines, number } = this.#document;
    this.#document = undefined;
    const value = parsed(lines.join("\n"));
    if (value !== undefined) this.#readValue(value, number, 0);
    else for (const [offset, line] of lines.entries()) this.#readLine(line, number + offset);
  }

  #readLine(line: string, number: number): void {
    if (SERVER_MESSAGE.test(line)) this.#collector.counts.foreign++;
    else if (line.trim() !== "") this.#readValue(parsed(LIST.test(line) ? line : withoutPrefix(line)), number, 0);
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

    if (typeof inner === "string") this.#readValue(parsed(withoutPrefix(inner)), number, depth + 1);
    else if (inner !== undefined) this.#readValue(inner, number, depth + 1);
    else if (kind === "damaged") collector.counts.addDamaged(this.#file, number);
    else collector.add(kind, this.#details.of(fields ?? {}));
  }
}

export function tooLong(file: string, line: number): AuditLogError {
  const message = `the JSON at line ${line} of \`${file}\` is larger than the limit of ${MAX_LINE_BYTES / 2 ** 20} MiB`;
  return new AuditLogError(message, "write one event on each line");
}

/** Undefined for a text that is not JSON. */
function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** A log line that was cut off after its first character looks like the start of indented JSON, until the next line. */
function continues(first: string, second: string): boolean {
  return first[0] === "{" ? /^\s*("|$)/.test(second) : /^\s*(\{|$)/.test(second);
}

/** A prefix may have braces of its own, as in `INFO {node-1}`. */
function withoutPrefix(line: string): string {
  return line.slice(Math.max(line.search(/\{\s*["}]/), 0));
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
