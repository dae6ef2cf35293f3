// Says when a server makes a check that it does not always make. Each text completes "also needed if".

import type { Check } from "../operations/operation.js";
import type { Route } from "../routes/route.js";

/** The first whose patterns fit the API and the action is taken. */
const CONDITIONS: readonly [api: RegExp, action: RegExp, condition: string][] = [
  [/./, /\/mapping\//, "a document has a field that the mappings lack"],
  [/^indices\.rollover$/, /\/stats$/, "the rollover reads the size of the index"],
  [/^indices\.rollover$/, /./, "the index is rolled over"],
  [/^update$/, /\/delete$/, "the script deletes the document"],
  [/^update$/, /op_type\/create$/, "the document does not exist yet"],
  [/^update$/, /./, "the update changes the document"],
  [/^update_by_query$/, /\/delete$/, "the script deletes a document"],
  [/_by_query$|^reindex$/, /./, "the query matches a document"],
  [/./, /\/aliases$/, "the alias exists already"],
  [/./, /admin\/delete$/, "the server counts removing an index as deleting it"],
  [/^cat\./, /./, "the listing is to show the indices' statistics"],
  [/./, /\[(s|index)\]$/, "the work on each shard is to succeed"],
  [/./, /\/search$/, "every index is to be searched, since the server narrows this search instead of refusing it"],
];

export function conditionOf({ question, isForNewIndex }: Check, { api }: Route): string {
  if (isForNewIndex) return "the index does not exist yet";
  const found = CONDITIONS.find(([apis, actions]) => apis.test(api) && actions.test(question.action));
  return found?.[2] ?? "the data calls for it";
}
