// Searches, counts, and the other requests that have a query.

import type { JsonObject } from "../../bindings/index.js";
import { own } from "../../bindings/internal.js";
import { malformed } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { parseExactObject, writeExact } from "../request/exact-json.js";
import { objectAt, stringAt } from "../request/json.js";
import { isRestricted, restrictSearch } from "../restrictions/restrict-search.js";
import { unfilteredParameter, withParameters } from "../restrictions/search-parameters.js";
import { isElasticsearch, SEARCH, scopeOf } from "./checks.js";
import type { Grant, Operation } from "./operation.js";
import { checkSearchBody } from "./search-body.js";

export function search(call: Call): Operation {
  const body = parseExactObject(call.body);
  if (body.pit !== undefined) return searchPointInTime(call, body);
  const defeatsFilter = checkSearchBody(body) ?? unfilteredParameter(call.parameters);
  return {
    checks: [],
    scope: { ...scopeOf(call), search: { defeatsFilter }, isConditional: listsIndices(call, body) },
    write: (grant) => (isRestricted(grant) ? writeExact(restrictedBody(call, body, grant)) : call.body),
    issues: call.parameters.has("scroll") ? { kind: "scroll", key: "_scroll_id" } : undefined,
  };
}

/** Has a query, but answers with something other than documents. */
export function queryIndices(call: Call): Operation {
  const body = parseExactObject(call.body);
  checkSearchBody(body);
  return {
    checks: [],
    scope: scopeOf(call),
    write(grant) {
      if (!isRestricted(grant)) return call.body;
      // The server tests `index_filter` against hidden values too. Without it, the answer only covers more indices.
      return body.fields === undefined ? "" : writeExact({ fields: body.fields });
    },
  };
}

/** The text of a search without parameters of its own. `body` is what `parseExactObject` made of `text`. */
export function restrictedText(text: string, body: JsonObject, grant: Grant): string {
  return isRestricted(grant) ? writeExact(restrictSearch(body, grant)) : text;
}

function searchPointInTime(call: Call, { pit: written, ...body }: JsonObject): Operation {
  const defeatsFilter = checkSearchBody(body) ?? unfilteredParameter(call.parameters);
  if (call.parts.index !== undefined || call.route.api !== "search" || call.parameters.has("scroll")) {
    malformed("a point in time can be used only with [/_search], and without [scroll]");
  }
  const pit = objectAt(written, "[pit]");
  return {
    checks: [],
    uses: {
      kind: "point in time",
      ids: [stringAt(pit.id, "[pit.id]")],
      scope: (expression) => ({ question: { action: SEARCH, expression }, search: { defeatsFilter } }),
    },
    issues: { kind: "point in time", key: "pit_id" },
    write(grant) {
      const allowed = isRestricted(grant) ? restrictedBody(call, body, grant) : body;
      return writeExact({ ...allowed, pit: { ...pit, id: grant.ids?.[0] ?? null } });
    },
  };
}

function restrictedBody(call: Call, body: JsonObject, grant: Grant): JsonObject {
  return restrictSearch(withParameters(body, call.parameters), grant);
}

/** Dashboards find their indices by an aggregation of this name, which the other servers narrow instead of refusing. */
function listsIndices(call: Call, body: JsonObject): boolean {
  return !isElasticsearch(call) && own(body.aggs ?? body.aggregations, "indices") !== undefined;
}
