// Reads JSON into nodes in one pass. It also takes what people add to JSON: comments, a trailing comma, and the
// triple-quoted strings of the Kibana console.

import type { Place } from "../diagnostics.js";
import type { ListNode, MapEntry, MapNode, Node, ScalarNode } from "./document.js";
import { MAX_NESTING } from "./limits.js";
import { pastingError } from "./pasted.js";
import type { Report } from "./report.js";
import { exactInteger, MAX_NUMBER_LENGTH } from "./scalars.js";
import { type Source, SourceError, tooDeep, withoutRepeats } from "./source.js";

const WORD = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const KEYWORDS = new Map([
  ["true", true],
  ["false", false],
  ["null", null],
]);

/** Reads a text that holds one value. Throws a `SourceError`. */
export function parseJson(source: Source, report: Report): Node {
  const reader = new JsonReader(source, report);
  const root = reader.value();
  if (reader.peek() !== undefined) throw reader.error("there is more text after the end of the JSON value");
  return root;
}

export class JsonReader {
  readonly #source: Source;
  readonly #text: string;
  readonly #report: Report;
  #at = 0;

  constructor(source: Source, report: Report) {
    this.#source = source;
    this.#text = source.text;
    this.#report = report;
  }

  /** The next character that is not space or comment; undefined at the end. */
  peek(): string | undefined {
    for (;;) {
      const next: string | undefined = this.#text[this.#at];
      if (next === " " || next === "\n" || next === "\t" || next === "\r") this.#at++;
      else if (next === "#" || (next === "/" && this.#text[this.#at + 1] === "/")) this.#skipLine();
      else if (next === "/" && this.#text[this.#at + 1] === "*") this.#readBetween("/*", "*/", "a comment");
      else return next;
    }
  }

  /** Consumes what a sticky expression matches here, if it does. */
  match(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.#at;
    const found = expression.exec(this.#text);
    if (found !== null) this.#at = expression.lastIndex;
    return found;
  }

  get place(): Place {
    return this.#source.placeAt(this.#at);
  }

  error(message: string, help?: string): SourceError {
    return new SourceError(this.place, "bad-json", message, help);
  }

  value(depth = 1): Node {
    const next = this.peek();
    const place = this.place;
    if (next === '"') {
      const text = this.#string();
      return { kind: "scalar", value: text, text, place };
    }
    if (next !== "{" && next !== "[") return this.#word(place);
    if (depth > MAX_NESTING) throw tooDeep(place);
    this.#at++;
    return next === "{" ? this.#map(place, depth) : this.#list(place, depth);
  }

  #map(place: Place, depth: number): MapNode {
    const entries: MapEntry[] = [];
    while (this.peek() !== "}") {
      if (this.peek() !== '"') throw this.#unexpected("a key in double quotes");
      const keyPlace = this.place;
      const key = this.#string();
      if (this.peek() !== ":") throw this.#unexpected("`:` after the key");
      this.#at++;
      entries.push({ key, place: keyPlace, value: this.value(depth + 1) });
      this.#separator("}");
    }
    this.#at++;
    return { kind: "map", entries: withoutRepeats(entries, this.#report), place };
  }

  #list(place: Place, depth: number): ListNode {
    const items: Node[] = [];
    while (this.peek() !== "]") {
      items.push(this.value(depth + 1));
      this.#separator("]");
    }
    this.#at++;
    return { kind: "list", items, place };
  }

  #separator(closer: string): void {
    const next = this.peek();
    if (next === ",") this.#at++;
    else if (next !== closer) throw this.#unexpected(`\`,\` or \`${closer}\``);
  }

  #string(): string {
    if (this.#text.startsWith('"""', this.#at)) return this.#readBetween('"""', '"""', "a triple-quoted string");
    const start = this.#at++;
    let hasEscapes = false;
    for (let next = this.#text[this.#at]; next !== '"'; next = this.#text[this.#at]) {
      if (next === undefined || next === "\n") throw this.error("a string is not closed by the end of its line");
      if (next < " ") throw this.error("a string holds a tab or a control character", "escape it, as in `\\t`");
      if (next !== "\\") this.#at++;
      else if (this.match(ESCAPE) !== null) hasEscapes = true;
      else throw this.error("a string holds an unknown escape", "write a backslash as `\\\\`");
    }
    this.#at++;
    return hasEscapes ? JSON.parse(this.#text.slice(start, this.#at)) : this.#text.slice(start + 1, this.#at - 1);
  }

  #word(place: Place): ScalarNode {
    const text = this.match(WORD)?.[0];
    if (text === undefined) throw this.#unexpected("a value");
    const keyword = KEYWORDS.get(text);
    if (keyword !== undefined) return { kind: "scalar", value: keyword, text, place };
    const isInteger = /^-?\d+$/.test(text);
    if (text.length > MAX_NUMBER_LENGTH || !(isInteger || Number.isFinite(Number(text)))) {
      throw new SourceError(place, "bad-json", "a number is too large");
    }
    return { kind: "scalar", value: isInteger ? exactInteger(BigInt(text)) : Number(text), text, place };
  }

  #readBetween(opener: string, closer: string, what: string): string {
    const start = this.#at + opener.length;
    const end = this.#text.indexOf(closer, start);
    if (end < 0) throw this.error(`${what} is never closed`);
    this.#at = end + closer.length;
    return this.#text.slice(start, end);
  }

  #skipLine(): void {
    const end = this.#text.indexOf("\n", this.#at);
    this.#at = end < 0 ? this.#text.length : end;
  }

  #unexpected(expected: string): SourceError {
    const next = this.peek();
    if (next === undefined)
      return this.error(`the text ends where ${expected} is expected`, "it may have been cut short");
    const pasted = "`\u00a0".includes(next) ? pastingError(this.#source, "bad-json") : undefined;
    if (pasted !== undefined) return pasted;
    const isOtherQuote = "'‘’“”".includes(next);
    return this.error(`expected ${expected}`, isOtherQuote ? 'JSON takes only straight double quotes: `"`' : undefined);
  }
}
