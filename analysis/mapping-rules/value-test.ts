// One value of one field of a rule, as the set of user's values that meet it.

import {
  type Field,
  foldCase,
  literal,
  matches,
  NOTHING,
  normalizeDn,
  type Syntax,
  subtreeOf,
  union,
  type Value,
} from "../../compiler/internal.js";

/** Null stands for a missing value too. */
export type UserValue = string | number | bigint | boolean | null;

export interface ValueTest {
  readonly field: Field;
  readonly value: Value;
  /** The texts that meet it as they are. Where DNs are compared, their other spellings do too. */
  readonly texts: Syntax;
  /** For a text that is compared as a DN: what all its spellings share. */
  readonly identity?: string;
  /** For `*,BASE`: the normal forms of the DNs below the base. */
  readonly subtree?: Syntax;
}

export function valueTest(field: Field, value: Value): ValueTest {
  if (value.kind === "scalar") return { field, value, texts: NOTHING };
  if (value.kind === "pattern") {
    return { field, value, texts: value.pattern.syntax, subtree: subtreeOf(field, value.pattern) };
  }
  if (field.comparison === "exact") return { field, value, texts: literal(value.text) };
  const identity = identityOf(value.text);
  return { field, value, texts: union([literal(value.text), literal(identity)]), identity };
}

function identityOf(text: string): string {
  return normalizeDn(text) ?? foldCase(text);
}

/** A user's value, with the spellings in which DN fields try it. They are worked out once, and only if needed. */
export class FieldValue {
  readonly value: UserValue;
  #spellings: { readonly normal?: string; readonly folded: string; readonly all: readonly string[] } | undefined;

  constructor(value: UserValue) {
    this.value = value;
  }

  meets(test: ValueTest): boolean {
    const { value } = this;
    if (test.value.kind === "scalar") return typeof value !== "string" && String(value) === String(test.value.value);
    if (typeof value !== "string") return false;
    if (test.field.comparison === "exact") return matches(test.texts, value);

    this.#spellings ??= spellingsOf(value);
    const { normal, folded, all } = this.#spellings;
    if (test.value.kind === "text") {
      return normal === test.identity || (test.field.comparison === "dn" && folded === foldCase(test.value.text));
    }
    const isBelow = normal !== undefined && test.subtree !== undefined && matches(test.subtree, normal);
    return isBelow || all.some((spelling) => matches(test.texts, spelling));
  }
}

function spellingsOf(text: string): { normal?: string; folded: string; all: string[] } {
  const normal = normalizeDn(text);
  const all = new Set([text, normal ?? text, text.toLowerCase(), text.toUpperCase()]);
  return { normal, folded: foldCase(text), all: [...all] };
}
