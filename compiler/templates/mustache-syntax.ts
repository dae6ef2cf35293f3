// Splits a Mustache source into texts, tags and sections, as the Java library in Elasticsearch does. That library has
// its own rules for the white space around sections, and they show in role names and in a query's strings.

import { badTemplate, MAX_TEMPLATE_NESTING } from "./nodes.js";

export type Part =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "tag"; readonly name: string; readonly isRaw: boolean }
  | { readonly kind: "section"; readonly name: string; readonly isInverted: boolean; readonly parts: readonly Part[] };

/** The server takes scripts of up to 65,535 bytes, unless it is set otherwise. */
const MAX_TEMPLATE_LENGTH = 1_000_000;

const UNSUPPORTED = new Map([
  [">", "a partial"],
  ["<", "a parent template"],
  ["$", "a block"],
  ["?", "a test for a name"],
]);

interface Delimiters {
  readonly open: string;
  readonly close: string;
}

/** The parser's state within one section's body, or within the whole source. */
interface Body {
  readonly parts: Part[];
  delimiters: Delimiters;
  /** The text since the last tag or line break. */
  pending: string;
  /** The line has had only spaces and tags so far. */
  isBlank: boolean;
  /** The line has had no tag so far. */
  isBeforeTags: boolean;
  /** The line starts this body or ends a section of several lines. If it is blank, its line break is dropped. */
  isStandalone: boolean;
  /** Only line breaks have followed the last carriage return, so each line feed is written with a carriage return. */
  isAfterReturn: boolean;
}

export function parseParts(source: string): Part[] {
  if (source.length > MAX_TEMPLATE_LENGTH) {
    throw badTemplate(`the template is longer than the limit of ${MAX_TEMPLATE_LENGTH} characters`, "shorten it");
  }
  return new Reader(source).body(undefined, { open: "{{", close: "}}" }, true, 0);
}

class Reader {
  readonly #source: string;
  #at = 0;
  #line = 0;

  constructor(source: string) {
    this.#source = source;
  }

  body(section: string | undefined, delimiters: Delimiters, isBeforeTags: boolean, depth: number): Part[] {
    if (depth > MAX_TEMPLATE_NESTING) throw badTemplate(`sections are nested more than ${MAX_TEMPLATE_NESTING} deep`);
    const body: Body = {
      parts: [],
      delimiters,
      pending: "",
      isBlank: true,
      isBeforeTags,
      isStandalone: depth > 0,
      isAfterReturn: false,
    };
    while (this.#at < this.#source.length) {
      if (!this.#source.startsWith(body.delimiters.open, this.#at)) {
        this.#character(body);
        continue;
      }
      const tag = this.#tagText(body.delimiters);
      if (tag.startsWith("/")) return close(body, section, nameIn(tag));
      if (tag.startsWith("#") || tag.startsWith("^")) this.#section(body, tag, depth);
      else addTag(body, tag);
      body.isBeforeTags = false;
      body.isAfterReturn = false;
    }
    if (section !== undefined) throw badTemplate(`section \`${section}\` is never closed`, `add \`{{/${section}}}\``);
    flush(body);
    return body.parts;
  }

  #character(body: Body): void {
    const character = this.#source[this.#at++];
    if (character !== "\n") body.isAfterReturn = character === "\r";
    if (character === "\r") return;
    if (character !== "\n") {
      body.pending += character;
      body.isBlank &&= character === " " || character === "\t";
      return;
    }
    if (!(body.isStandalone && body.isBlank)) body.pending += body.isAfterReturn ? "\r\n" : "\n";
    flush(body);
    this.#line++;
    body.isStandalone = false;
    body.isBlank = true;
    body.isBeforeTags = true;
  }

  /** What stands between the delimiters. `{{{name}}}` is given as `&name`. */
  #tagText({ open, close }: Delimiters): string {
    const start = this.#at + open.length;
    const sigil = this.#source[start];
    const closer = sigil === "{" ? `}${close}` : sigil === "=" ? `=${close}` : close;
    const end = this.#source.indexOf(closer, sigil === "=" ? start + 1 : start);
    const text = this.#source.slice(start, end < 0 ? start + 20 : end);
    if (end < 0 || (sigil === "{" && text.includes(close))) {
      throw badTemplate(`the tag \`${open}${text}\` is not closed by \`${closer}\``);
    }
    if (text === "") throw badTemplate(`the tag \`${open}${close}\` is empty`);
    this.#at = end + closer.length;
    return sigil === "{" ? `&${text.slice(1)}` : text;
  }

  #section(body: Body, tag: string, depth: number): void {
    const name = nameIn(tag);
    const firstLine = this.#line;
    const parts = this.body(name, body.delimiters, body.isBeforeTags && body.isBlank, depth + 1);
    body.isStandalone = this.#line > firstLine;
    if (body.isStandalone && body.isBlank) body.pending = "";
    flush(body);
    body.parts.push({ kind: "section", name, isInverted: tag.startsWith("^"), parts });
  }
}

function addTag(body: Body, tag: string): void {
  const sigil = tag[0];
  const construct = UNSUPPORTED.get(sigil);
  if (construct !== undefined) throw badTemplate(`\`{{${tag}}}\` is ${construct}, which is not supported`);
  flush(body);
  if (sigil === "=") body.delimiters = readDelimiters(nameIn(tag));
  else if (sigil === "&") body.parts.push({ kind: "tag", name: nameIn(tag), isRaw: true });
  else if (sigil !== "!" && sigil !== "%") body.parts.push({ kind: "tag", name: tag.trim(), isRaw: false });
}

function close(body: Body, section: string | undefined, name: string): Part[] {
  if (section === undefined) throw badTemplate(`\`{{/${name}}}\` closes a section that was never opened`);
  if (name !== section) throw badTemplate(`section \`${section}\` is closed as \`${name}\``, "spell both tags alike");
  if (!(body.isBeforeTags && body.isBlank)) flush(body);
  return body.parts;
}

function flush(body: Body): void {
  if (body.pending === "") return;
  const last = body.parts.at(-1);
  if (last?.kind === "text") body.parts[body.parts.length - 1] = { kind: "text", text: last.text + body.pending };
  else body.parts.push({ kind: "text", text: body.pending });
  body.pending = "";
}

function nameIn(tag: string): string {
  return tag.slice(1).trim();
}

function readDelimiters(text: string): Delimiters {
  const words = text.split(/\s+/);
  if (words.length !== 2 || words.some(({ length }) => length < 1 || length > 2)) {
    throw badTemplate(`\`${text}\` is not a pair of delimiters`, "each has one or two characters, as in `{{=<% %>=}}`");
  }
  return { open: words[0], close: words[1] };
}
