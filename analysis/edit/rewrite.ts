// Writes a changed value back into its text. Whatever did not change keeps its own characters, so comments, quotes
// and layout stay as they were.

import type { Json } from "../../bindings/index.js";
import type { Member, Span } from "../../compiler/internal.js";
import {
  type Format,
  indentLines,
  membersOf,
  needsBlock,
  writeBlockMember,
  writeInline,
  writeString,
} from "./write-value.js";

/** The text around a member of a collection. Commas are left out, and put back when the members are joined. */
interface Margin {
  /** The space and the comments above it. */
  readonly before: string;
  /** A comment on its last line. */
  readonly after: string;
}

/** The comma after a member, and a comment on the same line. */
const AFTER_MEMBER = /(?:\s*,)?([ \t]*(?:#|\/\/).*)?/y;

export class Rewriter {
  readonly #text: string;
  readonly #format: Format;
  readonly #origins: WeakMap<object, Span>;

  /** `origins` says which span each map and list of the changed value was copied from. */
  constructor(text: string, format: Format, origins: WeakMap<object, Span>) {
    this.#text = text;
    this.#format = format;
    this.#origins = origins;
  }

  /** The text that replaces the span's own. */
  rewrite(span: Span, value: Json): string {
    if (isSame(span.value, value)) return this.#text.slice(span.start, span.end);
    if (this.#canKeepLayout(span, value)) return this.#collection(span, value);
    const isOnOneLine = this.#format === "yaml" || !needsBlock(value);
    return isOnOneLine ? writeInline(value, this.#format) : this.#indentedJson(value, span.start);
  }

  #canKeepLayout(span: Span, value: Json): boolean {
    const isSameKind = Array.isArray(value) === Array.isArray(span.value);
    return isSameKind && span.members.length > 0 && membersOf(value).length > 0;
  }

  #collection(span: Span, value: Json): string {
    const isFlow = span.style === "flow";
    const { margins, closing } = this.#marginsOf(span);
    const separator = this.#separatorOf(span, margins);
    const firstSpace = /^\s*/.exec(margins[0].before)?.[0] ?? "";

    const members = this.#pair(span, value);
    const texts = members.map(([key, each, origin], position) => {
      const margin = origin === undefined ? undefined : margins[origin];
      const text = origin === undefined ? this.#newMember(span, key, each) : this.#member(span, origin, each);
      let before = margin?.before ?? separator;
      if (position === 0) before = firstSpace + before.trimStart();
      else if (origin === 0) before = separator + before.trimStart();
      const comma = isFlow && position < members.length - 1 ? "," : "";
      return before + text + comma + (margin?.after ?? "");
    });
    return (isFlow ? this.#text[span.start] : "") + texts.join("") + closing;
  }

  /** Each member of the value, with the position of the span's member that it comes from. */
  #pair(span: Span, value: Json): [key: string | undefined, value: Json, origin: number | undefined][] {
    const positions = new Map<unknown, number>();
    const identify = ({ key, span }: Member): unknown =>
      key ?? (span.style === "scalar" ? JSON.stringify(span.value) : span);
    for (const [position, member] of span.members.entries()) positions.set(identify(member), position);

    const members = membersOf(value).map(([key, each]): [string | undefined, Json, number | undefined] => {
      const copiedFrom = typeof each === "object" && each !== null ? this.#origins.get(each) : undefined;
      const identity = key ?? copiedFrom ?? JSON.stringify(each);
      const origin = positions.get(identity);
      positions.delete(identity);
      return [key, each, origin];
    });
    // JavaScript lists keys that look like numbers first, but the file's order must stay.
    const last = span.members.length;
    return Array.isArray(value) ? members : members.sort((a, b) => (a[2] ?? last) - (b[2] ?? last));
  }

  #marginsOf(span: Span): { margins: Margin[]; closing: string } {
    let offset = span.style === "flow" ? span.start + 1 : span.start;
    const margins = span.members.map(({ start, span: { end } }): Margin => {
      const before = this.#text.slice(offset, start);
      AFTER_MEMBER.lastIndex = end;
      const after = AFTER_MEMBER.exec(this.#text)?.[1] ?? "";
      offset = AFTER_MEMBER.lastIndex;
      return { before, after };
    });
    return { margins, closing: this.#text.slice(offset, span.end) };
  }

  #separatorOf(span: Span, margins: readonly Margin[]): string {
    const last = margins.length - 1;
    const isOnOwnLine = span.style === "block" || margins[last].before.includes("\n");
    if (!isOnOwnLine) return " ";
    const hasBlankLine = last > 0 && margins[last].before.startsWith("\n\n");
    return `${hasBlankLine ? "\n" : ""}\n${this.#spaceUpTo(span.members[last].start)}`;
  }

  #member(parent: Span, position: number, value: Json): string {
    const { key, start, span } = parent.members[position];
    const changesStyle = span.style === "block" || span.start === span.end || needsBlock(value);
    const isRewritten = !isSame(span.value, value) && !this.#canKeepLayout(span, value);
    if (parent.style === "block" && isRewritten && changesStyle) return this.#newMember(parent, key, value);
    return this.#text.slice(start, span.start) + this.rewrite(span, value);
  }

  /** Written like the collection's last member. */
  #newMember(parent: Span, key: string | undefined, value: Json): string {
    const { start, span } = parent.members[parent.members.length - 1];
    if (parent.style === "block") return indentLines(writeBlockMember(key, value), this.#spaceUpTo(start));

    const model = this.#text.slice(key === undefined ? start : parent.start, span.end);
    const isIndented = this.#format === "json" && model.includes("\n");
    const isQuoted = this.#text[start] === '"';
    const format = isQuoted ? "json" : this.#format;
    const text = isIndented ? this.#indentedJson(value, start) : writeInline(value, format);
    return key === undefined ? text : `${writeString(key, format)}: ${text}`;
  }

  #indentedJson(value: Json, offset: number): string {
    const step = /^[ \t]+(?=\S)/m.exec(this.#text)?.[0];
    if (step === undefined) return writeInline(value, "json");
    const indent = /^[ \t]*/.exec(this.#lineUpTo(offset))?.[0] ?? "";
    return indentLines(JSON.stringify(value, null, step), indent);
  }

  /** The indentation that reaches the offset's column. */
  #spaceUpTo(offset: number): string {
    return this.#lineUpTo(offset).replace(/[^\t]/g, " ");
  }

  #lineUpTo(offset: number): string {
    return offset === 0 ? "" : this.#text.slice(this.#text.lastIndexOf("\n", offset - 1) + 1, offset);
  }
}

/** The order of a map's keys does not count. */
export function isSame(a: Json, b: Json): boolean {
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  if (Array.isArray(a) || Array.isArray(b)) {
    return Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  }
  const entries = membersOf(a);
  const isInB = ([key = "", value]: [string | undefined, Json]): boolean =>
    Object.hasOwn(b, key) && isSame(value, b[key]);
  return entries.length === membersOf(b).length && entries.every(isInB);
}
