// The headers that the guard forwards. Any other could name a user, a tenant or an encoding that it has not checked.

const KEPT = ["accept", "traceparent", "tracestate", "user-agent", "x-opaque-id"];

/** Elasticsearch wants the same version in `Accept` and `Content-Type`, or none in both. */
const VERSIONED = /application\/vnd\.elasticsearch\+[\w-]+; ?compatible-with=(\d+)/i;

export function guardedHeaders(given: Headers, hasBody: boolean, needsJson: boolean): Headers {
  const headers = new Headers();
  for (const name of KEPT) {
    const value = given.get(name);
    if (value !== null) headers.set(name, value);
  }
  const [versioned, version] = VERSIONED.exec(given.get("accept") ?? "") ?? [];
  const json = version ? `application/vnd.elasticsearch+json; compatible-with=${version}` : "application/json";
  if (hasBody) headers.set("content-type", json);
  // Elasticsearch finds no version in a list of types.
  if (hasBody && versioned) headers.set("accept", versioned);
  if (needsJson) headers.set("accept", json);
  return headers;
}
