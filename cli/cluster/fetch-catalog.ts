// Fetches the indices, aliases and data streams.

import { isObject, readCatalog } from "../../bindings/internal.js";
import { InputError } from "../exit.js";
import { bodyOf, lacksRoute } from "./answers.js";
import type { Connection } from "./connection.js";
import { ELASTICSEARCH, type Product } from "./products.js";

const EVERYTHING = "/_resolve/index/*?expand_wildcards=all";
const NOT_HIDDEN = "/_resolve/index/*?expand_wildcards=open,closed";
const OF_OLD_RELEASES = "/_alias";

export async function fetchCatalog(connection: Connection, product: Product): Promise<string> {
  if (product === ELASTICSEARCH) await demandWholeCatalog(connection);
  const fetchBody = async (path: string): Promise<Record<string, unknown>> =>
    bodyOf(await connection.ask(path), path, product.needsForCatalog);

  const answer = await connection.ask(EVERYTHING);
  const catalog = lacksRoute(answer)
    ? await fetchBody(OF_OLD_RELEASES)
    : bodyOf(answer, EVERYTHING, product.needsForCatalog);
  readCatalog(catalog);
  if (!lacksRoute(answer)) markHidden(catalog, await fetchBody(NOT_HIDDEN));
  return `${JSON.stringify(catalog, null, 2)}\n`;
}

/** The cluster says which indices are hidden from wildcards, but not which aliases and data streams. */
function markHidden(catalog: Record<string, unknown>, notHidden: Record<string, unknown>): void {
  const shown = readCatalog(notHidden).entries;
  for (const entry of [catalog.aliases, catalog.data_streams].flat()) {
    if (isObject(entry) && !shown.has(String(entry.name))) entry.attributes = ["hidden"];
  }
}

/** Elasticsearch would leave out, without a word, the indices that the user may not see. */
async function demandWholeCatalog(connection: Connection): Promise<void> {
  const path = "/_security/user/_has_privileges";
  const answer = await connection.ask(path, { index: [{ names: ["*"], privileges: ["indices:admin/resolve/index"] }] });
  const { has_all_requested } = bodyOf(answer, path, ELASTICSEARCH.needsForCatalog);
  if (has_all_requested !== true) {
    throw new InputError("this user cannot see every index", `the user needs ${ELASTICSEARCH.needsForCatalog}`);
  }
}
