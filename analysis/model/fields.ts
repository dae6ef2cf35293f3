// The fields that one entry's field rule lets through, as a language.

import { ANY_STRING, complement, type FieldRule, isSubset, NOTHING, type Syntax } from "../../compiler/internal.js";

export function readableFields(rule: FieldRule | undefined): Syntax {
  if (!rule) return ANY_STRING;
  return rule.hidden ? complement(rule.hidden) : (rule.shown ?? NOTHING);
}

/** False for a rule such as `grant: ["*"]`. */
export function hidesFields(rule: FieldRule): boolean {
  return !isSubset(ANY_STRING, readableFields(rule));
}
