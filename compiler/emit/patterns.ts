// Writes patterns that are tested one at a time: as a small automaton where that is possible, else as a tree.

import * as layout from "../../assembly/layout.js";
import { buildScanners } from "../automata/scanners.js";
import { Numbering } from "../collections.js";
import { ANY_STRING, childrenOf, contains, NOTHING, type Syntax, union } from "../patterns/syntax.js";
import { TreeIds } from "../patterns/tree-ids.js";
import { rowLength, writeDfa } from "./dfa.js";
import type { Writer } from "./writer.js";

/** Every role may have such a pattern, so its automaton must stay small. A larger one is written as a slower tree. */
const MAX_TEST_CHARACTERS = 400;
const MAX_TEST_CELLS = 8192;

const OPS_OF_LISTS = { sequence: layout.OP_SEQUENCE, union: layout.OP_UNION, intersection: layout.OP_INTERSECTION };

export class Patterns {
  readonly treeIds = new TreeIds();
  readonly variables = new Numbering<layout.TemplateNode>();
  readonly #writer: Writer;
  readonly #trees = new Map<number, number>();
  readonly #tests = new Map<number, number>();

  constructor(writer: Writer) {
    this.#writer = writer;
    // These get the ids `NO_STRING` and `EVERY_STRING`.
    this.tree(NOTHING);
    this.tree(ANY_STRING);
  }

  /** A form that NFA simulation can run and that `has_privileges` can read. */
  tree(syntax: Syntax): number {
    return this.#once(this.#trees, syntax, () => this.#writeTree(syntax));
  }

  /** Writes the fastest test for any of these patterns. A pattern whose variable is missing matches nothing. */
  test(alternatives: readonly Syntax[]): number {
    const syntax = union(alternatives);
    if (!contains(syntax, "variable")) return this.#once(this.#tests, syntax, () => this.#writeTest(syntax));
    return this.#anyOf(
      alternatives.map((alternative) => {
        // A variable that is part of every match needs no guard, because the match fails without it.
        const parts = alternative.kind === "sequence" ? alternative.parts : [alternative];
        const guards = this.#guards(parts.filter(({ kind }) => kind !== "variable"));
        const tree = this.tree(alternative);
        return guards.length === 0 ? tree : this.#node(layout.OP_SEQUENCE, [...guards, tree]);
      }),
    );
  }

  /** The same for an exclusion, where a missing variable makes the pattern match everything. */
  exclusionTest(alternatives: readonly Syntax[]): number {
    const guards = this.#guards(alternatives);
    if (guards.length === 0) return this.test(alternatives);
    const someMissing = this.#node(layout.OP_LOOK_AHEAD, [this.#node(layout.OP_SEQUENCE, guards)], 1);
    return this.#anyOf([
      this.#node(layout.OP_SEQUENCE, [someMissing, layout.EVERY_STRING]),
      this.tree(union(alternatives)),
    ]);
  }

  ofDfa(dfa: number): number {
    return this.#node(layout.OP_DFA, [], dfa);
  }

  #once(written: Map<number, number>, syntax: Syntax, write: () => number): number {
    const treeId = this.treeIds.of(syntax);
    const id = written.get(treeId) ?? write();
    written.set(treeId, id);
    return id;
  }

  #writeTest(syntax: Syntax): number {
    const isTrivial = syntax === ANY_STRING || syntax === NOTHING || syntax.kind === "literal";
    if (isTrivial || characterCount(syntax) > MAX_TEST_CHARACTERS) return this.tree(syntax);
    const dfa = buildScanners([syntax]).scanners.at(0)?.dfa;
    if (!dfa || dfa.stateCount * rowLength(dfa) > MAX_TEST_CELLS) return this.tree(syntax);
    return this.ofDfa(writeDfa(this.#writer, dfa).id);
  }

  #writeTree(syntax: Syntax): number {
    if (syntax === ANY_STRING) return this.#node(layout.OP_ANY_STRING, []);
    const children = childrenOf(syntax).map((child) => this.tree(child));
    switch (syntax.kind) {
      case "literal":
        return this.#writer.add(layout.PATTERNS, {
          [layout.PATTERN_OP]: layout.OP_LITERAL,
          [layout.PATTERN_DATA]: this.#writer.text(syntax.text),
        });
      case "set":
        return this.#node(layout.OP_SET, syntax.ranges);
      case "complement":
        return this.#node(layout.OP_COMPLEMENT, children);
      case "repeat":
        return this.#node(layout.OP_REPEAT, children, syntax.min, Math.min(syntax.max, layout.UNBOUNDED));
      case "look": {
        const op = syntax.side === "ahead" ? layout.OP_LOOK_AHEAD : layout.OP_LOOK_BEHIND;
        return this.#node(op, children, Number(syntax.negated));
      }
      case "variable":
        return this.#node(layout.OP_VARIABLE, [], this.#variableId(syntax.value));
      default:
        return this.#node(OPS_OF_LISTS[syntax.kind], children);
    }
  }

  /** A pattern for each variable in the trees, which matches the empty string if the user has it. */
  #guards(trees: readonly Syntax[]): number[] {
    return trees.flatMap((tree) =>
      tree.kind === "variable"
        ? [this.#node(layout.OP_HAS_VARIABLE, [], this.#variableId(tree.value))]
        : this.#guards(childrenOf(tree)),
    );
  }

  #variableId(value: layout.TemplateNode): number {
    return this.variables.of(JSON.stringify(value), () => value);
  }

  #anyOf(patterns: readonly number[]): number {
    return patterns.length === 1 ? patterns[0] : this.#node(layout.OP_UNION, patterns);
  }

  #node(op: number, data: readonly number[], first = 0, second = 0): number {
    return this.#writer.add(layout.PATTERNS, {
      [layout.PATTERN_OP]: op,
      [layout.PATTERN_DATA]: this.#writer.list(data),
      [layout.PATTERN_FIRST]: first,
      [layout.PATTERN_SECOND]: second,
    });
  }
}

function characterCount(syntax: Syntax): number {
  if (syntax.kind === "literal") return syntax.text.length;
  return childrenOf(syntax).reduce((sum, child) => sum + characterCount(child), 1);
}
