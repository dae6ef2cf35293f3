// Fetches the catalog and the mappings for `serve`, from the first node that answers.

import { type ClusterSource, SettingsError } from "../../server/internal.js";
import { bodyOf } from "../cluster/answers.js";
import { type Connection, LoginError } from "../cluster/connection.js";
import { askWhetherWhole, demandWholeCatalog, fetchCatalogBody } from "../cluster/fetch-catalog.js";
import { InputError } from "../exit.js";

const MAPPINGS = "/_mapping?expand_wildcards=all";
const NEEDS = "to read the names and mappings of all indices";

export function clusterSource(connections: readonly Connection[]): ClusterSource {
  // A node that is down would cost a timeout at each refresh, so the one that answered last is asked first.
  const nodes = [...connections];
  let isKnownToBeWhole = false;

  async function fromAnyNode(fetch: (connection: Connection) => Promise<unknown>): Promise<unknown> {
    for (let tries = 1; ; tries++) {
      try {
        return await fetch(nodes[0]);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const message = error.help === undefined ? error.message : `${error.message}; ${error.help}`;
        if (error instanceof LoginError) throw new SettingsError(message);
        if (tries === nodes.length) throw new Error(message);
        nodes.push(...nodes.splice(0, 1));
      }
    }
  }

  async function fetchCatalog(connection: Connection): Promise<unknown> {
    const catalog = await fetchCatalogBody(connection, NEEDS);
    if (isKnownToBeWhole) return catalog;
    // Only an Elasticsearch with its own security has this API, and only it leaves indices out.
    const answer = await askWhetherWhole(connection);
    if (answer.text.includes("has_all_requested")) demandWholeCatalog(answer);
    isKnownToBeWhole = true;
    return catalog;
  }

  return {
    catalog: () => fromAnyNode(fetchCatalog),
    mappings: () => fromAnyNode(async (connection) => bodyOf(await connection.ask(MAPPINGS), MAPPINGS, NEEDS)),
  };
}
