// Numbers the distinct sets of actions. At run time, an action is matched against all of them at once.

import * as layout from "../../assembly/layout.js";
import { Numbering, sortedOnce } from "../collections.js";
import type { Switches } from "../model.js";
import { literal, NOTHING, type Syntax, union } from "../patterns/syntax.js";
import type { Matchers } from "./matchers.js";
import type { Patterns } from "./patterns.js";
import type { Writer } from "./writer.js";

export class ActionSets {
  readonly #sets = new Numbering<Syntax>();
  readonly #patterns: Patterns;

  constructor(patterns: Patterns, switches: Switches) {
    this.#patterns = patterns;
    const fixed: Record<number, Syntax> = {
      [layout.NO_ACTIONS]: NOTHING,
      [layout.CLUSTER_ACTIONS]: switches.clusterActions,
      [layout.OPEN_ACTIONS]: switches.openActions,
      [layout.COMPOSITE_ACTIONS]: switches.compositeActions,
      [layout.PROTECTED_ACTIONS]: switches.protectedActions,
      [layout.SINGLE_FILTER_ACTIONS]: switches.singleFilterActions,
      [layout.NARROWED_ACTIONS]: switches.narrowedActions,
      [layout.RENAMED_ACTIONS]: union(Object.keys(switches.checkedAs).map(literal)),
    };
    for (let id = 0; id < layout.FIXED_ACTION_SET_COUNT; id++) this.#sets.of(id, () => fixed[id]);
  }

  /** The set of all these actions. */
  of(parts: readonly (Syntax | undefined)[]): number {
    const present = parts.filter((part) => part !== undefined).filter((part) => part !== NOTHING);
    if (present.length === 0) return layout.NO_ACTIONS;
    const key = sortedOnce(present.map((part) => this.#patterns.treeIds.of(part))).join();
    return this.#sets.of(key, () => union(present));
  }

  /** Returns the matcher from an action to its sets. */
  write(writer: Writer, matchers: Matchers, withPatterns: boolean): number {
    for (const syntax of this.#sets.items) {
      const pattern = withPatterns ? this.#patterns.tree(syntax) : layout.NO_STRING;
      writer.add(layout.ACTION_SETS, { [layout.ACTION_SET_PATTERN]: pattern });
    }
    return matchers.write(this.#sets.items.map((syntax, id) => ({ syntax, hits: [id] })));
  }
}
