// Requests on one document.

import { malformed, quoted } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { allowKeys, parseObject, words } from "../request/json.js";
import { plainName } from "../request/names.js";
import {
  BULK,
  conditional,
  demandNoBody,
  growth,
  isElasticsearch,
  metadataOnly,
  ofType,
  onCluster,
  onIndices,
  shardWrite,
  type WriteKind,
} from "./checks.js";
import type { Check, Operation } from "./operation.js";
import { checkSearchBody } from "./search-body.js";

const UPDATE_KEYS = words(
  "doc doc_as_upsert upsert script scripted_upsert detect_noop _source if_seq_no if_primary_term",
);

export function getDocument(call: Call): Operation {
  demandNoBody(call);
  const { action } = call.route;
  // Term vectors have the statistics of the whole index, so restrictions cannot be applied to them.
  const returnsDocument = action === "indices:data/read/get";
  return onDocument(call, (indices) => [{ ...onIndices(action, indices), returnsDocument }]);
}

export function explainDocument(call: Call): Operation {
  checkSearchBody(parseObject(call.body));
  return onDocument(call, (indices) => [onIndices(call.route.action, indices)]);
}

export function indexDocument(call: Call): Operation {
  const kind = call.parameters.get("op_type")?.toLowerCase() ?? (call.parts.id === undefined ? "create" : "index");
  if (kind !== "index" && kind !== "create") malformed(`op_type cannot be ${quoted(kind)}`);
  return writeDocument(call, kind);
}

export function createDocument(call: Call): Operation {
  return writeDocument(call, "create");
}

export function deleteDocument(call: Call): Operation {
  demandNoBody(call);
  return writeDocument(call, "delete");
}

/** The cluster turns an update into the write that it comes to, which is none if nothing changes. */
export function updateDocument(call: Call): Operation {
  const body = parseObject(call.body);
  allowKeys(body, UPDATE_KEYS, "an update");
  const kinds: WriteKind[] = ["index"];
  if ("upsert" in body || "doc_as_upsert" in body) kinds.push("create");
  if ("script" in body) kinds.push("delete");
  return onDocument(call, (indices) => [
    onIndices(call.route.action, indices),
    ...[onCluster(BULK), ...kinds.flatMap((kind) => shardWrite(call, kind, indices))].map(conditional),
    ...growth(call, indices),
  ]);
}

/** The cluster makes it a bulk request of one item. */
function writeDocument(call: Call, kind: WriteKind): Operation {
  const { action } = call.route;
  // Deleting with an external version leaves a tombstone, and so needs an index.
  const mayGrow = kind !== "delete" || call.parameters.has("version_type");
  return onDocument(call, (indices) => [
    isElasticsearch(call) ? onCluster(action) : metadataOnly(onIndices(action, indices)),
    onCluster(BULK),
    ...shardWrite(call, kind, indices),
    ...(mayGrow ? growth(call, indices) : []),
  ]);
}

function onDocument(call: Call, checksOn: (indices: string[]) => Check[]): Operation {
  const index = plainName(call.parts.index);
  return {
    checks: checksOn([index]).map((check) => ofType(call, "_doc", check)),
    parts: () => ({ ...call.parts, index }),
  };
}
