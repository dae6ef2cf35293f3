// Compares who gets each role. For each way that only one policy has, it looks for a user whom the other leaves out.

import type { User } from "../../bindings/index.js";
import { type Field, fieldKey, type Model, type Rule, type TreeIds, type Value } from "../../compiler/internal.js";
import { describeRule } from "../mapping-rules/describe.js";
import { strictDnSources } from "../mapping-rules/dn-sources.js";
import { findUser } from "../mapping-rules/find-user.js";
import { waysOf } from "../mapping-rules/ways.js";
import { ANY_NAME } from "../model/probe.js";
import { quoteList } from "../words.js";
import type { Witnesses } from "./evidence/witnesses.js";
import type { Comparison } from "./model/comparison.js";
import { type Both, both, distinctBy, otherSide, SIDES, type Side, unmatched } from "./model/sides.js";
import type { Loss } from "./roles/role-changes.js";
import type { Finding, Witness } from "./types.js";

/** The users whom one side's rule takes in and the other side leaves out. */
interface Gap {
  readonly side: Side;
  readonly rule: Rule;
  /** Holds for just those users. */
  readonly condition: Rule;
  /** Absent if the search was not settled. */
  readonly user?: User;
}

const BACKEND_ROLES: Field = { name: "backend_roles", source: "backend_roles", comparison: "exact" };

export function diffMappings(comparison: Comparison, witnesses: Witnesses): { findings: Finding[]; losses: Loss[] } {
  const { models, pairs } = comparison;
  const ways = both((side) => waysOf(models[side]));
  const findings = diffDnRequirement(models, witnesses);
  const losses: Loss[] = [];

  for (const role of new Set([...pairs.keys(), ...ways.new.byRole.keys(), ...ways.old.byRole.keys()])) {
    const rules = both((side) => [
      ...(ways[side].byRole.get(role) ?? []).map(({ rule }) => rule),
      ...byNameRule(models[side], role),
    ]);
    const gaps = gapsBetween(rules, comparison);
    for (const gap of gaps) findings.push(roleFinding(role, gap, witnesses));
    const lost = gaps.filter(({ side }) => side === "old").map(({ condition }) => condition);
    if (lost.length > 0) losses.push({ role, by: { kind: "any", rules: lost, place: lost[0].place } });
  }

  for (const template of new Set([...ways.new.byTemplate.keys(), ...ways.old.byTemplate.keys()])) {
    const rules = both((side) => (ways[side].byTemplate.get(template) ?? []).map(({ rule }) => rule));
    for (const gap of gapsBetween(rules, comparison)) findings.push(...templateFindings(gap, witnesses));
  }
  return { findings: distinctBy(findings, ({ message }) => message), losses };
}

/** Where backend roles count as roles, having one of the role's name is a way to it. */
function byNameRule({ switches }: Model, role: string): Rule[] {
  const { place } = ANY_NAME;
  if (!switches.directRoles.includes("backend_roles")) return [];
  return [{ kind: "field", field: BACKEND_ROLES, values: [{ kind: "text", text: role, place }], place }];
}

function gapsBetween(rules: Both<readonly Rule[]>, { models, treeIds }: Comparison): Gap[] {
  const only = unmatched(both((side) => rules[side].map((rule) => ({ rule, key: keyOf(rule, treeIds) }))));
  const stricter = strictDnSources(models.old).size > 0 ? models.old : models.new;
  return SIDES.flatMap((side) => {
    const { place } = ANY_NAME;
    const outside: Rule = { kind: "not", rule: { kind: "any", rules: rules[otherSide(side)], place }, place };
    return distinctBy(only[side], ({ key }) => key).flatMap(({ rule }) => {
      const condition: Rule = { kind: "all", rules: [rule, outside], place };
      const found = findUser(condition, stricter);
      return found === "none" ? [] : [{ side, rule, condition, user: found === "unknown" ? undefined : found.user }];
    });
  });
}

/** Equal for rules that differ only in order. */
function keyOf(rule: Rule, treeIds: TreeIds): string {
  if (rule.kind === "not") return `not(${keyOf(rule.rule, treeIds)})`;
  if (rule.kind !== "field") return `${rule.kind}(${rule.rules.map((part) => keyOf(part, treeIds)).sort()})`;
  const valueKey = (value: Value): string => {
    if (value.kind === "pattern") return `pattern ${treeIds.of(value.pattern.syntax)} ${value.pattern.text}`;
    return value.kind === "text" ? `text ${value.text}` : `scalar ${value.value}`;
  };
  return JSON.stringify([fieldKey(rule.field), rule.values.map(valueKey).sort()]);
}

function placeOf({ side, rule }: Gap): Partial<Finding> {
  return rule.place.file === "" ? {} : { [side]: rule.place };
}

function roleFinding(role: string, gap: Gap, witnesses: Witnesses): Finding {
  const { side, rule, user } = gap;
  const message = `role \`${role}\` ${side === "new" ? "gains" : "loses"} users: ${describeRule(rule)}`;
  const witness = user && witnesses.decide({ user });
  if (witness === undefined || !rolesOnlyOn(side, witness).includes(role)) {
    return { role, message: `it may be that ${message}`, ...placeOf(gap) };
  }
  return { effect: side === "new" ? "widens" : "narrows", kind: "users", role, message, ...placeOf(gap), witness };
}

/** One user's roles say nothing of the next user's, so the doubt stays even beside an example. */
function templateFindings(gap: Gap, witnesses: Witnesses): Finding[] {
  const { side, rule, user } = gap;
  const users = `users: ${describeRule(rule)}`;
  const doubt = {
    message: `a role template, which may name any role, ${side === "new" ? "gains" : "loses"} ${users}`,
    ...placeOf(gap),
  };
  const witness = user && witnesses.decide({ user });
  const roles = witness ? rolesOnlyOn(side, witness) : [];
  if (witness === undefined || roles.length === 0) return [doubt];
  const message = `roles such as ${quoteList(roles)} ${side === "new" ? "gain" : "lose"} ${users}`;
  return [doubt, { effect: side === "new" ? "widens" : "narrows", kind: "users", message, ...placeOf(gap), witness }];
}

/** A user who is refused has no roles. */
export function rolesOnlyOn(side: Side, witness: Witness): string[] {
  const others = new Set(witness[otherSide(side)].roles);
  return (witness[side].roles ?? []).filter((role) => !others.has(role));
}

function diffDnRequirement(models: Both<Model>, witnesses: Witnesses): Finding[] {
  const requiresDns = both((side) => strictDnSources(models[side]).size > 0);
  if (requiresDns.old === requiresDns.new) return [];
  const witness = witnesses.decide({ user: { username: "someone", groups: ["staff"] } });
  const message = `users with a \`dn\` or a group that is no DN are ${requiresDns.new ? "now" : "no longer"} refused, which comes with a file of DN mappings`;
  if ((witness.old.error === undefined) === (witness.new.error === undefined))
    return [{ message: `it may be that ${message}` }];
  return [{ effect: requiresDns.new ? "narrows" : "widens", kind: "users", message, witness }];
}
