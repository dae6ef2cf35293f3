// Writes the role mappings so that only those which test one of a user's values are evaluated.
//
// A mapping that only lists alternative values needs no rule, because the matcher of those values gives its outcomes
// (roles and role templates) directly. In any other mapping, each field test is called an atom. The mapping is listed
// under a few atoms, its triggers, which are chosen so that the rule can be true only if one of them is.

import * as layout from "../../assembly/layout.js";
import { Numbering, sortedOnce } from "../collections.js";
import type { Mapping, Rule, Value } from "../model.js";
import { fieldKey } from "../model.js";
import type { TreeIds } from "../patterns/tree-ids.js";
import type { Fields } from "./fields.js";
import type { Writer } from "./writer.js";

type FieldRule = Extract<Rule, { kind: "field" }>;

interface Atom {
  readonly rule: FieldRule;
  uses: number;
  /** The root rules to evaluate when the atom is true. */
  readonly triggers: number[];
}

/** Direct outcomes are stored again for each value, so a mapping with more than this uses an atom. */
const MAX_DIRECT_OUTCOMES = 4;

const OPS = { any: layout.RULE_ANY, all: layout.RULE_ALL, not: layout.RULE_NONE };

export interface MappingOutcomes {
  readonly mapping: Mapping;
  readonly outcomes: readonly number[];
}

/** A record of the RULES section. */
interface RuleNode {
  readonly op: number;
  readonly links: readonly number[];
  readonly outcomes: readonly number[];
}

/** Returns the list of the rules that no atom triggers. */
export function writeMappings(
  mappings: readonly MappingOutcomes[],
  context: { writer: Writer; treeIds: TreeIds; fields: Fields; outcomeCount: number },
): number {
  const { writer, treeIds, fields, outcomeCount } = context;
  const atoms = new Numbering<Atom>();
  const atomIds = new Map<FieldRule, number>();

  function atomOf(rule: FieldRule): number {
    const key = (): string =>
      JSON.stringify([fieldKey(rule.field), rule.values.map((value) => valueKey(value, treeIds))]);
    const id = atomIds.get(rule) ?? atoms.of(key(), () => ({ rule, uses: 0, triggers: [] }));
    atomIds.set(rule, id);
    return id;
  }

  /** Returns undefined if the rule can be true while no atom is. For an `all`, it chooses the least used atoms. */
  function triggersOf(rule: Rule): number[] | undefined {
    if (rule.kind === "field") return [atomOf(rule)];
    if (rule.kind === "not") return undefined;
    const choices = rule.rules.map(triggersOf).filter((choice) => choice !== undefined);
    if (rule.kind === "any") return choices.length === rule.rules.length ? choices.flat() : undefined;
    const uses = (choice: number[]): number => choice.reduce((sum, id) => sum + atoms.items[id].uses, 0);
    return choices.sort((a, b) => uses(a) - uses(b)).at(0);
  }

  const compound: MappingOutcomes[] = [];
  for (const each of mappings) {
    const tests = fieldRulesOf(each.mapping.rule);
    if (isChoice(each.mapping.rule) && each.outcomes.length <= MAX_DIRECT_OUTCOMES) {
      for (const { field, values } of tests) fields.add(field, values, each.outcomes);
    } else {
      for (const test of tests) atoms.items[atomOf(test)].uses++;
      compound.push(each);
    }
  }

  // The atoms are the first rules, so the ids of the others can be counted before any is written.
  const nodes: RuleNode[] = [];
  function nodeOf(rule: Rule, outcomes: readonly number[] = []): number {
    if (rule.kind === "field" && outcomes.length === 0) return atomOf(rule);
    const links = (rule.kind === "field" ? [rule] : childRules(rule)).map((child) => nodeOf(child));
    nodes.push({ op: rule.kind === "field" ? OPS.any : OPS[rule.kind], links, outcomes });
    return atoms.items.length + nodes.length - 1;
  }

  const untriggered: number[] = [];
  for (const { mapping, outcomes } of compound) {
    const root = nodeOf(mapping.rule, outcomes);
    const triggers = triggersOf(mapping.rule);
    if (!triggers) untriggered.push(root);
    for (const atom of sortedOnce(triggers ?? [])) atoms.items[atom].triggers.push(root);
  }

  for (const [id, { rule }] of atoms.items.entries()) fields.add(rule.field, rule.values, [outcomeCount + id]);
  const atomNodes = atoms.items.map(({ triggers }) => ({ op: layout.RULE_ATOM, links: triggers, outcomes: [] }));
  for (const node of [...atomNodes, ...nodes]) writeNode(node, writer);
  return writer.list(untriggered);
}

function writeNode({ op, links, outcomes }: RuleNode, writer: Writer): void {
  writer.add(layout.RULES, {
    [layout.RULE_OP]: op,
    [layout.RULE_LINKS]: writer.list(links),
    [layout.RULE_OUTCOMES]: writer.list(outcomes),
  });
}

function childRules(rule: Rule): readonly Rule[] {
  if (rule.kind === "field") return [];
  return rule.kind === "not" ? [rule.rule] : rule.rules;
}

function fieldRulesOf(rule: Rule): FieldRule[] {
  return rule.kind === "field" ? [rule] : childRules(rule).flatMap(fieldRulesOf);
}

/** Whether the rule is true exactly when one of its field tests is. */
function isChoice(rule: Rule): boolean {
  if (rule.kind === "not" || (rule.kind === "all" && rule.rules.length !== 1)) return false;
  return childRules(rule).every(isChoice);
}

function valueKey(value: Value, treeIds: TreeIds): string {
  if (value.kind === "pattern") return `pattern ${treeIds.of(value.pattern.syntax)} ${value.pattern.text}`;
  return value.kind === "text" ? `text ${value.text}` : `scalar ${value.value}`;
}
