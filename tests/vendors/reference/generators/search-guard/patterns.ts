// Wildcards and Java regexes made from a word, so that they match it or nearly do.

import type { Random } from "../random.js";

const escapeRegex = (text: string): string => text.replace(/[.*+?^$()[\]{}|\\]/g, "\\$&");

export function pattern(random: Random, words: readonly string[]): string {
  const word = random.pick(words);
  return random.weighted(
    [4, () => word],
    [5, () => wildcard(random, word)],
    [3, () => `/${regex(random, words)}/`],
    [1, () => "*"],
  );
}

export function patterns(random: Random, words: readonly string[], most: number): string[] {
  return random.many(random.chance(0.05) ? 0 : 1, most, () => pattern(random, words));
}

/** No `*` comes directly before a `?`, which Search Guard reads in a way of its own. */
function wildcard(random: Random, word: string): string {
  const letters = [...word];
  const from = random.below(letters.length + 1);
  const to = random.between(from, letters.length);
  const [head, middle, tail] = [[0, from], [from, to], [to]].map((ends) => letters.slice(...ends).join(""));
  return random.pick([
    `${head}*`,
    `${head}*`,
    `*${tail}`,
    `*${middle}*`,
    `${head}*${tail}`,
    `${head}${"?".repeat(middle.length)}${tail}`,
    `${head}?*`,
  ]);
}

function regex(random: Random, words: readonly string[]): string {
  const part = (): string => loosened(random, random.pick(words));
  return random.weighted(
    [6, part],
    [2, () => `${part()}|${part()}`],
    [1, () => `^(?:${part()})$`],
    [2, () => `(?!${part()})${random.pick([".*", "(\\S|\\s)*", "\\S+"])}`],
    [1, () => `(?!${part()}$)(?=${part()}).*`],
    [1, () => `${random.pick(["(?i)", "(?iu)", "(?s)"])}${loosened(random, random.pick(words).toUpperCase())}`],
    [1, () => `\\Q${random.pick(words)}\\E${random.pick(["", ".*"])}`],
  );
}

/** A regex that matches the word's start, and perhaps more or less after it. */
function loosened(random: Random, word: string): string {
  const letters = [...word];
  const kept = letters.slice(0, random.chance(0.5) ? letters.length : random.between(1, letters.length));
  const atoms = kept.map((letter) => (random.chance(0.8) ? escapeRegex(letter) : atomLike(random, letter)));
  const endings = kept.length < letters.length ? [".*", ".+", ".*?", "[^.]*", ".{1,6}", "\\S*"] : ["", "", "()", ".?"];
  return atoms.join("") + random.pick(endings);
}

function atomLike(random: Random, letter: string): string {
  const plain = escapeRegex(letter);
  const classes = [".", "[a-z]", "[^-]", "\\w", "\\S", "\\d", "\\p{Alpha}", "\\p{L}", "[a-z&&[^aeiou]]"];
  return random.pick([...classes, `${plain}?`, `${plain}+`, `${plain}{1,2}`, `(${plain}|x)`, `(?i:${plain})`]);
}
