// Picks one text for each way in which a text can match some patterns and miss the others. Whatever depends only on
// those patterns is known for every text once it is known for the samples. All of it throws `LimitError`.

import {
  ANY_CHARACTER,
  ANY_STRING,
  intersection,
  LimitError,
  matches,
  NOTHING,
  type Region,
  regionsOf,
  type Syntax,
  sequence,
  sortedOnce,
  type TreeIds,
} from "../../../compiler/internal.js";
import { KNOWN_ACTIONS, knownActionsIn } from "../../actions/known.js";
import { hasStrayLineBreak, ONE_LINE } from "../../mapping-rules/line-breaks.js";
import { distinctBy } from "../model/sides.js";

const ANY_TEXT = sequence([ANY_CHARACTER, ANY_STRING]);
const ACTION_NAME = intersection([ANY_TEXT, ONE_LINE]);

/** A witness reads best with one of these. */
const FAMILIAR_ACTIONS = [
  "indices:data/read/search",
  "indices:data/write/index",
  "indices:admin/delete",
  "cluster:monitor/health",
];

/** Samples of the texts that match both `within` and `valid`. */
export function sampleTexts(within: Syntax, patterns: readonly Syntax[], valid = ANY_TEXT): string[] {
  if (within.kind === "literal") return matches(valid, within.text) ? [within.text] : [];
  const cutting = [...new Set(patterns.filter((pattern) => pattern !== NOTHING && pattern !== ANY_STRING))];

  /** `logs-x` looks more like a name than `logs-` does, and `x-eu` is one where `-eu` is not. */
  function readable({ text }: Region): string {
    const longer = text.replace(/^(?=[-_]|$)/, "x").replace(/(?<=[-_.:/])$/, "x");
    const isAlike = (tree: Syntax): boolean => matches(tree, longer) === matches(tree, text);
    return longer !== text && matches(valid, longer) && isAlike(within) && cutting.every(isAlike) ? longer : text;
  }

  // Adding `valid` to the automaton multiplies its states, so it is added only when a sample is invalid.
  const counts = (text: string): boolean => matches(valid, text) && !hasStrayLineBreak(text, within);
  const samples = Array.from(regionsOf(within, cutting), readable);
  if (samples.every(counts)) return samples;
  return [...regionsOf(within, [valid, ONE_LINE, ...cutting])].filter(({ text }) => counts(text)).map(readable);
}

/** Roles draw on few privileges, so the actions are partitioned once, by all of them. Each role then merges the parts that it cannot tell apart. */
export class ActionSamples {
  readonly #treeIds: TreeIds;
  readonly #trees = new Map<number, Syntax>();
  readonly #known = new Map<string, readonly string[]>();
  /** Their `matched` are tree ids. Undefined if there are too many. */
  readonly #finest: readonly Region[] | undefined;

  /** `trees` are all that will be asked about. */
  constructor(trees: readonly Syntax[], treeIds: TreeIds) {
    this.#treeIds = treeIds;
    for (const tree of trees) this.#trees.set(treeIds.of(tree), tree);
    try {
      this.#finest = this.#regionsOf([...this.#trees.keys()]);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }

  /** Real actions where there are any, and those first. */
  of(trees: readonly Syntax[]): readonly string[] {
    const ids = sortedOnce(trees.map((tree) => this.#treeIds.of(tree)));
    let samples = this.#known.get(ids.join());
    if (samples === undefined) {
      const wanted = new Set(ids);
      const viewOf = ({ matched }: Region): string => matched.filter((id) => wanted.has(id)).join();
      samples = distinctBy(this.#finest ?? this.#regionsOf(ids), viewOf).map(({ text }) => text);
      this.#known.set(ids.join(), samples);
    }
    return samples;
  }

  #regionsOf(ids: readonly number[]): Region[] {
    const trees = ids.map((id) => this.#trees.get(id) ?? NOTHING);
    const madeUp = [...regionsOf(ACTION_NAME, trees)].map(({ text, matched }) => ({
      text,
      matched: matched.map((at) => ids[at]),
    }));
    const real = new Map([...FAMILIAR_ACTIONS, ...KNOWN_ACTIONS].map((action): [string, number[]] => [action, []]));
    for (const [at, tree] of trees.entries())
      for (const action of knownActionsIn(tree)) real.get(action)?.push(ids[at]);
    const regions = [...Array.from(real, ([text, matched]) => ({ text, matched })), ...madeUp];
    return distinctBy(regions, ({ matched }) => matched.join());
  }
}
