// Requests that scroll through a search and write for each hit: delete by query, update by query and reindex.

import type { JsonObject } from "../../bindings/index.js";
import { malformed, unsupported } from "../refusals/refusal.js";
import { type Call, demandPipeline } from "../request/call.js";
import { parseExactObject, writeExact } from "../request/exact-json.js";
import { allowKeys, mapValues, objectAt, words } from "../request/json.js";
import { expressionAt, expressionOf, plainName } from "../request/names.js";
import { isRestricted, restrictSearch } from "../restrictions/restrict-search.js";
import { unfilteredParameter, withParameters } from "../restrictions/search-parameters.js";
import {
  BULK,
  conditional,
  growth,
  metadataOnly,
  onCluster,
  onIndices,
  SCROLL,
  SEARCH,
  scopeOf,
  shardWrite,
  type WriteKind,
} from "./checks.js";
import type { Check, Operation } from "./operation.js";
import { checkSearchBody } from "./search-body.js";

const BY_QUERY_KEYS = words("conflicts max_docs");
const REINDEX_KEYS = words("conflicts dest max_docs source");
const DESTINATION_KEYS = words("index op_type pipeline routing version_type");

export function deleteByQuery(call: Call): Operation {
  return byQuery(call, parseExactObject(call.body), ["delete"]);
}

/** Its script can delete a document, but cannot move one. */
export function updateByQuery(call: Call): Operation {
  const { script, ...body } = parseExactObject(call.body);
  if (script === undefined) return byQuery(call, body, ["index"]);
  return byQuery(call, body, ["index", "delete"], { script });
}

/** A script is refused with the other unknown keys, because it can send a document to any index. */
export function reindex(call: Call): Operation {
  const body = parseExactObject(call.body);
  allowKeys(body, REINDEX_KEYS, "a reindex");
  const { index: source, ...search } = objectAt(body.source, "[source]");
  const defeatsFilter = checkSearchBody(search);
  const destination = objectAt(body.dest, "[dest]");
  allowKeys(destination, DESTINATION_KEYS, "[dest]");
  if (destination.pipeline !== undefined) demandPipeline(call, destination.pipeline);
  if (source === undefined) unsupported("a reindex without [source.index]");

  const target = plainName(destination.index);
  const kind = destination.op_type === "create" ? "create" : "index";
  return {
    checks: [onCluster(call.route.action)],
    scope: {
      question: { action: SEARCH, expression: expressionAt(source) },
      search: { defeatsFilter, copiesDocuments: true },
      further: () => writesForHits(call, [kind], [target]),
    },
    write(grant) {
      const index = expressionOf(grant.names).split(",");
      const restricted = restrictSearch(search, grant);
      return writeExact({ ...body, source: { index, ...restricted }, dest: { ...destination, index: target } });
    },
  };
}

/** A hit names its concrete index, so that is what is written to, even where the request names an alias. */
function byQuery(call: Call, body: JsonObject, kinds: readonly WriteKind[], update: JsonObject = {}): Operation {
  const options = mapValues(body, (value, key) => (BY_QUERY_KEYS.has(key) ? value : undefined));
  const search = mapValues(body, (value, key) => (BY_QUERY_KEYS.has(key) ? undefined : value));
  const defeatsFilter = checkSearchBody(search) ?? unfilteredParameter(call.parameters);
  const further = (names: readonly string[], concrete: readonly string[]): Check[] => [
    metadataOnly(onIndices(SEARCH, names)),
    ...writesForHits(call, kinds, concrete),
  ];
  return {
    checks: [],
    scope: { ...scopeOf(call), search: { defeatsFilter, copiesDocuments: kinds.includes("index") }, further },
    write(grant) {
      if (!isRestricted(grant)) return call.body;
      // The servers refuse this too, and adding the filter as the query would delete every visible document.
      const whole = withParameters(search, call.parameters);
      if (whole.query === undefined && !kinds.includes("index")) malformed("a delete by query needs a query");
      return writeExact({ ...options, ...update, ...restrictSearch(whole, grant) });
    },
  };
}

function writesForHits(call: Call, kinds: readonly WriteKind[], indices: readonly string[]): Check[] {
  const refreshes = (call.parameters.get("refresh") ?? "false") !== "false";
  return [
    onCluster(BULK),
    ...kinds.flatMap((kind) => shardWrite(call, kind, indices)),
    ...(kinds.every((kind) => kind === "delete") ? [] : growth(call, indices)),
    onCluster(SCROLL),
    ...(refreshes ? [metadataOnly(onIndices("indices:admin/refresh", indices))] : []),
  ].map(conditional);
}
