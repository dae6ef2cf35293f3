// The limits that all three parsers enforce, so that code which walks a tree can safely recurse.

import { LimitError, PatternError, quoted } from "./error.js";
import { childrenOf, type Syntax } from "./syntax.js";

const MAX_PATTERN_LENGTH = 10_000;
const MAX_REPEAT_COUNT = 1000;
const MAX_GROUP_DEPTH = 100;
const MAX_TREE_DEPTH = 200;
const MAX_TREE_NODES = 100_000;

export function checkText(text: string): void {
  if (text.length > MAX_PATTERN_LENGTH) {
    throw new LimitError(`the pattern ${quoted(text)} is longer than the limit of ${MAX_PATTERN_LENGTH} characters`);
  }
  if (/\p{Surrogate}/u.test(text)) {
    throw new PatternError("invalid-pattern", `the pattern ${quoted(text)} contains half of a surrogate pair`);
  }
}

export function checkRepeatCount(count: number, text: string): void {
  if (count <= MAX_REPEAT_COUNT) return;
  const message = `the pattern ${quoted(text)} repeats something more than the limit of ${MAX_REPEAT_COUNT} times`;
  throw new LimitError(message, "use `*` or `+` instead of a count");
}

export function checkGroupDepth(depth: number, text: string): void {
  if (depth <= MAX_GROUP_DEPTH) return;
  throw new LimitError(`the pattern ${quoted(text)} nests groups deeper than the limit of ${MAX_GROUP_DEPTH}`);
}

/** Checks the tree's size and depth, and returns it. A shared part is counted once for each use. */
export function checkTree(tree: Syntax, text: string): Syntax {
  let nodes = 0;
  const visit = (syntax: Syntax, depth: number): void => {
    if (depth > MAX_TREE_DEPTH) {
      throw new LimitError(`the pattern ${quoted(text)} nests operators deeper than the limit of ${MAX_TREE_DEPTH}`);
    }
    if (++nodes > MAX_TREE_NODES) {
      throw new LimitError(`the pattern ${quoted(text)} has more than the limit of ${MAX_TREE_NODES} parts`);
    }
    for (const child of childrenOf(syntax)) visit(child, depth + 1);
  };
  visit(tree, 1);
  return tree;
}
