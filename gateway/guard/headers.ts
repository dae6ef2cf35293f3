// The headers that the guard forwards. Any other could name a user, a tenant or an encoding that it has not checked.

import { type HeaderMap, headerOf } from "../request/headers.js";

const KEPT = ["accept", "traceparent", "tracestate", "user-agent", "x-opaque-id"];

/** Elasticsearch wants the same version in `Accept` and `Content-Type`, or none in both. */
const VERSIONED = /application\/vnd\.elasticsearch\+[\w-]+; ?compatible-with=(\d+)/i;

export function guardedHeaders(given: HeaderMap, hasBody: boolean, needsJson: boolean): HeaderMap {
  const headers: HeaderMap = {};
  for (const name of KEPT) if (given[name] !== undefined) headers[name] = given[name];
  const [versioned, version] = VERSIONED.exec(headerOf(given, "accept") ?? "") ?? [];
  const json = version ? `application/vnd.elasticsearch+json; compatible-with=${version}` : "application/json";
  if (hasBody) headers["content-type"] = json;
  // Elasticsearch finds no version in a list of types.
  if (hasBody && versioned) headers.accept = versioned;
  if (needsJson) headers.accept = json;
  return headers;
}
