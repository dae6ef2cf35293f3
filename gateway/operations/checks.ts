// The pieces that operations are made of.

import type { IndexOptions } from "../../bindings/internal.js";
import { malformed } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { isBlank } from "../request/json.js";
import { indexOptions } from "../request/parameters.js";
import type { Batch, Check, Operation, Scope } from "./operation.js";

export const SEARCH = "indices:data/read/search";
export const SCROLL = "indices:data/read/scroll";
export const ALIASES = "indices:admin/aliases";
export const BULK = "indices:data/write/bulk";

export type WriteKind = "index" | "create" | "update" | "delete";

/** The other three share one lineage, and check the same actions. */
export function isElasticsearch(call: Call): boolean {
  return call.dialect === "elasticsearch";
}

export function onCluster(action: string): Check {
  return { question: { action } };
}

export function onIndices(action: string, indices: readonly string[]): Check {
  return { question: { action, indices } };
}

export function conditional(check: Check): Check {
  return { ...check, isConditional: true };
}

export function metadataOnly(check: Check): Check {
  return { ...check, isMetadataOnly: true };
}

/** Search Guard 6 grants by document type too. */
export function ofType(call: Call, type: string | undefined, check: Check): Check {
  if (call.dialect !== "search-guard-6" || type === undefined || !check.question.indices) return check;
  return { ...check, question: { ...check.question, types: [type] } };
}

export function optionsOf({ route, parameters }: Call): IndexOptions {
  const wildcards = parameters.get("expand_wildcards") ?? route.wildcards;
  return indexOptions(wildcards, parameters.get("ignore_unavailable") ?? route.isLenient);
}

/** The route's action, on the expression in its path. */
export function scopeOf(call: Call): Scope {
  return { question: { action: call.route.action, expression: call.parts.index ?? "_all", ...optionsOf(call) } };
}

/** Each item is forwarded with its own index, so the path keeps none. */
export function batchOperation(call: Call, read: (call: Call) => Batch): Operation {
  return { checks: [onCluster(call.route.action)], parts: () => ({}), readBatch: () => read(call) };
}

export function demandNoBody({ body, route }: Call): void {
  if (!isBlank(body)) malformed(`the gateway takes no body with [${route.api}]`);
}

/** What is checked on the shards for each write, whether it came alone or in a bulk request. */
export function shardWrite(call: Call, kind: WriteKind, indices: readonly string[]): Check[] {
  const indexing = isElasticsearch(call) ? `index:op_type/${kind}` : "index";
  const action = `indices:data/write/${kind === "index" || kind === "create" ? indexing : kind}`;
  const checks = [onIndices(`${BULK}[s]`, indices), onIndices(action, indices)];
  // An update reads the document that it changes.
  return kind === "update" ? checks : checks.map(metadataOnly);
}

/** A document may bring a new index or new fields. Only the cluster knows whether a field is new. */
export function growth(call: Call, indices: readonly string[]): Check[] {
  const creating = isElasticsearch(call) ? "indices:admin/auto_create" : "indices:admin/create";
  const mapping = isElasticsearch(call) ? "indices:admin/mapping/auto_put" : "indices:admin/mapping/put";
  const checks = [{ ...onIndices(creating, indices), isForNewIndex: true }, onIndices(mapping, indices)];
  return checks.map(conditional).map(metadataOnly);
}
