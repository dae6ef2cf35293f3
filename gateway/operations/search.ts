// Searches and counts.

import type { JsonObject } from "../../bindings/index.js";
import { own } from "../../bindings/internal.js";
import { malformed } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { isBlank, objectAt, parseObject, stringAt, withMember } from "../request/json.js";
import { isElasticsearch, SEARCH, scopeOf } from "./checks.js";
import type { Operation, Scope } from "./operation.js";
import { checkSearchBody } from "./search-body.js";

/** `q` replaces the body's query, and with it the filter. */
const FILTER_DEFEATING_PARAMETERS = ["q", "explain", "suggest_field"];

export function search(call: Call): Operation {
  const { pit, ...body } = parseObject(call.body);
  const defeatsFilter = checkSearchBody(body) ?? FILTER_DEFEATING_PARAMETERS.find((key) => call.parameters.has(key));
  if (pit === undefined) {
    return {
      checks: [],
      scope: { ...scopeOf(call), search: { defeatsFilter }, isConditional: listsIndices(call, body) },
      write: ({ filter }) => filtered(call.body, filter),
      issues: call.parameters.has("scroll") ? { kind: "scroll", key: "_scroll_id" } : undefined,
    };
  }

  if (call.parts.index !== undefined || call.route.api !== "search" || call.parameters.has("scroll")) {
    malformed("a point in time can be used only with [/_search], and without [scroll]");
  }
  const scope = (expression: string): Scope => ({
    question: { action: SEARCH, expression },
    search: { defeatsFilter },
  });
  return {
    checks: [],
    uses: { kind: "point in time", ids: [stringAt(objectAt(pit, "[pit]").id, "[pit.id]")], scope },
    issues: { kind: "point in time", key: "pit_id" },
    write: ({ ids, filter }) =>
      withMember(filtered(call.body, filter), "pit", (text = "") =>
        withMember(text, "id", () => JSON.stringify(ids?.[0])),
      ),
  };
}

/** Has a query, but answers with something other than documents. */
export function queryIndices(call: Call): Operation {
  checkSearchBody(parseObject(call.body));
  return { checks: [], scope: scopeOf(call) };
}

/** Dashboards find their indices by an aggregation of this name, which the other servers narrow instead of refusing. */
function listsIndices(call: Call, body: JsonObject): boolean {
  return !isElasticsearch(call) && own(body.aggs ?? body.aggregations, "indices") !== undefined;
}

/** The text of a search, kept to the documents that match `filter`. */
export function filtered(body: string, filter: JsonObject | undefined): string {
  if (filter === undefined) return body;
  const wrap = (query = '{"match_all":{}}'): string =>
    `{"bool":{"must":[${query}],"filter":[${JSON.stringify(filter)}]}}`;
  return withMember(isBlank(body) ? "{}" : body, "query", wrap);
}
