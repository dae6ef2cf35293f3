// Answers for a wildcard as a whole, without a list of indices. The user's patterns divide the names that the wildcard
// matches into a few classes that the policy treats alike, so asking about one example of each covers them all.

import type { Access, Decision, User } from "../../bindings/index.js";
import { own, renderVariable, resolveDateMath } from "../../bindings/internal.js";
import {
  ANY_STRING,
  complement,
  intersection,
  invert,
  isEmpty,
  literal,
  matches,
  NOTHING,
  oneOf,
  parseLucenePattern,
  type Role,
  rangesOf,
  regionsOf,
  repeat,
  type Syntax,
  sequence,
  union,
} from "../../compiler/internal.js";
import { replaceVariables } from "../mapping-rules/rewrite.js";
import { badQuestion, type Decider } from "./context.js";

const MAX_EXAMPLES = 1000;

const FORBIDDEN = ["\0- ", "A-Z", ...'\\/*?"<>|,#:'];
export const INDEX_NAME = sequence([
  oneOf(invert(rangesOf(...FORBIDDEN, "-", "_", "+"))),
  repeat(oneOf(invert(rangesOf(...FORBIDDEN))), 0, Infinity),
]);

/** The names to ask about. */
export interface Targets {
  readonly names: readonly string[];
  /** The wildcard that each made-up name is an example of. */
  readonly patterns: ReadonlyMap<string, string>;
}

export function hasWildcard(expression: string): boolean {
  return expression.includes("*") || expression === "_all";
}

/**
 * The plain names of the expressions, and examples for their wildcards. A wildcard that does not start with a dot leaves
 * out restricted indices, and protected ones unless `reachesProtected`, provided that it matches anything else.
 */
export function targetsOf(decider: Decider, expressions: readonly string[], reachesProtected = false): Targets {
  const names = new Set<string>();
  const patterns = new Map<string, string>();
  for (const terms of expressions.map((expression) => termsOf(decider, expression))) {
    for (const [position, term] of terms.entries()) {
      if (term.startsWith("-") && position > 0) continue;
      if (!hasWildcard(term) && !isRegex(decider, term)) {
        names.add(term);
        continue;
      }
      const [, pattern = term, selector = ""] = /^(.*)(::\w+)$/.exec(term) ?? [];
      const language = languageOf(decider, pattern, terms.slice(position + 1));
      for (const example of examplesOf(decider, term, language, reachesProtected)) {
        const name = example + selector;
        if (!names.has(name)) patterns.set(name, term);
        names.add(name);
      }
    }
  }
  if (names.size === 0) badQuestion(`\`${expressions.join(",")}\` excludes every name that it matches`);
  return { names: [...names], patterns };
}

/** Elasticsearch takes a regular expression where it is asked about a privilege. */
function isRegex({ model }: Decider, text: string): boolean {
  return text.startsWith("/") && model?.vocabulary !== undefined;
}

function termsOf(decider: Decider, expression: string): string[] {
  if (isRegex(decider, expression)) return [expression];
  return expression.split(",").map((term) => resolveDateMath(term, Date.now()));
}

/** The index names that a pattern matches, without those that later terms exclude. */
function languageOf(decider: Decider, pattern: string, laterTerms: readonly string[]): Syntax {
  const parsed = isRegex(decider, pattern) ? parseLucenePattern(pattern) : wildcard(pattern === "_all" ? "*" : pattern);
  const names = intersection([parsed, INDEX_NAME]);
  // Skipping such a term, as `east:logs-*` in a request's body, would answer for less than was asked.
  if (isEmpty(names)) badQuestion(`\`${pattern}\` matches no valid name of a local index`);
  const excluded = laterTerms.filter((term) => term.startsWith("-")).map((term) => wildcard(term.slice(1)));
  return intersection([names, complement(union(excluded))]);
}

/** Only `*` is special in a request. */
export function wildcard(text: string): Syntax {
  return sequence(text.split(/(\*)/).map((piece) => (piece === "*" ? ANY_STRING : literal(piece))));
}

/** The names as the question wrote them: each example gives way to its wildcard. */
export function asWritten(names: readonly string[], { patterns }: Pick<Targets, "patterns">): string[] {
  return [...new Set(names.map((name) => patterns.get(name) ?? name))];
}

/** Lists restrictions under the wildcard itself where they are the same for all of its examples. */
export function accessAsWritten({ access }: Decision, { patterns }: Targets): Record<string, Access> | undefined {
  if (!access) return undefined;
  const textOf = (name: string): string | undefined => JSON.stringify(own(access, name));
  const entries = Object.entries(access).map(([name, each]): [string, Access] => {
    const pattern = patterns.get(name);
    const isUniform = [...patterns].every(([other, its]) => its !== pattern || textOf(other) === textOf(name));
    return [pattern !== undefined && isUniform ? pattern : name, each];
  });
  return Object.fromEntries(entries);
}

/** The pattern with the user's values in place of its variables. It matches nothing if one is missing. */
export function filledIn(syntax: Syntax, user: User, roles: readonly Role[]): Syntax {
  return replaceVariables(syntax, ({ value }) => {
    const roleNames = roles.map(({ name }) => name);
    const text = renderVariable(value, user, roleNames);
    return text === undefined ? NOTHING : literal(text);
  });
}

function examplesOf(decider: Decider, term: string, language: Syntax, reachesProtected: boolean): string[] {
  const { model, roles, user, syntax } = decider;
  if (!model) {
    const remedy = `pass the policy's files instead, or add \`${syntax("catalog", "FILE")}\``;
    return badQuestion(`compiled bytecode cannot answer for the wildcard \`${term}\` without a catalog: ${remedy}`);
  }
  const { restrictedNames, protectedNames } = model.switches;
  const leftOut = term.startsWith(".")
    ? NOTHING
    : union([restrictedNames, reachesProtected ? NOTHING : protectedNames]);
  const within = withoutIfPossible(language, leftOut);
  const entries = roles.flatMap(({ indices, indexExclusions }) => [...indices, ...indexExclusions]);
  const classes = [
    restrictedNames,
    protectedNames,
    ...entries.map(({ names }) => union(names.map((pattern) => filledIn(pattern.syntax, user, roles)))),
  ];

  const examples: string[] = [];
  for (const { text } of regionsOf(within, classes)) {
    if (examples.length === MAX_EXAMPLES) {
      badQuestion(`the roles divide \`${term}\` into more than ${MAX_EXAMPLES} kinds of name`, "limit");
    }
    // `logs-1` looks more like an index than `logs-`, the shortest match of `logs-*`.
    const longer = `${text}1`;
    const isAlike = (each: Syntax): boolean => matches(each, longer) === matches(each, text);
    examples.push(/[-_.]$/.test(text) && [within, ...classes].every(isAlike) ? longer : text);
  }
  return examples;
}

function withoutIfPossible(names: Syntax, leftOut: Syntax): Syntax {
  const others = intersection([names, complement(leftOut)]);
  return isEmpty(others) ? names : others;
}
