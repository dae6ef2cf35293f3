// One policy file as plain JSON values that may be changed, and its text with those changes.

import type { Json, JsonObject } from "../../bindings/index.js";
import {
  decode,
  encodingOf,
  type Place,
  parseSpans,
  SourceError,
  type Span,
  type Spans,
} from "../../compiler/internal.js";
import { isSame, Rewriter } from "./rewrite.js";
import { isMap } from "./write-value.js";

/** A role, a mapping or an action group of the model. */
export interface Definition {
  readonly name: string;
  readonly place: Place;
}

/** The message says why, as a clause that can follow "because". */
export class NotEditableError extends Error {
  constructor(
    readonly file: string,
    reason: string,
  ) {
    super(reason);
  }
}

export class EditedFile {
  readonly #name: string;
  readonly #content: string | Uint8Array;
  readonly #text: string;
  readonly #lineStarts: number[];
  readonly #spans: Spans;
  readonly #roots: Json[];
  readonly #origins = new WeakMap<object, Span>();
  /** Each map by the offset at which it starts, and by those of its keys. */
  readonly #mapsByStart = new Map<number, JsonObject>();
  readonly #mapsByKey = new Map<number, JsonObject>();

  constructor(name: string, content: string | Uint8Array) {
    this.#name = name;
    this.#content = content;
    this.#text = decode(name, content);
    this.#lineStarts = [0, ...Array.from(this.#text.matchAll(/\n/g), ({ index }) => index + 1)];
    this.#spans = this.#parse(this.#text);
    this.#roots = this.#spans.roots.map((span) => this.#copy(span));
  }

  /** The map that has the definition under its name, if it is not the body of a file or of a request. */
  collectionOf({ name, place }: Definition): JsonObject | undefined {
    const map = this.#at(this.#mapsByKey, place);
    return map !== undefined && Object.hasOwn(map, name) ? map : undefined;
  }

  bodyOf(definition: Definition): JsonObject {
    const collection = this.collectionOf(definition);
    if (collection?.[definition.name] === null) collection[definition.name] = {};
    const body = collection?.[definition.name] ?? this.#at(this.#mapsByStart, definition.place);
    if (!isMap(body)) this.refuse(`the definition of \`${definition.name}\` is not written out in it`);
    if (Object.hasOwn(body, "<<")) this.refuse(`\`${definition.name}\` uses a YAML merge key`);
    return body;
  }

  /** The new content, in the encoding and with the line endings of the old. Undefined if nothing has changed. */
  content(): string | Uint8Array | undefined {
    const rewriter = new Rewriter(this.#text, this.#spans.format, this.#origins);
    let text = "";
    let offset = 0;
    for (const [position, span] of this.#spans.roots.entries()) {
      text += this.#text.slice(offset, span.start) + rewriter.rewrite(span, this.#roots[position]);
      offset = span.end;
    }
    text += this.#text.slice(offset);
    if (text === this.#text) return undefined;

    // Reading it back catches whatever the rewriting got wrong, and a change that an alias carries somewhere else.
    const readBack = this.#parse(text).roots.map(({ value }) => value);
    if (!isSame(readBack, this.#roots)) this.refuse("the change would affect other entries, as through a YAML alias");
    return savedLike(this.#content, text);
  }

  refuse(reason: string): never {
    throw new NotEditableError(this.#name, reason);
  }

  #parse(text: string): Spans {
    try {
      return parseSpans(this.#name, text);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return this.refuse("its layout cannot be kept");
    }
  }

  #copy(span: Span): Json {
    if (span.style === "scalar") return structuredClone(span.value);
    const values = span.members.map((member) => this.#copy(member.span));
    if (Array.isArray(span.value)) {
      this.#origins.set(values, span);
      return values;
    }
    const map: JsonObject = Object.fromEntries(span.members.map(({ key }, position) => [key, values[position]]));
    this.#origins.set(map, span);
    this.#mapsByStart.set(span.start, map);
    for (const { start } of span.members) this.#mapsByKey.set(start, map);
    return map;
  }

  /** The place of a quoted YAML key is inside its quotes. */
  #at(maps: ReadonlyMap<number, JsonObject>, { line, column }: Place): JsonObject | undefined {
    const offset = this.#lineStarts[line - 1] + column - 1;
    return maps.get(offset) ?? (/["']/.test(this.#text[offset - 1] ?? "") ? maps.get(offset - 1) : undefined);
  }
}

/** The text with its byte order mark and line endings as they are. */
export function exactText(content: string | Uint8Array): string {
  return typeof content === "string"
    ? content
    : new TextDecoder(encodingOf(content), { ignoreBOM: true }).decode(content);
}

function savedLike(original: string | Uint8Array, text: string): string | Uint8Array {
  const old = exactText(original);
  const lineEnding = /\r\n?|\n/.exec(old)?.[0] ?? "\n";
  const saved = (old.startsWith("\uFEFF") ? "\uFEFF" : "") + text.replaceAll("\n", lineEnding);
  if (typeof original === "string") return saved;
  const encoding = encodingOf(original);
  if (encoding === "utf-8") return new TextEncoder().encode(saved);

  const view = new DataView(new ArrayBuffer(saved.length * 2));
  for (let at = 0; at < saved.length; at++) view.setUint16(at * 2, saved.charCodeAt(at), encoding === "utf-16le");
  return new Uint8Array(view.buffer);
}
