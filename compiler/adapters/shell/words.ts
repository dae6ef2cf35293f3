// Expands the words of a shell script as far as that is possible without running it.

import type { HereDoc, ParameterExpansionPart, ParsedScript, Word, WordPart } from "unbash";
import type { PlaceholderFiller } from "../../sources/placeholders.js";
import type { Source } from "../../sources/source.js";
import type { Piece } from "../../sources/splice.js";

export interface Fragment extends Piece {
  /** Present if the text is only what the script shows, and the real value may differ. */
  readonly unknown?: Unknown;
}

/** A variable that has no value, or what else the value depends on, such as "a loop". */
export type Unknown = { readonly variable: string } | { readonly cause: string };

/** An expanded word. */
export type Value = readonly Fragment[];

/** The usual ways in which a script finds its own folder. */
const OWN_FOLDER =
  /^\$\(\s*(?:cd (?:-[-P] )*"?\$\()?dirname (?:-- )?"?\$\{?(?:0|BASH_SOURCE(?:\[0\])?)\}?"?\s*\)[^/]*(?:\/dev\/null[^/]*)?$/;
/** What one fragment counts for against the size limit, apart from its text. */
const COST_OF_FRAGMENT = 32;

export function textOf(value: Value): string {
  return value.map(({ text }) => text).join("");
}

export function asUnknown(value: Value, cause: string): Value {
  const fragments = value.length > 0 ? value : [{ text: "", offset: 0 }];
  return fragments.map((fragment) => ({ ...fragment, unknown: fragment.unknown ?? { cause } }));
}

export class Words {
  /** A plain variable is an array of one. */
  variables = new Map<string, readonly Value[]>();
  readonly #source: Source;
  readonly #placeholders: PlaceholderFiller;
  readonly #outputOf: (script: ParsedScript) => Value | undefined;

  /** `outputOf` follows a command substitution, and gives its output if that is known. */
  constructor(source: Source, placeholders: PlaceholderFiller, outputOf: (script: ParsedScript) => Value | undefined) {
    this.#source = source;
    this.#placeholders = placeholders;
    this.#outputOf = outputOf;
  }

  /** The value of a word that is not split, as in an assignment. */
  expand(word: Word): Value {
    return word.parts?.flatMap((part) => this.#expandPart(part)) ?? [{ text: word.value, offset: word.pos }];
  }

  /** The arguments that a word becomes: an array gives its elements, and an unquoted variable is split at spaces. */
  expandArgument(word: Word): readonly Value[] {
    const [, arrayName] = /^"?\$\{(\w+)\[@\]\}"?$/.exec(word.text) ?? [];
    const elements = this.variables.get(arrayName);
    if (elements !== undefined) return elements;
    if (word.parts === undefined) return [this.expand(word)];

    const values: Fragment[][] = [[]];
    for (const part of word.parts) {
      const isSplit = part.type === "SimpleExpansion" || part.type === "ParameterExpansion";
      for (const fragment of this.#expandPart(part)) {
        if (isSplit) addSplit(fragment, values);
        else values[values.length - 1].push(fragment);
      }
    }
    return values.filter((value) => value.length > 0);
  }

  expandHereDocument({ body, delimiter }: HereDoc): Value {
    if (body.parts !== undefined) return body.parts.flatMap((part) => this.#expandPart(part));
    const text = delimiter?.quoted ? body.text : body.text.replace(/\\(?:\n|([$`\\]))/g, "$1");
    return [{ text, offset: body.pos }];
  }

  #expandPart(part: WordPart): Value {
    const unknown = (cause: string): Value => [{ text: part.text, offset: part.pos, unknown: { cause } }];
    switch (part.type) {
      case "Literal":
      case "Glob":
      case "AnsiCQuoted":
        return [{ text: part.value, offset: part.pos }];
      case "SingleQuoted":
        return [{ text: part.value, offset: part.pos + 1 }];
      case "DoubleQuoted":
      case "LocaleString":
        return [{ text: "", offset: part.pos }, ...part.parts.flatMap((inner) => this.#expandPart(inner))];
      case "SimpleExpansion":
        return this.#valueOf(part.text.slice(1), part) ?? unset(part.text.slice(1), part);
      case "ParameterExpansion":
        return this.#expandParameter(part) ?? unknown("an expansion that rolecast does not evaluate");
      case "CommandExpansion":
      case "ProcessSubstitution": {
        if (OWN_FOLDER.test(part.text)) return [{ text: ".", offset: part.pos }];
        const output = part.script && this.#outputOf(part.script);
        return (part.type === "CommandExpansion" ? output : undefined) ?? unknown("a command's output");
      }
      default:
        return unknown("an expansion that rolecast does not evaluate");
    }
  }

  #expandParameter(part: ParameterExpansionPart): Value | undefined {
    const { parameter: name, operation } = part;
    if (part.prefix !== undefined || part.index !== undefined) return undefined;
    const value = this.#valueOf(name, part);
    if (operation === undefined) return value ?? unset(name, part);
    if (operation.type !== "Default" || operation.operator.endsWith("+")) return undefined;

    const isEmpty = value?.every((fragment) => fragment.text === "" && fragment.unknown === undefined);
    if (value !== undefined && !(isEmpty && operation.operator.startsWith(":"))) return value;
    if (operation.operator.endsWith("?")) return unset(name, part);
    const defaultValue = this.expand(operation.operand);
    if (operation.operator.endsWith("=")) this.variables.set(name, [defaultValue]);
    return defaultValue;
  }

  #valueOf(name: string, { text, pos }: WordPart): Value | undefined {
    if (!/^[A-Za-z_]\w*$/.test(name)) return [{ text, offset: pos, unknown: { cause: "an argument" } }];
    const given = this.#placeholders.given(name);
    const value = this.variables.get(name)?.[0] ?? (given === undefined ? undefined : [{ text: given, offset: pos }]);
    const cost = (value ?? []).reduce((sum, fragment) => sum + fragment.text.length + COST_OF_FRAGMENT, 0);
    this.#placeholders.charge(cost, this.#source.placeAt(pos));
    return value;
  }
}

/** Adds a fragment to the last argument, and starts a new argument at each run of spaces. */
function addSplit(fragment: Fragment, values: Fragment[][]): void {
  const isOutput = fragment.unknown !== undefined && fragment.text.startsWith("$(");
  const texts = isOutput ? [fragment.text] : fragment.text.split(/\s+/);
  for (const [index, text] of texts.entries()) {
    if (index > 0) values.push([]);
    if (text !== "" || fragment.unknown) values[values.length - 1].push({ ...fragment, text });
  }
}

function unset(variable: string, { text, pos }: WordPart): Value {
  return [{ text, offset: pos, unknown: { variable } }];
}

/** The part of a value between two offsets of its text. */
export function sliceOf(value: Value, start: number, end = Number.POSITIVE_INFINITY): Value {
  const fragments: Fragment[] = [];
  let at = 0;
  for (const fragment of value) {
    const [from, to] = [Math.max(start - at, 0), Math.max(end - at, 0)];
    const text = fragment.text.slice(from, to);
    const isEmptyInside = fragment.text === "" && at >= start && at <= end;
    if (text !== "" || isEmptyInside) fragments.push({ ...fragment, text, offset: fragment.offset + from });
    at += fragment.text.length;
  }
  return fragments;
}
