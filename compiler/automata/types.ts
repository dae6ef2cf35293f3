// The form of a deterministic automaton whose states carry labels.

import type { Edges } from "./edges.js";

export interface State {
  readonly edges: Edges<number>;
  /** The patterns that match, whatever follows, once this state is entered. */
  readonly passing: readonly number[];
  /** The patterns that match if the text ends here. */
  readonly final: readonly number[];
}

export interface Dfa {
  readonly start: number;
  /** State 0 is dead: it has no labels and leads only to itself. */
  readonly states: readonly State[];
}
