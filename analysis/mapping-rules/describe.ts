// A mapping's rule as a phrase.

import type { Rule } from "../../compiler/internal.js";
import { quoteList, writtenValue } from "../words.js";

/** "`groups` has `ops` and not (`username` is `bob`)" */
export function describeRule(rule: Rule): string {
  if (rule.kind === "not") return `not (${describeRule(rule.rule)})`;
  if (rule.kind === "field") return describeField(rule);

  const parts = partsOf(rule);
  if (parts.length === 0) return rule.kind === "all" ? "anyone" : "nobody";
  if (parts.length === 1) return describeRule(parts[0]);
  const phrases = parts.map((part) => (isCompound(part) ? `(${describeRule(part)})` : describeRule(part)));
  return phrases.join(rule.kind === "all" ? " and " : " or ");
}

function describeField({ field, values }: Extract<Rule, { kind: "field" }>): string {
  if (values.length === 0) return "nobody";
  const isList = field.source === "groups" || field.source === "backend_roles";
  const hasPattern = values.some(({ kind }) => kind === "pattern");
  const verb = hasPattern ? "matches" : isList ? "has" : "is";
  const texts = values.map((value) => writtenValue(value).text);
  return `\`${field.name}\` ${verb} ${new Set(texts).size > 1 ? "one of " : ""}${quoteList(texts)}`;
}

/** An empty list among alternatives, such as `hosts: []`, is not worth a word. */
function partsOf({ kind, rules }: Extract<Rule, { kind: "any" | "all" }>): readonly Rule[] {
  return kind === "all" ? rules : rules.filter((part) => part.kind !== "field" || part.values.length > 0);
}

function isCompound(rule: Rule): boolean {
  if (rule.kind === "field" || rule.kind === "not") return false;
  const parts = partsOf(rule);
  return parts.length > 1 || parts.some(isCompound);
}
