// In Search Guard and OpenSearch, one exclusion makes the whole field list a list of exclusions.

import { quoteList } from "../../words.js";
import type { Lint } from "../lint.js";

export const fieldLists: Lint = (_model, found) => ({
  role({ indices }) {
    for (const { fields } of indices) {
      if (!fields?.shown || !fields.hidden) continue;
      const texts = fields.written.map(({ text }) => text);
      const excluded = texts.filter((text) => /^[~!]/.test(text));
      const included = texts.filter((text) => !excluded.includes(text));
      // `["*", "~secret"]` does what it appears to do.
      if (included.includes("*")) continue;
      const message = `${quoteList(excluded)} makes every other field readable, not only ${quoteList(included)}`;
      found(fields.place, "mixed-field-list", message, "list either the fields to show or the fields to hide");
    }
  },
});
