// Field lists whose exclusions do something other than they appear to.

import type { FieldRule } from "../../../compiler/internal.js";
import { quoteList } from "../../words.js";
import type { Found, Lint } from "../lint.js";

export const fieldLists: Lint = ({ dialect }, found) => ({
  role({ indices }) {
    for (const { fields } of indices) {
      if (!fields) continue;
      checkNegations(fields, dialect === "elasticsearch", found);
      checkMixedList(fields, found);
    }
  },
});

function checkNegations({ written }: FieldRule, isElasticsearch: boolean, found: Found): void {
  const negation = isElasticsearch ? /^[-~!]./ : /^-./;
  for (const { text, place } of written.filter((pattern) => negation.test(pattern.text))) {
    const [sign, name] = [text[0], text.slice(1)];
    const message = `\`${text}\` does not exclude a field: in this list, \`${sign}\` is an ordinary character`;
    const fix = isElasticsearch ? `list \`${name}\` under \`except\`` : `write \`~${name}\``;
    found(place, "negated-pattern", message, fix);
  }
}

/** In Search Guard and OpenSearch, one exclusion makes the whole list a list of exclusions. */
function checkMixedList({ shown, hidden, written, place }: FieldRule, found: Found): void {
  if (!shown || !hidden) return;
  const texts = written.map(({ text }) => text);
  const excluded = texts.filter((text) => /^[~!]/.test(text));
  const included = texts.filter((text) => !excluded.includes(text));
  // `["*", "~secret"]` does what it appears to do.
  if (included.includes("*")) return;
  const message = `${quoteList(excluded)} makes every other field readable, not only ${quoteList(included)}`;
  found(place, "mixed-field-list", message, "list either the fields to show or the fields to hide");
}
