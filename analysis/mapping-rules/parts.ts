// Walks a rule.

import { literal, NOTHING, type Rule, type Syntax, type Value } from "../../compiler/internal.js";

export type FieldTest = Extract<Rule, { kind: "field" }>;

export function fieldTestsIn(rule: Rule): FieldTest[] {
  if (rule.kind === "field") return [rule];
  return rule.kind === "not" ? fieldTestsIn(rule.rule) : rule.rules.flatMap(fieldTestsIn);
}

/** The rules of which any one is enough. */
export function alternativesOf(rule: Rule): Rule[] {
  return rule.kind === "any" ? rule.rules.flatMap(alternativesOf) : [rule];
}

/** The texts that a value matches. */
export function syntaxOf(value: Value): Syntax {
  if (value.kind === "pattern") return value.pattern.syntax;
  return value.kind === "text" ? literal(value.text) : NOTHING;
}
