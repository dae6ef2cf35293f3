// Expands action groups. A name that is not a group is an action pattern, so a misspelled group grants nothing.

import type { Place } from "../../diagnostics.js";
import type { ActionGroup, Privilege } from "../../model.js";
import { NOTHING, union } from "../../patterns/syntax.js";
import type { Node } from "../../sources/document.js";
import { expectStrings, get, type Text } from "../../sources/read.js";
import type { Context } from "./context.js";
import type { Definition } from "./definitions.js";
import { FLAGS, readKeys } from "./keys.js";
import { readPattern } from "./patterns.js";

const MAX_GROUP_DEPTH = 100;

export class ActionGroups {
  readonly #context: Context;
  readonly #definitions: ReadonlyMap<string, Definition>;
  readonly #expanded = new Map<string, ActionGroup>();
  /** The groups that are being expanded, outermost first. */
  readonly #path: string[] = [];
  readonly #writesTenants = new Set<string>();

  constructor(definitions: ReadonlyMap<string, Definition>, context: Context) {
    this.#definitions = definitions;
    this.#context = context;
  }

  /** Expands every group, so that the errors of unused ones are found too. */
  all(): ActionGroup[] {
    return [...this.#definitions.values()].flatMap((definition) => this.#expand(definition, definition.place) ?? []);
  }

  /** A list of groups and action patterns. */
  privileges(list: Node | undefined, what: string): Privilege[] {
    return expectStrings(list, what, this.#context.report).map((written) => this.#privilege(written));
  }

  /** The servers look for a certain text among the actions, and do not match patterns here. */
  writesTenants(privileges: readonly Privilege[]): boolean {
    const { tenantWriteActions } = this.#context.product;
    return privileges.some(({ name }) => this.#writesTenants.has(name) || tenantWriteActions.includes(name));
  }

  /** The action patterns that the privileges stand for, with every group expanded. */
  patternsIn(privileges: readonly Privilege[]): string[] {
    const names = new Set(privileges.map(({ name }) => name));
    // The loop also visits the names that it adds.
    for (const name of names) {
      for (const member of this.#expanded.get(name)?.members ?? []) names.add(member.name);
    }
    return [...names].filter((name) => !this.#expanded.has(name));
  }

  #privilege(written: Text): Privilege {
    const { text: name, place } = written;
    const definition = this.#definitions.get(name);
    const actions = definition ? this.#expand(definition, place)?.actions : readPattern(written, this.#context).syntax;
    return { name, place, actions: actions ?? NOTHING };
  }

  #expand(definition: Definition, usedAt: Place): ActionGroup | undefined {
    const { name, place, builtIn } = definition;
    const known = this.#expanded.get(name);
    if (known !== undefined || !this.#mayEnter(name, usedAt)) return known;

    this.#path.push(name);
    const members = this.privileges(this.#listOf(definition), `action group \`${name}\``);
    this.#path.pop();

    const group = { name, place, builtIn, members, actions: union(members.map(({ actions }) => actions)) };
    this.#expanded.set(name, group);
    if (this.writesTenants(members)) this.#writesTenants.add(name);
    return group;
  }

  #mayEnter(name: string, usedAt: Place): boolean {
    const { report } = this.#context;
    const start = this.#path.indexOf(name);
    if (start >= 0) {
      const cycle = [...this.#path.slice(start), name].map((each) => `\`${each}\``).join(" > ");
      report.error(
        usedAt,
        "action-group-cycle",
        `an action group contains itself: ${cycle}`,
        "remove one of these groups from the group that lists it",
      );
    } else if (this.#path.length === MAX_GROUP_DEPTH) {
      report.error(usedAt, "limit-group-depth", `action groups are nested over the limit of ${MAX_GROUP_DEPTH} deep`);
    }
    return start < 0 && this.#path.length < MAX_GROUP_DEPTH;
  }

  #listOf({ name, body, version }: Definition): Node | undefined {
    if (body.kind !== "map") return body;
    const key = version === 1 ? "permissions" : "allowed_actions";
    return get(
      readKeys(body, [key, "type", ...FLAGS[version]], `action group \`${name}\``, version, this.#context),
      key,
    );
  }
}
