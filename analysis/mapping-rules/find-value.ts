// Finds one value for a user's field that meets some tests and fails others.
//
// For plain texts this is exact. A DN is tried in several spellings, which no automaton captures, so there a value is
// searched for, its absence is proved apart, and what is left between the two is "unknown".

import {
  ANY_CHARACTER,
  ANY_STRING,
  complement,
  example,
  type Field,
  foldCase,
  intersection,
  isSubset,
  literal,
  matches,
  normalizeDn,
  oneOf,
  rangesOf,
  repeat,
  type Syntax,
  sequence,
  union,
} from "../../compiler/internal.js";
import { hasStrayLineBreak, ONE_LINE } from "./line-breaks.js";
import { FieldValue, type ValueTest } from "./value-test.js";

export type Outcome<T> = T | "none" | "unknown";

/** How many examples may fail only through another spelling, before the search gives up. */
const MAX_OTHER_SPELLINGS = 8;

const NOT_EMPTY = sequence([ANY_CHARACTER, ANY_STRING]);
const LETTER = oneOf(rangesOf("a-z", "A-Z", "0-9"));
const WORD = sequence([LETTER, repeat(sequence([ANY_STRING, LETTER]), 0, 1)]);
const OCTET = repeat(oneOf(rangesOf("0-9")), 1, 3);
const ADDRESS = sequence([OCTET, repeat(sequence([literal("."), OCTET]), 3, 3)]);
const COMMON_NAME = sequence([literal("cn="), WORD]);

export interface ValueSearch {
  readonly source: Field["source"];
  readonly required: readonly ValueTest[];
  readonly forbidden: readonly ValueTest[];
  /** The policy refuses a user who has something other than a DN here. */
  readonly needsDn: boolean;
}

/** Throws `LimitError`. */
export function findValue(search: ValueSearch): Outcome<FieldValue> {
  const { source, required, forbidden } = search;
  const fits = (tried: FieldValue): boolean =>
    (source !== "username" || tried.value !== "") &&
    required.every((test) => tried.meets(test)) &&
    !forbidden.some((test) => tried.meets(test));

  const fixed = required.find(({ value }) => value.kind !== "pattern");
  const found = fixed ? spellingsToTry(fixed).find(fits) : (searchTexts(search) ?? valuesBelow(required).find(fits));
  if (found !== undefined) return found;
  const isPlain = ({ field }: ValueTest): boolean => field.comparison === "exact";
  const isExact = fixed?.value.kind === "scalar" || (required.every(isPlain) && forbidden.every(isPlain));
  return isExact || excludesEveryDn(required, forbidden) ? "none" : "unknown";
}

function spellingsToTry({ value, identity }: ValueTest): FieldValue[] {
  if (value.kind === "scalar") return [new FieldValue(value.value)];
  if (value.kind === "pattern") return [];
  const { text } = value;
  const otherSpellings =
    identity === undefined ? [] : [identity, foldCase(text), text.toUpperCase(), text.replace("=", " = ")];
  return [text, ...otherSpellings].map((spelling) => new FieldValue(spelling));
}

/** Tries what such a field usually looks like first. A forbidden test joins the search only once it is in the way. */
function searchTexts(search: ValueSearch): FieldValue | undefined {
  const { required, forbidden } = search;
  const wanted = required.map(({ texts }) => texts);
  const avoided = new Set<Syntax>();
  let otherSpellings = 0;
  const formats = formatsOf(search);
  const anyFormat = formats[formats.length - 1];
  for (const format of [...formats.map((each) => intersection([each, ONE_LINE])), anyFormat]) {
    while (otherSpellings <= MAX_OTHER_SPELLINGS) {
      const text = example(intersection([...wanted, format, complement(union([...avoided]))]));
      if (text === undefined || hasStrayLineBreak(text, intersection(wanted))) break;
      const tried = new FieldValue(text);
      const obstacle = forbidden.find((test) => tried.meets(test));
      if (obstacle === undefined) return tried;
      const isOtherSpelling = avoided.has(obstacle.texts);
      if (isOtherSpelling) otherSpellings++;
      avoided.add(isOtherSpelling ? literal(text) : obstacle.texts);
    }
  }
  return undefined;
}

/** The pattern `*,BASE` also takes a DN that spells the base in another way. */
function valuesBelow(required: readonly ValueTest[]): FieldValue[] {
  const below = required.flatMap(({ subtree }) => (subtree && example(intersection([subtree, COMMON_NAME]))) ?? []);
  return below.flatMap((text) => [text, text.replaceAll(",", ", ")]).map((text) => new FieldValue(text));
}

/** The usual formats of the field, the likeliest first. The last one matches every valid value. */
function formatsOf({ source, required, needsDn }: ValueSearch): Syntax[] {
  if (source === "username") return [WORD, NOT_EMPTY];
  if (source === "ip") return [ADDRESS, WORD, ANY_STRING];
  const isDn =
    needsDn ||
    source === "dn" ||
    required.some(({ value }) => value.kind === "pattern" && value.pattern.text.includes("="));
  return isDn ? [sequence([COMMON_NAME, ANY_STRING]), WORD, ANY_STRING] : [WORD, ANY_STRING];
}

/** Whether no spelling of anything can meet the tests. */
function excludesEveryDn(required: readonly ValueTest[], forbidden: readonly ValueTest[]): boolean {
  const identities = new Set(required.flatMap(({ identity }) => identity ?? []));
  return identities.size > 1 || required.some((test) => isImplied(test, forbidden));
}

/** Whether a value that meets the test meets one of the others, however it is written. */
function isImplied({ value, texts, identity, subtree }: ValueTest, others: readonly ValueTest[]): boolean {
  if (value.kind === "text" && identity !== undefined) {
    const isDn = normalizeDn(value.text) !== undefined;
    const shared = isDn ? [identity] : [value.text.toLowerCase(), value.text.toUpperCase()];
    return others.some((other) => {
      if (other.value.kind !== "pattern") return other.identity === identity;
      const isBelow = isDn && other.subtree !== undefined && matches(other.subtree, identity);
      return isBelow || shared.some((spelling) => matches(other.texts, spelling));
    });
  }
  const asWritten = others.map((other) => other.texts);
  const asNormal = [...asWritten, ...others.flatMap((other) => other.subtree ?? [])];
  return isCovered(texts, asWritten) && (subtree === undefined || isCovered(subtree, asNormal));
}

function isCovered(texts: Syntax, covers: readonly Syntax[]): boolean {
  const first = example(texts);
  if (first === undefined) return true;
  const likely = covers.filter((cover) => matches(cover, first));
  return likely.length > 0 && (isSubset(texts, union(likely)) || isSubset(texts, union(covers)));
}
