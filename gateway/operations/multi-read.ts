// Multi-get and multi-search.

import { MAX_DOCUMENTS, MAX_WILDCARDS, overLimit } from "../refusals/limits.js";
import { malformed } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { parseExactObject } from "../request/exact-json.js";
import {
  allowKeys,
  isBlank,
  listAt,
  membersOf,
  objectAt,
  parseObject,
  partsOf,
  stringAt,
  withMember,
  words,
} from "../request/json.js";
import { linesOf } from "../request/lines.js";
import { expressionAt, expressionOf, plainName } from "../request/names.js";
import { indexOptions } from "../request/parameters.js";
import { batchOperation, ofType, onIndices, optionsOf, SEARCH } from "./checks.js";
import type { Batch, Item, Operation } from "./operation.js";
import { restrictedText } from "./search.js";
import { checkSearchBody } from "./search-body.js";

const MULTI_GET_KEYS = words("docs ids");
const DOCUMENT_KEYS = words("_id _index _source _type routing stored_fields version version_type");
const HEADER_KEYS = words(`
  allow_no_indices allow_partial_search_results ccs_minimize_roundtrips expand_wildcards ignore_throttled
  ignore_unavailable index preference request_cache routing search_type
`);

export function multiGet(call: Call): Operation {
  return batchOperation(call, readGets);
}

export function multiSearch(call: Call): Operation {
  return batchOperation(call, readSearches);
}

function readGets(call: Call): Batch {
  const body = parseObject(call.body);
  allowKeys(body, MULTI_GET_KEYS, "a multi-get");
  const count = listAt(body.docs).length + listAt(body.ids).length;
  if (count === 0) malformed("the multi-get has no documents");
  if (count > MAX_DOCUMENTS) overLimit("the multi-get", MAX_DOCUMENTS, "documents");
  const documents = Array.from(membersOf(call.body)).flatMap(([key, list]) => {
    if (!Array.isArray(body[key])) malformed(`[${key}] must be a list`);
    return key === "ids" ? partsOf(list).map((id) => `{"_id":${id}}`) : partsOf(list);
  });
  const items = documents.map((text) => getItem(text, call));
  return { items, key: "docs", empty: {}, join: (shares) => `{"docs":[${shares.join(",")}]}` };
}

function readSearches(call: Call): Batch {
  const lines = linesOf(call.body);
  // The servers disagree on whether an empty first line is a header.
  if (lines[0] === "") malformed("the first line of a multi-search must be a header, such as {}");
  if (lines.length % 2 === 1 && isBlank(lines[lines.length - 1])) lines.pop();
  if (lines.length % 2 === 1 || lines.length === 0)
    malformed("a multi-search needs a header and a body for each search");
  const items: Item[] = [];
  let wildcards = 0;
  for (let at = 0; at < lines.length; at += 2) {
    const item = searchItem(lines[at], lines[at + 1], call);
    wildcards += item.scope?.question.expression.match(/\*/g)?.length ?? 1;
    if (wildcards > MAX_WILDCARDS) overLimit("the multi-search", MAX_WILDCARDS, "searches or wildcards");
    items.push(item);
  }
  return { items, key: "responses", empty: { took: 0 }, join: (shares) => shares.join("") };
}

function getItem(text: string, call: Call): Item {
  const document = objectAt(JSON.parse(text), "a document of a multi-get");
  allowKeys(document, DOCUMENT_KEYS, "a multi-get");
  const index = plainName(document._index ?? call.parts.index);
  const type = document._type === undefined ? undefined : stringAt(document._type, "[_type]");
  const check = ofType(call, type, onIndices(`${call.route.action}[shard]`, [index]));
  return {
    checks: [{ ...check, returnsDocument: true }],
    write: () => withMember(text, "_index", () => JSON.stringify(index)),
    failure: (error) => ({ _index: index, _id: document._id ?? null, error: { root_cause: [error], ...error } }),
  };
}

function searchItem(headerLine: string, bodyLine: string, call: Call): Item {
  const header = parseObject(headerLine);
  allowKeys(header, HEADER_KEYS, "the header of a search");
  if (isBlank(bodyLine)) malformed("a search of a multi-search has no body");
  const options = indexOptions(header.expand_wildcards, header.ignore_unavailable, optionsOf(call));
  const body = parseExactObject(bodyLine);
  const written = header.index ?? call.parts.index ?? "_all";
  return {
    checks: [],
    scope: {
      question: { action: SEARCH, expression: expressionAt(written), ...options },
      search: { defeatsFilter: checkSearchBody(body) },
    },
    write(grant) {
      const leniency = grant.ignoresUnavailable && { ignore_unavailable: true };
      const rewritten = JSON.stringify({ ...header, index: expressionOf(grant.names), ...leniency });
      return `${rewritten}\n${restrictedText(bodyLine, body, grant)}\n`;
    },
    failure: (error) => ({ error: { root_cause: [error], ...error }, status: 403 }),
  };
}
