// Applies restrictions to the cluster's responses, for each kind of request that needs it.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject, own } from "../../bindings/internal.js";
import type { Grant } from "../operations/operation.js";
import { failure } from "../refusals/refusal.js";
import { staleCatalog } from "../refusals/stale.js";
import type { Call } from "../request/call.js";
import { parseExact, writeExact } from "../request/exact-json.js";
import { listAt, mapValues, membersOf, objectText, partsOf } from "../request/json.js";
import type { FieldAccess } from "../restrictions/field-access.js";
import { filterSearchResponse } from "../restrictions/hits.js";
import { filterFieldCapabilities, filterFieldMappings, filterMappings } from "../restrictions/listings.js";
import type { Amend, Answer, AskCluster } from "../upstream.js";
import { restrictReads } from "./document-reads.js";

/** The APIs that list fields, and how the hidden ones are removed. */
export const FIELD_LISTINGS = new Map<string, (response: JsonObject, access: FieldAccess) => JsonObject>([
  ["field_caps", filterFieldCapabilities],
  ["indices.get", filterMappings],
  ["indices.get_field_mapping", filterFieldMappings],
  ["indices.get_mapping", filterMappings],
]);

/** For a search, a page of a scroll, or a list of fields. */
export function hidingFields({ route }: Call, { fields }: Grant): Amend | undefined {
  if (!fields) return undefined;
  const filterListing = FIELD_LISTINGS.get(route.api);
  if (!filterListing) return (response) => filterSearchResponse(response, fields);
  return (response) => writeExact(filterListing(responseObject(response), fields));
}

/** A search that was limited to the expected indices may still fail on another, and the error would name it. */
export function demandExpectedIndices(text: string, { isExpected }: Grant): void {
  if (!isExpected || !/"(error|failures)"/.test(text)) return;
  const members = membersOf(text);
  const errors = ["error", "failures", "_shards"].map((key) => members.get(key)).join();
  for (const [, index] of errors.matchAll(/"index"\s*:\s*"([^"]+)"/g)) if (!isExpected(index)) staleCatalog();
}

export function restrictingSearches(grants: readonly Grant[]): Amend {
  return (response) =>
    withItems(response, "responses", grants, (answers) =>
      answers.map((answer, at) => {
        const grant = grants[at];
        demandExpectedIndices(answer, grant);
        return grant.fields ? filterSearchResponse(answer, grant.fields) : answer;
      }),
    );
}

/** `body` is the multi-get that was forwarded. */
export function restrictingGets(call: Call, body: string, grants: readonly Grant[], ask: AskCluster): Amend {
  const requests = listAt(responseObject(body).docs).map((document) => addressOf(call, document));
  return (response) =>
    withItems(response, "docs", grants, async (answers) => {
      const reads = answers.map((text, at) => ({
        request: requests[at],
        answer: responseObject(text),
        grant: grants[at],
      }));
      return (await restrictReads(reads, ask)).map(writeExact);
    });
}

/** Turns the answer to `GET /index/_doc/id` into that of the caller's request, which may be for the source alone. */
export async function restrictGet(
  call: Call,
  { status, text }: Answer,
  grant: Grant,
  ask: AskCluster,
): Promise<Answer> {
  demandExpectedIndices(text, grant);
  const request = addressOf(call, { _index: grant.names[0], _id: call.parts.id ?? null });
  const [document] = await restrictReads([{ request, answer: responseObject(text), grant }], ask);
  if ("error" in document) return { status, text };
  const isFound = document.found === true;
  if (!call.route.api.endsWith("_source")) return { status: isFound ? 200 : 404, text: writeExact(document) };
  if (document._source !== undefined) return { status: 200, text: writeExact(document._source) };

  const reason = `${isFound ? "Source" : "Document"} not found [${document._index}]/[${document._id}]`;
  const error = { type: "resource_not_found_exception", reason };
  return { status: 404, text: JSON.stringify({ error: { root_cause: [error], ...error }, status: 404 }) };
}

/** The keys of a request that say which document it is for. */
function addressOf({ parameters }: Call, document: Json): JsonObject {
  const routing = (own(document, "routing") as Json | undefined) ?? parameters.get("routing");
  const isAddress = (key: string): boolean => key === "_index" || key === "_type" || key === "_id";
  const address = isObject(document) ? mapValues(document, (value, key) => (isAddress(key) ? value : undefined)) : {};
  return routing === undefined ? address : { ...address, routing };
}

async function withItems(
  response: string,
  key: string,
  grants: readonly Grant[],
  change: (answers: string[]) => string[] | Promise<string[]>,
): Promise<string> {
  const members = membersOf(response);
  const answers = partsOf(members.get(key) ?? "[]");
  if (answers.length !== grants.length) throw failure(502, "the cluster did not answer each item of the batch");
  return objectText(members.set(key, `[${(await change(answers)).join(",")}]`));
}

function responseObject(text: string): JsonObject {
  const value = parseExact(text);
  if (!isObject(value)) throw failure(502, "the cluster's answer is not a JSON object");
  return value;
}
