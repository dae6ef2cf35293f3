// Finds and fills the placeholders that a deployment replaces: `${env.X}`, `${X}` and `{{ X }}`. The servers' own
// variables look much the same, and stay: `${user.name}`, `${attr_jwt_x}`, and Mustache in templates.

import type { Place } from "../diagnostics.js";
import type { Dialect } from "../model.js";
import { textNode } from "./build.js";
import { fromBase64 } from "./decode.js";
import type { Node } from "./document.js";
import { MAX_FILE_SIZE } from "./limits.js";
import { type Source, SourceError } from "./source.js";
import { type Piece, splice } from "./splice.js";

/** Values by name. */
export type Environment = Readonly<Record<string, string>>;

export interface Placeholder {
  /** `server` is `${env.X}`, `shell` is `${X}`, and `template` is `{{ X }}`. */
  readonly kind: "server" | "shell" | "template";
  readonly name: string;
  readonly written: string;
  readonly offset: number;
  /** Of `${envbase64.X}` and `${envbc.X}`. */
  readonly encoding?: string;
  readonly defaultValue?: string;
}

const SERVER = /\$\{env(?<encoding>base64|bc)?\.(?<server>[\w.-]{1,200})(?::-(?<defaultValue>[^{}\n]{0,500}))?\}/;
const SHELL = /\$\{(?!user_(?:name|roles|securityRoles)\b|attr_)(?<shell>[A-Za-z_]\w{0,200})(?::[^{}\n]{0,500})?\}/;
const TEMPLATE = /\{\{-? {0,20}(?!_user\b)(?<template>[A-Za-z_.$][^{}\n]{0,500})\}\}/;
const PLACEHOLDER = new RegExp([SERVER, SHELL, TEMPLATE].map(({ source }) => source).join("|"), "g");

/** The defaults that a server accepts. With any other, it leaves the whole placeholder as it is. */
const VALID_DEFAULT: Partial<Record<Dialect, RegExp>> = { "search-guard-7": /^\w+$/, opensearch: /^[\w=():-]+$/ };

/** Private-use characters that hide a placeholder's braces from the YAML parser, without moving anything. */
const [HIDDEN_OPEN, HIDDEN_CLOSE] = ["\uE000", "\uE001"];

export function mayHavePlaceholders(text: string): boolean {
  return text.includes("${") || text.includes("{{");
}

export function placeholdersIn(text: string): Placeholder[] {
  if (!mayHavePlaceholders(text)) return [];
  return Array.from(text.matchAll(PLACEHOLDER), ({ 0: written, index: offset, groups = {} }): Placeholder => {
    const { server, shell, template, encoding, defaultValue } = groups;
    if (server !== undefined) return { kind: "server", name: server, written, offset, encoding, defaultValue };
    if (shell !== undefined) return { kind: "shell", name: shell, written, offset };
    return { kind: "template", name: template.replace(/-$/, "").trim(), written, offset };
  });
}

/** The error for a placeholder that has no value. It does not quote a default, which may be a secret. */
export function unfilledError(
  place: Place,
  { kind, name, defaultValue }: Omit<Placeholder, "written" | "offset">,
): SourceError {
  const shown = { server: `\${env.${name}}`, shell: `\${${name}}`, template: `{{ ${name} }}` }[kind];
  const cause = defaultValue === undefined ? "" : ", and the server does not accept its default";
  const help = /^[\w.-]+$/.test(name)
    ? `give it one with \`--env ${name}=VALUE\`, or the \`env\` option`
    : "render the template first, or write a plain name here and give its value with `--env`";
  return new SourceError(place, "unfilled-placeholder", `the placeholder \`${shown}\` has no value${cause}`, help);
}

/** Calls `change` on every key and string. `isMustache` says that the server renders the text as a template. */
export function changeStrings(node: Node, change: (text: string, place: Place, isMustache: boolean) => string): Node {
  function visit(current: Node, key: string, isMustache: boolean): Node {
    if (current.kind === "list")
      return { ...current, items: current.items.map((item) => visit(item, key, isMustache)) };
    if (current.kind === "map") {
      const entries = current.entries.map((entry) => {
        const startsTemplate = entry.key === "role_templates" || (key === "query" && entry.key === "template");
        const value = visit(entry.value, entry.key, isMustache || startsTemplate);
        return { key: change(entry.key, entry.place, isMustache), place: entry.place, value };
      });
      return { ...current, entries };
    }
    if (typeof current.value !== "string") return current;
    const isTemplateQuery = key === "query" && /^\s*\{\s*"template"/.test(current.value);
    const text = change(current.value, current.place, isMustache || isTemplateQuery);
    return text === current.value ? current : textNode(text, current.place);
  }
  return visit(node, "", false);
}

export class PlaceholderFiller {
  /** Whether any result depended on the dialect. */
  sawDefault = false;
  /** How many placeholders have been filled. */
  count = 0;
  readonly #env: Environment;
  readonly #validDefault: RegExp | undefined;
  #addedLength = 0;

  constructor(env: Environment, dialect: Dialect) {
    this.#env = env;
    this.#validDefault = VALID_DEFAULT[dialect];
  }

  /** The value that the caller gave for a name. */
  given(name: string): string | undefined {
    return Object.hasOwn(this.#env, name) ? this.#env[name] : undefined;
  }

  /** Fills `${env.X}` and `${X}` before parsing, as the servers and `envsubst` do: a value may be several items. */
  fillText(source: Source): Source {
    const replace = (each: Placeholder, place: Place): string | undefined =>
      each.kind === "template" ? undefined : this.#valueOf(each, place);
    return replaceIn(source, replace);
  }

  /** For a text that parses only without its placeholders. It hides those that have no value: see `reveal`. */
  fillOrHide(source: Source): Source {
    const hide = ({ written }: Placeholder): string =>
      written.replaceAll("{", HIDDEN_OPEN).replaceAll("}", HIDDEN_CLOSE);
    return replaceIn(source, (each, place) => this.#valueOf(each, place) ?? hide(each));
  }

  reveal(node: Node): Node {
    return changeStrings(node, (text) => text.replaceAll(HIDDEN_OPEN, "{").replaceAll(HIDDEN_CLOSE, "}"));
  }

  /** Fills a parsed string, where it is known whether `{{ X }}` is the server's Mustache. */
  fillString(text: string, place: Place, kinds: readonly Placeholder["kind"][]): string {
    return replacePlaceholders(text, (each) => (kinds.includes(each.kind) ? this.#valueOf(each, place) : undefined));
  }

  /** Counts text that filling adds against the size limit. Throws a `SourceError`. */
  charge(length: number, place: Place): void {
    this.#addedLength += length;
    if (this.#addedLength <= MAX_FILE_SIZE) return;
    const message = `the values of the placeholders add up to more than the limit of ${MAX_FILE_SIZE / 2 ** 20} MiB`;
    throw new SourceError(place, "limit-file-size", message);
  }

  #valueOf(placeholder: Placeholder, place: Place): string | undefined {
    const value = placeholder.kind === "server" ? this.#serverValue(placeholder) : this.given(placeholder.name);
    if (value === undefined) return undefined;
    this.count++;
    this.charge(value.length, place);
    return value;
  }

  /** To the servers, an empty variable is not set. */
  #serverValue({ name, encoding, defaultValue }: Placeholder): string | undefined {
    this.sawDefault ||= defaultValue !== undefined;
    const isValid = defaultValue === undefined || this.#validDefault?.test(defaultValue);
    const value = this.given(name) || (isValid ? defaultValue : undefined);
    if (value === undefined || encoding === undefined) return value;
    // `envbc` makes a password's hash, which no decision needs.
    return encoding === "base64" ? decodeBase64(value) : undefined;
  }
}

/** A placeholder stays where `replace` gives undefined. */
export function replacePlaceholders(text: string, replace: (placeholder: Placeholder) => string | undefined): string {
  return piecesOf(text, replace)
    .map((piece) => piece.text)
    .join("");
}

function replaceIn(source: Source, replace: (placeholder: Placeholder, place: Place) => string | undefined): Source {
  const pieces = piecesOf(source.text, (each) => replace(each, source.placeAt(each.offset)));
  return pieces.length === 1 ? source : splice(source, pieces);
}

function piecesOf(text: string, replace: (placeholder: Placeholder) => string | undefined): Piece[] {
  const pieces: Piece[] = [];
  let at = 0;
  for (const placeholder of placeholdersIn(text)) {
    const value = replace(placeholder);
    if (value === undefined) continue;
    const { offset, written } = placeholder;
    pieces.push({ text: text.slice(at, offset), offset: at }, { text: value, offset });
    at = offset + written.length;
  }
  pieces.push({ text: text.slice(at), offset: at });
  return pieces;
}

function decodeBase64(text: string): string | undefined {
  const bytes = fromBase64(text);
  return bytes && new TextDecoder().decode(bytes);
}
