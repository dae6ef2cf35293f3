// Reads the index expression of a logged URL. It tells a wildcard from a list of names, which Elasticsearch's other
// lines do not.

import type { LoggedCheck, UrlIndices } from "./types.js";

/** Without an index in the path, these run on all indices. */
const ALL_INDICES =
  /^\/_(search|count|field_caps|mappings?|settings|stats|refresh|flush|cat\/(indices|shards|count))\/?$/;
const AFTER_ENDPOINT = /^\/_(?:cat\/(?:indices|shards|count)|resolve\/index|data_stream)\/([^/]+)/;
const BEFORE_ENDPOINT = /^\/([^/_][^/]*|_all)(?:\/|$)/;
/** The body of such a request may name other indices than its path. */
const BODY_NAMES_INDICES = /\/_(msearch|fleet|bulk|mget|mtermvectors)\b/;
/** These take one name and no wildcard, and the name may come from a body. */
const DOCUMENT_ACTION = /^indices:data\/(write\/(bulk|index|update$|delete$)|read\/(get|mget|mtv))/;

/** Undefined if the URL does not say which indices the request is for. Filebeat leaves the query on the path. */
export function indicesOfUrl(url: unknown, query: unknown): UrlIndices | undefined {
  if (typeof url !== "string") return undefined;
  const [path, ownQuery = ""] = url.split("?");
  const expression = expressionOf(path);
  // Date math stands for a name that we would have to guess.
  if (expression === undefined || expression.includes("<")) return undefined;
  return {
    terms: expression.split(",").map((term) => (term === "_all" ? "*" : term)),
    ignoresUnavailable: /(^|&)ignore_unavailable(=true|=)?(&|$)/.test(typeof query === "string" ? query : ownQuery),
  };
}

export function dependsOnUrl({ format, action, indices, runAs }: LoggedCheck): boolean {
  return format === "elasticsearch" && indices.length > 0 && runAs === undefined && !DOCUMENT_ACTION.test(action);
}

function expressionOf(path: string): string | undefined {
  if (ALL_INDICES.test(path)) return "*";
  if (BODY_NAMES_INDICES.test(path)) return undefined;
  const encoded = (BEFORE_ENDPOINT.exec(path) ?? AFTER_ENDPOINT.exec(path))?.[1];
  try {
    return encoded && decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}
