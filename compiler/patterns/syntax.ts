// The one syntax tree that wildcards, Lucene regexps and Java regexes are parsed into.
// A tree stands for a set of whole strings of Unicode code points. Trees are immutable and may share parts.

import type { TemplateNode } from "../../assembly/layout.js";

export type Syntax =
  | { readonly kind: "literal"; readonly text: string }
  /** One code point. `ranges` is flat, sorted, disjoint and inclusive: first, last, first, last, ... */
  | { readonly kind: "set"; readonly ranges: readonly number[] }
  | { readonly kind: "sequence"; readonly parts: readonly Syntax[] }
  | { readonly kind: "union"; readonly parts: readonly Syntax[] }
  | { readonly kind: "intersection"; readonly parts: readonly Syntax[] }
  | { readonly kind: "complement"; readonly inner: Syntax }
  /** `max` may be Infinity. */
  | { readonly kind: "repeat"; readonly inner: Syntax; readonly min: number; readonly max: number }
  /** Consumes nothing. Holds where `inner` matches some text that starts (ahead) or ends (behind) here. */
  | { readonly kind: "look"; readonly side: "ahead" | "behind"; readonly negated: boolean; readonly inner: Syntax }
  /** A user's value, matched as literal text. `name` is the same for every spelling of one value. */
  | { readonly kind: "variable"; readonly name: string; readonly value: TemplateNode };

export const MAX_CODE_POINT = 0x10ffff;

export const NOTHING: Syntax = { kind: "union", parts: [] };
export const EMPTY_STRING: Syntax = { kind: "literal", text: "" };
export const ANY_CHARACTER: Syntax = { kind: "set", ranges: [0, MAX_CODE_POINT] };
/** The constructors return this very object for "any string", so it can be compared by identity. */
export const ANY_STRING: Syntax = { kind: "repeat", inner: ANY_CHARACTER, min: 0, max: Infinity };

export function literal(text: string): Syntax {
  return { kind: "literal", text };
}

/** Flattens nested sequences, and merges adjacent literals and adjacent `ANY_STRING` parts. */
export function sequence(parts: readonly Syntax[]): Syntax {
  const joined: Syntax[] = [];
  for (const part of parts.flatMap((each) => (each.kind === "sequence" ? each.parts : [each]))) {
    const last = joined.at(-1);
    if (part === NOTHING) return NOTHING;
    if (part.kind === "literal" && part.text === "") continue;
    if (part === ANY_STRING && last === ANY_STRING) continue;
    if (part.kind === "literal" && last?.kind === "literal") joined[joined.length - 1] = literal(last.text + part.text);
    else joined.push(part);
  }
  if (joined.length === 0) return EMPTY_STRING;
  return joined.length === 1 ? joined[0] : { kind: "sequence", parts: joined };
}

export function union(parts: readonly Syntax[]): Syntax {
  const flat = [...new Set(parts.flatMap((each) => (each.kind === "union" ? each.parts : [each])))];
  if (flat.length === 0) return NOTHING;
  if (flat.includes(ANY_STRING)) return ANY_STRING;
  return flat.length === 1 ? flat[0] : { kind: "union", parts: flat };
}

export function intersection(parts: readonly Syntax[]): Syntax {
  const narrowing = parts.filter((part) => part !== ANY_STRING);
  if (narrowing.length === 0) return ANY_STRING;
  if (narrowing.includes(NOTHING)) return NOTHING;
  return narrowing.length === 1 ? narrowing[0] : { kind: "intersection", parts: narrowing };
}

export function complement(inner: Syntax): Syntax {
  if (inner === NOTHING) return ANY_STRING;
  return inner === ANY_STRING ? NOTHING : { kind: "complement", inner };
}

export function repeat(inner: Syntax, min: number, max: number): Syntax {
  if (inner === ANY_CHARACTER && min === 0 && max === Infinity) return ANY_STRING;
  return min === 1 && max === 1 ? inner : { kind: "repeat", inner, min, max };
}

export function childrenOf(syntax: Syntax): readonly Syntax[] {
  if ("parts" in syntax) return syntax.parts;
  return "inner" in syntax ? [syntax.inner] : [];
}

/** Whether the tree has a node of this kind anywhere. */
export function contains(syntax: Syntax, kind: Syntax["kind"]): boolean {
  return syntax.kind === kind || childrenOf(syntax).some((child) => contains(child, kind));
}
