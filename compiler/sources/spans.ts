// Parses a text into values that know where they start and end, which is what an editor needs. The text has already
// been read as a policy, so its size, depth and aliases are within the limits.

import { COLLECTION_STYLE, EVENT_ID, type Event, getScalarValue, SCALAR_STYLE, type ScalarEvent } from "js-yaml";
import { JsonReader } from "./json.js";
import { isJsonOrConsole } from "./parse.js";
import { type Json, toJson } from "./read.js";
import { Report } from "./report.js";
import { plainScalar } from "./scalars.js";
import { Source, SourceError } from "./source.js";
import { yamlEvents } from "./yaml-events.js";

export interface Span {
  readonly start: number;
  readonly end: number;
  readonly value: Json;
  /** `block` is YAML's indented style, and `flow` has brackets. A scalar and an alias have no members. */
  readonly style: "scalar" | "block" | "flow";
  readonly members: readonly Member[];
}

/** An entry of a map, which starts at its key, or an item of a list, which starts at its dash if it has one. */
export interface Member {
  readonly key?: string;
  readonly start: number;
  readonly span: Span;
}

export interface Spans {
  readonly format: "json" | "yaml";
  readonly roots: readonly Span[];
}

/** Throws a `SourceError`. */
export function parseSpans(file: string, text: string): Spans {
  if (isJsonOrConsole(text) || /\.jsonc?$/i.test(file)) {
    try {
      return { format: "json", roots: jsonRoots(file, text) };
    } catch (error) {
      // YAML in flow style starts as JSON does.
      if (!(error instanceof SourceError)) throw error;
    }
  }
  return { format: "yaml", roots: new YamlSpans(file, text).roots() };
}

function collectionOf(isMap: boolean, members: readonly Member[]): Json {
  if (isMap) return Object.fromEntries(members.map(({ key, span }) => [key, span.value]));
  return members.map(({ span }) => span.value);
}

function jsonRoots(file: string, text: string): Span[] {
  const reader = new JsonReader(Source.ofFile(file, text), new Report());
  const roots: Span[] = [];
  for (let next = reader.peek(); next !== undefined; next = reader.peek()) {
    if (next === "{" || next === "[") roots.push(jsonSpan(reader));
    // A request line of console text.
    else reader.match(/[^\n{]*/y);
  }
  return roots;
}

function jsonSpan(reader: JsonReader): Span {
  const opener = reader.peek();
  const start = offsetOf(reader);
  if (opener !== "{" && opener !== "[") {
    const value = toJson(reader.value());
    return { start, end: offsetOf(reader), value, style: "scalar", members: [] };
  }
  const isMap = opener === "{";
  const members: Member[] = [];
  skip(reader, opener);
  while (!skip(reader, isMap ? "}" : "]")) {
    const memberStart = offsetOf(reader);
    const key = isMap ? String(toJson(reader.value())) : undefined;
    skip(reader, ":");
    members.push({ key, start: memberStart, span: jsonSpan(reader) });
    skip(reader, ",");
  }
  return { start, end: offsetOf(reader), value: collectionOf(isMap, members), style: "flow", members };
}

function offsetOf(reader: JsonReader): number {
  return reader.match(/(?:)/y)?.index ?? 0;
}

function skip(reader: JsonReader, character: string): boolean {
  return reader.peek() === character && reader.match(/./y) !== null;
}

class YamlSpans {
  readonly #text: string;
  readonly #events: readonly Event[];
  readonly #anchors = new Map<string, Json>();
  #next = 0;
  /** The end of what has been read. Dashes and closing brackets have no events, and are looked for from here. */
  #offset = 0;

  constructor(file: string, text: string) {
    this.#text = text;
    this.#events = yamlEvents(Source.ofFile(file, text));
  }

  roots(): Span[] {
    const roots: Span[] = [];
    while (this.#next < this.#events.length) {
      this.#next++; // the document's own event
      while (!this.#closes()) roots.push(this.#span());
    }
    return roots;
  }

  #closes(): boolean {
    if (this.#events[this.#next].type !== EVENT_ID.POP) return false;
    this.#next++;
    return true;
  }

  #span(): Span {
    const event = this.#events[this.#next++];
    if (event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) throw new Error("js-yaml gave no value");
    const anchor = event.anchorStart < 0 ? undefined : this.#text.slice(event.anchorStart, event.anchorEnd);
    if (event.type === EVENT_ID.ALIAS) {
      return this.#scalarAt(event.anchorStart - 1, event.anchorEnd, this.#anchors.get(anchor ?? "") ?? null);
    }
    const span =
      event.type === EVENT_ID.SCALAR
        ? this.#scalar(event)
        : this.#collection(event.start, event.type === EVENT_ID.MAPPING, event.style === COLLECTION_STYLE.FLOW);
    if (anchor !== undefined) this.#anchors.set(anchor, span.value);
    return span;
  }

  #scalar(event: ScalarEvent): Span {
    const { valueStart, valueEnd, style } = event;
    const text = getScalarValue(this.#text, event);
    if (valueStart < 0) {
      this.#pass(/[ \t]*:/y);
      return this.#scalarAt(this.#offset, this.#offset, null);
    }
    if (style === SCALAR_STYLE.PLAIN) {
      const value = plainScalar(text);
      return this.#scalarAt(valueStart, valueEnd, typeof value === "bigint" ? Number(value) : value);
    }
    if (style === SCALAR_STYLE.SINGLE_QUOTED || style === SCALAR_STYLE.DOUBLE_QUOTED) {
      return this.#scalarAt(valueStart - 1, valueEnd + 1, text);
    }
    this.#pass(/[^|>]*/y);
    const start = this.#offset;
    return this.#scalarAt(start, start + this.#text.slice(start, valueEnd).trimEnd().length, text);
  }

  #scalarAt(start: number, end: number, value: Json): Span {
    this.#offset = end;
    return { start, end, value, style: "scalar", members: [] };
  }

  #collection(start: number, isMap: boolean, isFlow: boolean): Span {
    this.#offset = isFlow ? start + 1 : start;
    const members: Member[] = [];
    while (!this.#closes()) members.push(isMap ? this.#entry() : this.#item(isFlow));
    // A comment on the last line belongs to the last member, so a block takes it in.
    this.#pass(isFlow ? /(?:[\s,]|#.*\n)*[\]}]/y : /[ \t]+#.*/y);
    return { start, end: this.#offset, value: collectionOf(isMap, members), style: isFlow ? "flow" : "block", members };
  }

  #entry(): Member {
    const keyEvent = this.#events[this.#next];
    const { start } = this.#span();
    const key = keyEvent.type === EVENT_ID.SCALAR ? getScalarValue(this.#text, keyEvent) : "";
    return { key, start, span: this.#span() };
  }

  #item(isFlow: boolean): Member {
    const dash = !isFlow && this.#pass(/(?:\s|#.*\n)*-/y) ? this.#offset - 1 : undefined;
    const span = this.#span();
    return { start: dash ?? span.start, span };
  }

  #pass(expression: RegExp): boolean {
    expression.lastIndex = this.#offset;
    const isFound = expression.test(this.#text);
    if (isFound) this.#offset = expression.lastIndex;
    return isFound;
  }
}
