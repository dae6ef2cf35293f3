// Says which parts of a rule match a user. The evaluator is asked about each node and each value separately.

import type { User } from "../../../bindings/index.js";
import type { Model, Rule } from "../../../compiler/internal.js";
import { describeRule } from "../../mapping-rules/describe.js";
import { probeRules } from "../../model/probe.js";
import { quoteList, writtenValue } from "../../words.js";
import type { MappingMatch } from "../types.js";
import { describeUserValues } from "./user-values.js";

type FieldRule = Extract<Rule, { kind: "field" }>;

/** One value of one field, with the user's values that it matches. */
export interface ValueMatch {
  readonly rule: FieldRule;
  /** Empty for a field that is missing or is not plain text. */
  readonly userValues: readonly string[];
}

export class RuleTrace {
  readonly #user: User;
  readonly #valueRules = new Map<Rule, FieldRule[]>();
  readonly #holdFor: (user: User) => Set<Rule>;
  readonly #holding: Set<Rule>;

  constructor(model: Model, rules: readonly Rule[], user: User) {
    this.#user = user;
    const parts = rules.flatMap((rule) => this.#partsOf(rule));
    this.#holdFor = probeRules(model, parts);
    this.#holding = this.#holdFor(user);
  }

  holds(rule: Rule): boolean {
    return this.#holding.has(rule);
  }

  /** For a rule that matches. */
  conditions(rule: Rule): MappingMatch["conditions"] {
    const { place } = rule;
    if (rule.kind === "not") return [{ message: this.#describeException(rule.rule), place }];
    if (rule.kind === "field") return this.matches(rule).map(describeMatch);
    if (rule.rules.length === 0) return [{ message: "it has no conditions", place }];
    return rule.rules.filter((part) => this.holds(part)).flatMap((part) => this.conditions(part));
  }

  #describeException(exception: Rule): string {
    const values = describeUserValues(exception, this.#user);
    return `not excluded by the exception (${describeRule(exception)})${values && `: ${values}`}`;
  }

  matches(rule: FieldRule): ValueMatch[] {
    const holding = (this.#valueRules.get(rule) ?? []).filter((single) => this.holds(single));
    return holding.map((single) => ({ rule: single, userValues: this.#userValues(single) }));
  }

  #userValues(rule: FieldRule): readonly string[] {
    const { source } = rule.field;
    const user = this.#user;
    if (source === "metadata" || source === "none") return [];
    if (source === "groups" || source === "backend_roles") {
      return (user[source] ?? []).filter((value) => this.#holdFor({ ...user, [source]: [value] }).has(rule));
    }
    const value = source === "realm" ? user.realm?.name : user[source];
    return typeof value === "string" ? [value] : [];
  }

  #partsOf(rule: Rule): Rule[] {
    if (rule.kind === "not") return [rule];
    if (rule.kind !== "field") return [rule, ...rule.rules.flatMap((part) => this.#partsOf(part))];
    const singles = this.#valueRules.get(rule) ?? rule.values.map((value) => ({ ...rule, values: [value] }));
    this.#valueRules.set(rule, singles);
    return [rule, ...singles];
  }
}

function describeMatch({ rule, userValues }: ValueMatch): MappingMatch["conditions"][number] {
  const { text, place } = writtenValue(rule.values[0]);
  const field = `\`${rule.field.name}\``;
  if (userValues.length === 0) return { message: `${field} matches \`${text}\``, place };
  if (userValues.every((value) => value === text)) return { message: `${field} has \`${text}\``, place };
  return { message: `${field} has \`${text}\`, which matches ${quoteList(userValues)}`, place };
}
