// What the generated pages share.

export const NOTICE = "<!-- Generated from the source by `npx vitest run tests/docs/generated --update`. -->";

/** A word with a character that Markdown would act on, such as a flag, a wildcard or a placeholder. */
const LITERAL = /\{\{ \w+ \}\}|'[A-Z]+ [^']+'|(?<=^|[\s(])[^\s,;]*(?:--\w|[*_<$@\\[])(?:[^\s;]*[^\s,;.])?/g;

/** Turns a phrase of `--help` into a sentence of Markdown. */
export function sentence(phrase) {
  const marked = phrase.replace(LITERAL, (word) => `\`${word.replace(/^'(.*)'$/, "$1")}\``);
  return `${marked[0].toUpperCase()}${marked.slice(1)}.`;
}
