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
        const mayOthersAnswer = error instanceof InputError && !(error instanceof LoginError);
        if (!mayOthersAnswer || tries === nodes.length) throw forServer(error);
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

/** The server logs only a message, so the advice goes into it. A refused login stops its start. */
function forServer(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const message = error.help === undefined ? error.message : `${error.message}; ${error.help}`;
  return error instanceof LoginError ? new SettingsError(message) : new Error(message);
}
