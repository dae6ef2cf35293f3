// Finds the mappings that would match if case did not matter, by asking about lower-cased rules and a lower-cased user.

import type { User } from "../../../bindings/index.js";
import { isObject } from "../../../bindings/internal.js";
import type { Mapping, Model, Rule, Syntax, Value } from "../../../compiler/internal.js";
import { probeRules } from "../../model/probe.js";
import { quoteList, writtenValue } from "../../words.js";
import type { Note } from "../types.js";
import { RuleTrace } from "./conditions.js";

/** `mappings` are ones that do not match the user as they are. */
export function caseMisses(model: Model, mappings: readonly Mapping[], user: User): Note[] {
  const lowerUser = lowerValues(user) as User;
  const pairs = mappings.map((mapping) => ({ mapping, lowered: lowerRule(mapping.rule) }));
  const loweredRules = pairs.map(({ lowered }) => lowered);
  const holding = probeRules(model, loweredRules)(lowerUser);

  return pairs
    .filter(({ lowered }) => holding.has(lowered))
    .flatMap(({ mapping, lowered }) => {
      const real = new RuleTrace(model, [mapping.rule], user);
      const loose = new RuleTrace(model, [lowered], lowerUser);
      const loweredFields = fieldsOf(lowered);
      return fieldsOf(mapping.rule).flatMap((field, position) => {
        const [match] = real.holds(field) ? [] : loose.matches(loweredFields[position]);
        if (!match) return [];
        const value = field.values[loweredFields[position].values.indexOf(match.rule.values[0])];
        const { text, place } = writtenValue(value);
        const theirs = textsOf(user).filter((each) => match.userValues.includes(each.toLowerCase()));
        const theirValue = theirs.length > 0 ? quoteList(theirs) : "value";
        const message =
          `mapping \`${mapping.name}\` expects \`${text}\` in \`${field.field.name}\`, ` +
          `and the user's ${theirValue} differs only in case`;
        return [{ code: "case-differs", message, mapping: mapping.name, place }];
      });
    });
}

/** The fields that must match, which leaves out those of exceptions. */
function fieldsOf(rule: Rule): Extract<Rule, { kind: "field" }>[] {
  if (rule.kind === "field") return [rule];
  return rule.kind === "not" ? [] : rule.rules.flatMap(fieldsOf);
}

function textsOf({ username, dn, realm, hostname, groups = [], backend_roles = [] }: User): string[] {
  return [username, dn, realm?.name, hostname, ...groups, ...backend_roles].filter((each) => typeof each === "string");
}

function lowerRule(rule: Rule): Rule {
  if (rule.kind === "field") return { ...rule, values: rule.values.map(lowerValue) };
  return rule.kind === "not" ? { ...rule, rule: lowerRule(rule.rule) } : { ...rule, rules: rule.rules.map(lowerRule) };
}

function lowerValue(value: Value): Value {
  if (value.kind === "text") return { ...value, text: value.text.toLowerCase() };
  if (value.kind === "scalar") return value;
  return { ...value, pattern: { ...value.pattern, syntax: lowerSyntax(value.pattern.syntax) } };
}

function lowerSyntax(syntax: Syntax): Syntax {
  if (syntax.kind === "literal") return { ...syntax, text: syntax.text.toLowerCase() };
  if ("parts" in syntax) return { ...syntax, parts: syntax.parts.map(lowerSyntax) };
  if (!("inner" in syntax)) return syntax;
  // An unchanged tree must stay the same object, because `ANY_STRING` is recognised by identity.
  const inner = lowerSyntax(syntax.inner);
  return inner === syntax.inner ? syntax : { ...syntax, inner };
}

/** The evaluator has accepted the user, but reads only part of `metadata`, so a cycle may be left in it. */
function lowerValues(value: unknown, around: readonly unknown[] = []): unknown {
  if (typeof value === "string") return value.toLowerCase();
  if (around.includes(value)) return null;
  const lower = (inner: unknown): unknown => lowerValues(inner, [...around, value]);
  if (Array.isArray(value)) return value.map(lower);
  return isObject(value) ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, lower(inner)])) : value;
}
