// The fields that one entry's field rule lets through, as a language.

import { isSubset } from "../../compiler/automata/language.js";
import type { FieldRule } from "../../compiler/model.js";
import { ANY_STRING, complement, NOTHING, type Syntax } from "../../compiler/patterns/syntax.js";

export function readableFields(rule: FieldRule | undefined): Syntax {
  if (!rule) return ANY_STRING;
  return rule.hidden ? complement(rule.hidden) : (rule.shown ?? NOTHING);
}

/** False for a rule such as `grant: ["*"]`. */
export function hidesFields(rule: FieldRule): boolean {
  return !isSubset(ANY_STRING, readableFields(rule));
}
