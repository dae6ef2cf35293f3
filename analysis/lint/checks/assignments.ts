// Which roles go together, as far as the mappings tell.

import { ANY_STRING, type Mapping, type Model, type Role, type Rule } from "../../../compiler/internal.js";
import { findUser } from "../../mapping-rules/find-user.js";
import { alternativesOf, type FieldTest } from "../../mapping-rules/parts.js";

/** Every request has a user name and comes from somewhere, so `*` on one of these lets everyone in. */
export function isCatchAll(rule: Rule): rule is FieldTest {
  if (rule.kind !== "field" || !["username", "ip"].includes(rule.field.source)) return false;
  return rule.values.some((value) => value.kind === "pattern" && value.pattern.syntax === ANY_STRING);
}

export class Assignments {
  readonly #model: Model;
  readonly #roles: ReadonlyMap<string, Role>;
  readonly #mappings = new Map<string, Mapping[]>();
  readonly #rolesOfEveryone: string[];
  /** For a role that is mapped only to users listed by name. */
  readonly #usernames = new Map<string, ReadonlySet<string>>();

  constructor(model: Model) {
    const enabled = model.mappings.filter((mapping) => mapping.enabled);
    this.#model = model;
    this.#roles = new Map(model.roles.map((role) => [role.name, role]));
    this.#rolesOfEveryone = enabled
      .filter(({ rule }) => alternativesOf(rule).some(isCatchAll))
      .flatMap(({ roles }) => roles);
    for (const mapping of enabled) {
      for (const name of mapping.roles) this.#mappings.set(name, [...this.#mappingsOf(name), mapping]);
    }
    for (const role of model.roles.filter((each) => this.isMapped(each))) {
      const usernames = usernamesOf(this.#ruleOf(role));
      if (usernames) this.#usernames.set(role.name, new Set(usernames));
    }
  }

  isMapped({ name }: Role): boolean {
    return this.#mappings.has(name);
  }

  /** The role itself, those that a mapping gives along with it, and those that everyone has. */
  rolesHeldWith(role: Role): Role[] {
    const names = new Set([
      role.name,
      ...this.#mappingsOf(role.name).flatMap(({ roles }) => roles),
      ...this.#rolesOfEveryone,
    ]);
    return [...names].flatMap((name) => this.#roles.get(name) ?? []);
  }

  /** A quick test that spares most pairs the search of `mayHaveBoth`. */
  areForDifferentUsers(a: Role, b: Role): boolean {
    const some = this.#usernames.get(a.name);
    const others = this.#usernames.get(b.name);
    if (a === b || !some || !others) return false;
    for (const username of some) if (others.has(username)) return false;
    return true;
  }

  /** False only when both are mapped and no user meets the rules of both. */
  mayHaveBoth(a: Role, b: Role): boolean {
    if (a === b || !this.isMapped(a) || !this.isMapped(b)) return true;
    return findUser({ kind: "all", rules: [this.#ruleOf(a), this.#ruleOf(b)], place: a.place }, this.#model) !== "none";
  }

  #ruleOf({ name, place }: Role): Rule {
    return { kind: "any", rules: this.#mappingsOf(name).map(({ rule }) => rule), place };
  }

  #mappingsOf(name: string): readonly Mapping[] {
    return this.#mappings.get(name) ?? [];
  }
}

/** The names of which a user must have one for the rule to match. Undefined if it does not confine them to a list. */
function usernamesOf(rule: Rule): string[] | undefined {
  if (rule.kind === "not") return undefined;
  if (rule.kind === "field") {
    const { field, values } = rule;
    const isUsername = field.source === "username" && field.comparison === "exact";
    const texts = values.flatMap((value) => (isUsername && value.kind === "text" ? [value.text] : []));
    return texts.length === values.length ? texts : undefined;
  }
  const lists = rule.rules.map(usernamesOf).filter((list) => list !== undefined);
  if (rule.kind === "all") return lists[0];
  return lists.length === rule.rules.length ? lists.flat() : undefined;
}
