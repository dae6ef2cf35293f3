// Says that a name is an alias, a data stream or an index behind one, where that bears on the answer.

import { type CatalogEntry, concreteIndices } from "../../../bindings/internal.js";
import { quoteList } from "../../words.js";
import type { Context } from "../context.js";
import type { Note } from "../types.js";

/** `isGranted` tells whether the user may run the action on another name. */
export function catalogFacts(context: Context, name: string, isGranted: (name: string) => boolean): Note[] {
  const entry = context.catalog?.related.get(name);
  if (!entry) return [];
  const isByName = context.model.switches.aliases === "by-name";
  if (entry.kind === "index") return factsOfIndex(entry, isByName, isGranted);

  const members = quoteList(concreteIndices(entry).map((member) => member.name)) || "no index";
  const what = entry.kind === "alias" ? `an alias for ${members}` : `a data stream, backed by ${members}`;
  const rule = isByName
    ? "the server checks its own name, so grants on those indices do not count"
    : "the server checks each of those indices";
  return [{ code: entry.kind === "alias" ? "alias" : "data-stream", message: `\`${name}\` is ${what}; ${rule}` }];
}

function factsOfIndex(
  { name, parents }: CatalogEntry,
  isByName: boolean,
  isGranted: (name: string) => boolean,
): Note[] {
  return parents.flatMap((parent): Note[] => {
    if (parent.kind === "data_stream") {
      const message = `\`${name}\` is a backing index of the data stream \`${parent.name}\`, so grants on that name count too`;
      return [{ code: "backing-index", message }];
    }
    if (!isGranted(parent.name)) return [];
    const behind = `\`${name}\` is behind the alias \`${parent.name}\``;
    if (!isByName) return [{ code: "alias", message: `${behind}, so grants on that name count too` }];
    const message = `${behind}, but a grant on an alias counts only for requests that name the alias`;
    return isGranted(name) ? [] : [{ code: "alias", message }];
  });
}
