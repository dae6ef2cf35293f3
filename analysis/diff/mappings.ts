// Compares who gets each role. For each rule that only one policy has, it looks for a user whom the other does not match.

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
import type { Reassignment } from "./roles/role-changes.js";
import { type Finding, isChange, type Witness } from "./types.js";

export interface UserChanges {
  readonly findings: Finding[];
  readonly reassignments: Reassignment[];
}

/** The users whom a rule of one policy matches, and no rule of the other. */
interface Gap {
  readonly side: Side;
  readonly rule: Rule;
  /** Matches exactly those users. */
  readonly condition: Rule;
  /** Absent if the search neither found such a user nor proved that there is none. */
  readonly user?: User;
}

const BACKEND_ROLES: Field = { name: "backend_roles", source: "backend_roles", comparison: "exact" };

export function diffMappings(comparison: Comparison, witnesses: Witnesses): UserChanges {
  const { models, pairs } = comparison;
  const ways = both((side) => waysOf(models[side]));
  const findings = diffDnRequirement(models, witnesses);
  const reassignments: Reassignment[] = [];

  for (const role of new Set([...pairs.keys(), ...ways.new.byRole.keys(), ...ways.old.byRole.keys()])) {
    const rules = both((side) => [
      ...(ways[side].byRole.get(role) ?? []).map(({ rule }) => rule),
      ...byNameRule(models[side], role),
    ]);
    const gaps = gapsBetween(rules, comparison);
    for (const side of SIDES) {
      const onSide = gaps.filter((gap) => gap.side === side);
      if (onSide.length === 0) continue;
      const found = onSide.map((gap) => roleFinding(role, gap, witnesses));
      const rule: Rule = { kind: "any", rules: onSide.map(({ condition }) => condition), place: onSide[0].rule.place };
      // The user with the most other roles is the likeliest to show how roles interact.
      const [example] = found
        .filter(isChange)
        .map(({ witness }) => witness)
        .sort(byMostRoles);
      findings.push(...found);
      reassignments.push({ role, side, rule, example });
    }
  }

  for (const template of new Set([...ways.new.byTemplate.keys(), ...ways.old.byTemplate.keys()])) {
    const rules = both((side) => (ways[side].byTemplate.get(template) ?? []).map(({ rule }) => rule));
    for (const gap of gapsBetween(rules, comparison)) findings.push(...templateFindings(gap, witnesses));
  }
  return { findings: distinctBy(findings, ({ message }) => message), reassignments };
}

function byMostRoles(a: Witness, b: Witness): number {
  return (b.old.roles?.length ?? 0) - (a.old.roles?.length ?? 0);
}

/** Where backend roles count as roles, a backend role with the role's name also gives it. */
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

/** A template may give the next user quite different roles, so the result is uncertain even with an example. */
function templateFindings(gap: Gap, witnesses: Witnesses): Finding[] {
  const { side, rule, user } = gap;
  const users = `users: ${describeRule(rule)}`;
  const uncertainty = {
    message: `a role template, which may name any role, ${side === "new" ? "gains" : "loses"} ${users}`,
    ...placeOf(gap),
  };
  const witness = user && witnesses.decide({ user });
  const roles = witness ? rolesOnlyOn(side, witness) : [];
  if (witness === undefined || roles.length === 0) return [uncertainty];
  const message = `roles such as ${quoteList(roles)} ${side === "new" ? "gain" : "lose"} ${users}`;
  return [
    uncertainty,
    { effect: side === "new" ? "widens" : "narrows", kind: "users", message, ...placeOf(gap), witness },
  ];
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
  const users = "users whose `dn` or groups are not DNs";
  const message = requiresDns.new
    ? `\`role_mapping.yml\` now has entries, so ${users} are rejected`
    : `\`role_mapping.yml\` is now empty or gone, so ${users} are no longer rejected`;
  if ((witness.old.error === undefined) === (witness.new.error === undefined))
    return [{ message: `it may be that ${message}` }];
  return [{ effect: requiresDns.new ? "narrows" : "widens", kind: "users", message, witness }];
}
