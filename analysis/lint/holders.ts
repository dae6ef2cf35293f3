// Which roles go together, as far as the mappings tell.

import type { Mapping, Model, Role, Rule } from "../../compiler/model.js";
import { ANY_STRING } from "../../compiler/patterns/syntax.js";
import { findUser } from "../rules/find-user.js";
import { alternativesOf, type FieldTest } from "./rule-parts.js";

/** Every request has a user name and comes from somewhere, so `*` on one of these lets everyone in. */
export function isCatchAll(rule: Rule): rule is FieldTest {
  if (rule.kind !== "field" || !["username", "ip"].includes(rule.field.source)) return false;
  return rule.values.some((value) => value.kind === "pattern" && value.pattern.syntax === ANY_STRING);
}

export class Holders {
  readonly #model: Model;
  readonly #roles: ReadonlyMap<string, Role>;
  readonly #mappings = new Map<string, Mapping[]>();
  readonly #everyones: string[];

  constructor(model: Model) {
    const enabled = model.mappings.filter((mapping) => mapping.enabled);
    this.#model = model;
    this.#roles = new Map(model.roles.map((role) => [role.name, role]));
    this.#everyones = enabled.filter(({ rule }) => alternativesOf(rule).some(isCatchAll)).flatMap(({ roles }) => roles);
    for (const mapping of enabled) {
      for (const name of mapping.roles) this.#mappings.set(name, [...this.#mappingsOf(name), mapping]);
    }
  }

  isMapped({ name }: Role): boolean {
    return this.#mappings.has(name);
  }

  /** The role itself, those that a mapping gives along with it, and those that everyone holds. */
  companionsOf(role: Role): Role[] {
    const names = new Set([
      role.name,
      ...this.#mappingsOf(role.name).flatMap(({ roles }) => roles),
      ...this.#everyones,
    ]);
    return [...names].flatMap((name) => this.#roles.get(name) ?? []);
  }

  /** False only when both are mapped and no user meets the rules of both. */
  mayHoldBoth(a: Role, b: Role): boolean {
    if (a === b || !this.isMapped(a) || !this.isMapped(b)) return true;
    const rules = [a, b].map(
      ({ name, place }): Rule => ({ kind: "any", rules: this.#mappingsOf(name).map(({ rule }) => rule), place }),
    );
    return findUser({ kind: "all", rules, place: a.place }, this.#model) !== "none";
  }

  #mappingsOf(name: string): readonly Mapping[] {
    return this.#mappings.get(name) ?? [];
  }
}
