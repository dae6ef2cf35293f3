// Collects the values that role mappings test, and writes the matchers for each field of a user.

import * as layout from "../../assembly/layout.js";
import { Numbering } from "../collections.js";
import type { Field, Pattern, Value } from "../model.js";
import { fieldKey } from "../model.js";
import { foldCase, normalizeDn } from "../patterns/dn.js";
import { ANY_CHARACTER, ANY_STRING, literal, type Syntax, sequence } from "../patterns/syntax.js";
import type { Matchers, Member } from "./matchers.js";
import type { Writer } from "./writer.js";

interface FieldMembers {
  readonly field: Field;
  comparison: number;
  readonly scalars: Member[];
  readonly texts: Member[];
  readonly folded: Member[];
  readonly normal: Member[];
  readonly subtrees: Member[];
}

const COMPARISONS = { exact: layout.COMPARE_EXACT, dn: layout.COMPARE_DN, "normal-dn": layout.COMPARE_NORMAL_DN };

export class Fields {
  readonly #fields = new Numbering<FieldMembers>();

  /** Makes the field's matchers report `hits` for a user who has one of the values. */
  add(field: Field, values: readonly Value[], hits: readonly number[]): void {
    const id = this.#fields.of(fieldKey(field), () => {
      const comparison = COMPARISONS[field.comparison];
      return { field, comparison, scalars: [], texts: [], folded: [], normal: [], subtrees: [] };
    });
    const members = this.#fields.items[id];
    for (const value of values) {
      if (value.kind === "scalar") members.scalars.push({ syntax: literal(String(value.value)), hits });
      else if (value.kind === "text") addText(members, value.text, hits);
      else addPattern(members, value.pattern, hits);
    }
  }

  write(writer: Writer, matchers: Matchers): layout.FieldText[] {
    return this.#fields.items.map(({ field, comparison, scalars, texts, folded, normal, subtrees }) => {
      writer.add(layout.FIELDS, {
        [layout.FIELD_COMPARISON]: comparison,
        // The other matchers may share its keys. It is written first so that those keys are stored next to its hits.
        [layout.FIELD_NORMAL]: matchers.write(normal),
        [layout.FIELD_SCALARS]: matchers.write(scalars),
        [layout.FIELD_TEXTS]: matchers.write(texts),
        [layout.FIELD_FOLDED]: matchers.write(folded),
        [layout.FIELD_SUBTREES]: matchers.write(subtrees),
      });
      return { name: field.name, source: field.source, paths: (field.paths ?? []).map((path) => [...path]) };
    });
  }
}

function addText(members: FieldMembers, text: string, hits: readonly number[]): void {
  if (members.field.comparison === "exact") {
    members.texts.push({ syntax: literal(text), hits });
    return;
  }
  const normal = normalizeDn(text);
  if (members.field.comparison === "normal-dn") {
    if (normal !== undefined) members.normal.push({ syntax: literal(normal), hits });
    return;
  }

  const folded = foldCase(text);
  members.folded.push({ syntax: literal(folded), hits });
  // A text that is not a valid DN can still equal the normal form of one, but only if it contains `=`.
  if (normal !== undefined || folded.includes("=")) members.normal.push({ syntax: literal(normal ?? folded), hits });
  // The evaluator normally skips the case-folded keys for an ASCII DN, but `cn=yildiz` must match `cn=Yıldız`.
  if (normal !== undefined && isAscii(folded) && !isAscii(text)) members.comparison = layout.COMPARE_DN_AND_FOLDED;
}

function addPattern(members: FieldMembers, pattern: Pattern, hits: readonly number[]): void {
  const subtree = subtreeOf(members.field, pattern);
  if (subtree !== undefined) members.normal.push({ syntax: subtree, hits });
  const isPlainSuffix = subtree !== undefined && !/[?\\]/.test(pattern.text);
  (isPlainSuffix ? members.subtrees : members.texts).push({ syntax: pattern.syntax, hits });
}

/** For `*,BASE` on a field of DNs: the normal forms of the DNs below BASE. */
export function subtreeOf({ comparison }: Field, { text }: Pattern): Syntax | undefined {
  const isSubtree = comparison === "dn" && text.startsWith("*,") && !text.includes("*", 1);
  const base = isSubtree ? normalizeDn(text.slice(2)) : undefined;
  if (base === undefined) return undefined;
  // Every other DN is below the empty DN.
  return sequence([ANY_STRING, base === "" ? ANY_CHARACTER : literal(`,${base}`)]);
}

function isAscii(text: string): boolean {
  return /^\p{ASCII}*$/u.test(text);
}
