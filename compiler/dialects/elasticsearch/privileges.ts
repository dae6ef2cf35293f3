// Resolves the name of a privilege, or a raw action pattern, to the actions that it stands for.

import type { ClusterGrant, Privilege } from "../../model.js";
import { NOTHING, type Syntax } from "../../patterns/syntax.js";
import type { Text } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { didYouMean, listOf } from "../../sources/suggest.js";
import { type Actions, actionsOf } from "./actions.js";
import { readPattern } from "./patterns.js";
import { TABLES, type Tables } from "./tables.js";

type Level = "index" | "cluster";

export function isForFailuresOnly(privilege: Privilege): boolean {
  return privilege.actions === NOTHING && privilege.failureActions !== undefined;
}

/** One for each policy: a raw pattern that many roles list gets one tree, which the emitter then compiles once. */
export class PrivilegeReader {
  readonly #tables: Tables;
  readonly #actions: Actions;
  readonly #report: Report;
  readonly #rawActions = new Map<string, Syntax>();

  constructor(tables: Tables, report: Report) {
    this.#tables = tables;
    this.#actions = actionsOf(tables);
    this.#report = report;
  }

  index(name: Text): Privilege {
    return this.#resolve(name, "index");
  }

  cluster(name: Text): ClusterGrant {
    const privilege = this.#resolve(name, "cluster");
    if (name.text.toLowerCase() !== "manage_own_api_key") return { privilege };
    return { privilege: { ...privilege, actions: this.#actions.ownApiKeys }, condition: { kind: "own" } };
  }

  remoteCluster({ text, place }: Text): Privilege {
    const { remote } = this.#tables.cluster;
    if (remote.includes(text.toLowerCase())) return this.#resolve({ text, place }, "cluster");
    const message = `the privilege \`${text}\` is not allowed for a remote cluster`;
    this.#report.error(place, "remote-privilege", message, `expected ${listOf(remote)}`);
    return { name: text, place, actions: NOTHING };
  }

  #resolve({ text, place }: Text, level: Level): Privilege {
    const lowered = text.toLowerCase();
    const found = this.#actions[level].get(lowered);
    if (found !== undefined) return { ...found, name: text, place };
    if (!this.#prefixes(level).some((prefix) => lowered.startsWith(prefix))) {
      const message = `unknown ${level} privilege \`${text}\``;
      this.#report.error(place, "unknown-privilege", message, this.#hintFor(lowered, level));
      return { name: text, place, actions: NOTHING };
    }
    // The server appends `*`, so that an action covers its shard-level parts.
    const actions = this.#rawActions.get(lowered) ?? readPattern({ text: `${lowered}*`, place }, this.#report).syntax;
    if (actions !== NOTHING) this.#rawActions.set(lowered, actions);
    return { name: text, place, actions };
  }

  #prefixes(level: Level): readonly string[] {
    const { indexPrefixes, clusterPrefixes } = this.#tables.actions;
    return level === "index" ? indexPrefixes : clusterPrefixes;
  }

  #hintFor(name: string, level: Level): string {
    if (name === "*") return "did you mean `all`?";
    if (name.includes(",")) return "list each privilege as an item of its own";
    const otherLevel = level === "index" ? "cluster" : "index";
    if (this.#actions[otherLevel].has(name)) return `it is one of the ${otherLevel} privileges`;
    const known = Object.entries(TABLES).find(([, tables]) => Object.hasOwn(tables[level].privileges, name));
    if (known) return `${this.#tables.builtIn.release} does not have it, but release ${known[0]} does`;
    const expected = `expected a privilege's name, or an action that starts with ${listOf(this.#prefixes(level))}`;
    return didYouMean(name, this.#actions[level].keys()) ?? expected;
  }
}
