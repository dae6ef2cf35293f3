// Applies restrictions to the documents that a get or a multi-get has found. A get cannot have a filter, so the guard
// searches for the same version of each document with the filter, and reports a hidden one as not found.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import type { Grant } from "../operations/operation.js";
import { failure } from "../refusals/refusal.js";
import { staleCatalog } from "../refusals/stale.js";
import { parseExact, writeExact } from "../request/exact-json.js";
import { listAt } from "../request/json.js";
import { filterDocument } from "../restrictions/hits.js";
import type { AskCluster } from "../upstream.js";

/** One search asks for this many ids, which keeps it within the default `index.max_result_window`. */
const IDS_PER_SEARCH = 1000;
const HEADERS = { accept: "application/json", "content-type": "application/json" };

export interface DocumentRead {
  /** What was asked for: `_index`, `_id` and any `routing`. */
  readonly request: JsonObject;
  /** What the cluster answered: a document, `found: false`, or an `error`. */
  readonly answer: JsonObject;
  readonly grant: Grant;
}

/** Returns what the user may be told, in order. */
export async function restrictReads(reads: readonly DocumentRead[], ask: AskCluster): Promise<JsonObject[]> {
  const located = await locate(reads, ask);
  for (const [at, { _index: index }] of located.entries()) {
    if (typeof index === "string" && reads[at].grant.isExpected?.(index) === false) staleCatalog();
  }
  const hidden = await findHidden(reads, located, ask);
  return reads.map(({ answer, grant }, at) => {
    const { _index, _type, _id } = located[at];
    if (hidden.has(located[at])) return { _index, ...(_type !== undefined && { _type }), _id, found: false };
    return grant.fields && answer.found === true ? filterDocument(answer, grant.fields) : answer;
  });
}

/** Some errors, such as a version conflict, prove that a document exists. A plain get then finds out which it is. */
async function locate(reads: readonly DocumentRead[], ask: AskCluster): Promise<JsonObject[]> {
  const needsLookup = ({ answer, grant }: DocumentRead): boolean => "error" in answer && grant.filter !== undefined;
  const docs = reads.filter(needsLookup).map(({ request }) => request);
  const found = docs.length === 0 ? [] : objectsAt((await post("/_mget?_source=false", { docs }, ask)).docs);
  if (found.length !== docs.length) throw failure(502, "the cluster did not answer each item of the batch");
  let next = 0;
  return reads.map((read) => (needsLookup(read) ? found[next++] : read.answer));
}

async function findHidden(
  reads: readonly DocumentRead[],
  located: readonly JsonObject[],
  ask: AskCluster,
): Promise<Set<JsonObject>> {
  const groups = new Map<string, { filter: JsonObject; documents: JsonObject[] }>();
  for (const [at, document] of located.entries()) {
    const { filter } = reads[at].grant;
    if (!filter || document.found !== true) continue;
    const key = JSON.stringify([document._index, reads[at].grant.names]);
    const group = groups.get(key) ?? { filter, documents: [] };
    group.documents.push(document);
    groups.set(key, group);
  }

  const hidden = new Set<JsonObject>();
  for (const { filter, documents } of groups.values()) {
    for (let start = 0; start < documents.length; start += IDS_PER_SEARCH) {
      const some = documents.slice(start, start + IDS_PER_SEARCH);
      for (const document of await hiddenAmong(some, filter, ask)) hidden.add(document);
    }
  }
  return hidden;
}

/** The documents are all in one index. A get is real-time and a search is not, so the index may need a refresh. */
async function hiddenAmong(documents: JsonObject[], filter: JsonObject, ask: AskCluster): Promise<JsonObject[]> {
  const index = encodeURIComponent(String(documents[0]._index));
  let hits = await searchFor(index, documents, filter, ask);
  if (!documents.every((document) => isSameVersion(document, hits.get(identityOf(document))))) {
    await ask({ method: "POST", target: `/${index}/_refresh`, headers: HEADERS });
    hits = await searchFor(index, documents, filter, ask);
  }
  return documents.filter((document) => {
    const hit = hits.get(identityOf(document));
    const isVisible = hit !== undefined && Number(writeExact(hit._score)) > 0;
    if (isVisible && !isSameVersion(document, hit)) {
      throw failure(503, "a document changed while the gateway was checking its restrictions: try again");
    }
    return !isVisible;
  });
}

/** Finds the documents whether or not they match the filter. Those that do get the score 1, and the others 0. */
async function searchFor(
  index: string,
  documents: readonly JsonObject[],
  filter: JsonObject,
  ask: AskCluster,
): Promise<Map<string, JsonObject>> {
  const ids = { values: documents.map(({ _id }) => _id) };
  const body = {
    query: { bool: { filter: { ids }, should: { constant_score: { filter } } } },
    // With custom routing, several documents can have one id.
    size: documents.length * 2 + 100,
    _source: false,
    version: true,
    seq_no_primary_term: true,
  };
  const { hits } = await post(`/${index}/_search?allow_partial_search_results=false`, body, ask);
  return new Map(objectsAt(isObject(hits) ? hits.hits : undefined).map((hit) => [identityOf(hit), hit]));
}

function identityOf({ _id, _routing }: JsonObject): string {
  return JSON.stringify([_id, _routing]);
}

function isSameVersion(document: JsonObject, hit: JsonObject | undefined): boolean {
  return hit !== undefined && ["_seq_no", "_primary_term", "_version"].every((key) => hit[key] === document[key]);
}

async function post(target: string, body: JsonObject, ask: AskCluster): Promise<JsonObject> {
  const { status, text } = await ask({ method: "POST", target, headers: HEADERS, body: writeExact(body) });
  const answer = status === 200 ? parseExact(text) : undefined;
  if (!isObject(answer)) throw failure(502, `the cluster answered a check of restrictions with the status ${status}`);
  return answer;
}

function objectsAt(value: Json | undefined): JsonObject[] {
  return listAt(value).filter((item): item is JsonObject => isObject(item));
}
