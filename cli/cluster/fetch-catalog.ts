// Fetches the indices, aliases and data streams.

import { isObject, own, readCatalog } from "../../bindings/internal.js";
import { InputError } from "../exit.js";
import { bodyOf, lacksRoute } from "./answers.js";
import type { Answer, Connection } from "./connection.js";
import { ELASTICSEARCH, type Product } from "./products.js";

const EVERYTHING = "/_resolve/index/*?expand_wildcards=all";
const NOT_HIDDEN = "/_resolve/index/*?expand_wildcards=open,closed";
const HAS_PRIVILEGES = "/_security/user/_has_privileges";
const OF_OLD_RELEASES = "/_alias";
/** Either is enough. The server appends `*` to an action that it is asked about, and the privilege does not cover that. */
const CATALOG_PRIVILEGES = ["view_index_metadata", "indices:admin/resolve/index"];

/** As the text of `catalog.json`. */
export async function fetchCatalog(connection: Connection, product: Product): Promise<string> {
  if (product === ELASTICSEARCH) demandWholeCatalog(await askWhetherWhole(connection));
  return `${JSON.stringify(await fetchCatalogBody(connection, product.needsForCatalog), null, 2)}\n`;
}

/** `needs` says what the user lacks if the cluster refuses. */
export async function fetchCatalogBody(connection: Connection, needs: string): Promise<Record<string, unknown>> {
  const fetchBody = async (path: string): Promise<Record<string, unknown>> =>
    bodyOf(await connection.ask(path), path, needs);

  const answer = await connection.ask(EVERYTHING);
  const catalog = lacksRoute(answer) ? await fetchBody(OF_OLD_RELEASES) : bodyOf(answer, EVERYTHING, needs);
  readCatalog(catalog);
  if (!lacksRoute(answer)) markHidden(catalog, await fetchBody(NOT_HIDDEN));
  return catalog;
}

/** The cluster says which indices are hidden from wildcards, but not which aliases and data streams. */
function markHidden(catalog: Record<string, unknown>, notHidden: Record<string, unknown>): void {
  const shown = readCatalog(notHidden).entries;
  for (const entry of [catalog.aliases, catalog.data_streams].flat()) {
    if (isObject(entry) && !shown.has(String(entry.name))) entry.attributes = ["hidden"];
  }
}

/** Elasticsearch would silently leave out the indices that the user may not see. */
export function askWhetherWhole(connection: Connection): Promise<Answer> {
  return connection.ask(HAS_PRIVILEGES, { index: [{ names: ["*"], privileges: CATALOG_PRIVILEGES }] });
}

export function demandWholeCatalog(answer: Answer): void {
  const { index } = bodyOf(answer, HAS_PRIVILEGES, ELASTICSEARCH.needsForCatalog);
  if (!CATALOG_PRIVILEGES.some((privilege) => own(own(index, "*"), privilege) === true)) {
    throw new InputError("this user cannot see every index", `the user needs ${ELASTICSEARCH.needsForCatalog}`);
  }
}
