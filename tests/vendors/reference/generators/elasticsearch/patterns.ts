// Wildcards and Lucene regexps made from a word, so that they match it or nearly do.

import type { Random } from "../random.js";

const escapeRegexp = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "\\$&");
const escapeWildcard = (text: string): string => text.replace(/[\\*?/]/g, "\\$&");

export function pattern(random: Random, words: readonly string[]): string {
  const word = random.pick(words);
  return random.weighted(
    [4, () => (word.startsWith("/") ? `\\${word}` : word)],
    [5, () => wildcard(random, word)],
    [3, () => `/${regexp(random, words)}/`],
    [1, () => "*"],
  );
}

/** A slash is always escaped, no backslash comes before a star, and there is no `**`: a list changes what those mean. */
function wildcard(random: Random, word: string): string {
  const letters = [...word.replace(/[\\*]/g, "?")].map((letter) => (letter === "?" ? letter : escapeWildcard(letter)));
  const from = random.below(letters.length + 1);
  const to = random.between(from, letters.length);
  const [head, middle, tail] = [letters.slice(0, from), letters.slice(from, to), letters.slice(to)].map((part) =>
    part.join(""),
  );
  return random.pick([
    `${head}*`,
    `*${tail}`,
    `*${middle || "?"}*`,
    `${head}*${tail}`,
    `${head}${"?".repeat(to - from)}${tail}`,
    `${head}?*`,
  ]);
}

function regexp(random: Random, words: readonly string[], depth = 0): string {
  const inner = (): string => regexp(random, words, depth + 1);
  const compound = depth < 2 ? 1 : 0;
  return random.weighted(
    [6, () => loosened(random, random.pick(words))],
    [compound, () => `${inner()}|${inner()}`],
    [compound, () => `(${inner()})&(${inner()})`],
    [compound, () => `~(${inner()})`],
    [compound, () => `@&~(${inner()})`],
  );
}

/** A regexp that matches the word's start, and perhaps more or less after it. */
function loosened(random: Random, word: string): string {
  const letters = [...word];
  const kept = letters.slice(0, random.chance(0.5) ? letters.length : random.between(1, letters.length));
  const atoms = kept.map((letter) => {
    const plain = escapeRegexp(letter);
    if (random.chance(0.8)) return plain;
    const forDigit = /\d/.test(letter) ? ["\\d", "<0-9>", "<1-30>", "<01-12>"] : [];
    return random.pick([
      ".",
      "[a-z]",
      "[^-]",
      "\\w",
      "\\S",
      `${plain}?`,
      `${plain}+`,
      `${plain}{1,2}`,
      `(${plain}|x)`,
      `[${plain}A]`,
      ...forDigit,
    ]);
  });
  const ending =
    kept.length < letters.length
      ? random.pick([".*", "@", ".+", "[^.]*", ".{1,6}"])
      : random.pick(["", "", "()", "#?", ".?"]);
  return atoms.join("") + ending || "()";
}
