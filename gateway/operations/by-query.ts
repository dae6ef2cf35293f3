// Requests that scroll through a search and write for each hit: delete by query, update by query and reindex.

import { unsupported } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { allowKeys, objectAt, parseObject, withMember, words } from "../request/json.js";
import { expressionAt, expressionOf, plainName } from "../request/names.js";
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

const REINDEX_KEYS = words("conflicts dest max_docs source");
const DESTINATION_KEYS = words("index op_type routing version_type");

export function deleteByQuery(call: Call): Operation {
  const { conflicts: _, max_docs: __, ...search } = parseObject(call.body);
  checkSearchBody(search);
  return byQuery(call, ["delete"]);
}

/** Its script can delete a document, but cannot move one. */
export function updateByQuery(call: Call): Operation {
  const { conflicts: _, max_docs: __, script, ...search } = parseObject(call.body);
  checkSearchBody(search);
  return byQuery(call, script === undefined ? ["index"] : ["index", "delete"]);
}

/** A script is refused with the other unknown keys, as it can send a document to any index. */
export function reindex(call: Call): Operation {
  const body = parseObject(call.body);
  allowKeys(body, REINDEX_KEYS, "a reindex");
  const { index: source, ...search } = objectAt(body.source, "[source]");
  checkSearchBody(search);
  const destination = objectAt(body.dest, "[dest]");
  allowKeys(destination, DESTINATION_KEYS, "[dest]");
  if (source === undefined) unsupported("a reindex without [source.index]");

  const target = plainName(destination.index);
  const kind = destination.op_type === "create" ? "create" : "index";
  const withIndex = (text: string, key: string, index: string[] | string): string =>
    withMember(text, key, (inner = "{}") => withMember(inner, "index", () => JSON.stringify(index)));
  return {
    checks: [onCluster(call.route.action)],
    scope: {
      question: { action: SEARCH, expression: expressionAt(source) },
      further: () => writesForHits(call, [kind], [target]),
    },
    write: ({ names }) => withIndex(withIndex(call.body, "source", expressionOf(names).split(",")), "dest", target),
  };
}

/** A hit names its concrete index, so that is what is written to, even where the request names an alias. */
function byQuery(call: Call, kinds: readonly WriteKind[]): Operation {
  const further = (names: readonly string[], concrete: readonly string[]): Check[] => [
    onIndices(SEARCH, names),
    ...writesForHits(call, kinds, concrete),
  ];
  return { checks: [], scope: { ...scopeOf(call), further } };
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
