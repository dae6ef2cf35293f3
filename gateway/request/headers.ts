// Headers as plain objects, which cost less to read and build than Fetch's `Headers`.

/** Names are in lower case, as in Node's `IncomingMessage.headers`. */
export type HeaderMap = Record<string, string | string[] | undefined>;

/** These describe one connection, and a proxy must not forward them (RFC 9110, section 7.6.1). */
const CONNECTION_HEADERS = new Set([
  "connection",
  "expect",
  "host",
  "keep-alive",
  "proxy-authenticate",
  "proxy-authorization",
  "proxy-connection",
  "te",
  "trailer",
  "transfer-encoding",
  "upgrade",
]);

export function headerOf(headers: HeaderMap, name: string): string | undefined {
  const value = headers[name];
  return Array.isArray(value) ? value.join(", ") : value;
}

/** A copy without the headers of the connection, including those that `Connection` names. */
export function endToEndHeaders(headers: HeaderMap): HeaderMap {
  const named = headerOf(headers, "connection")
    ?.toLowerCase()
    .split(",")
    .map((name) => name.trim());
  const kept: HeaderMap = {};
  for (const name of Object.keys(headers)) {
    if (!CONNECTION_HEADERS.has(name) && !named?.includes(name)) kept[name] = headers[name];
  }
  return kept;
}

export function headerMapOf(headers: Headers): HeaderMap {
  const map: HeaderMap = {};
  headers.forEach((value, name) => {
    // `Headers` joins the values of every repeated header but `Set-Cookie`.
    map[name] = Object.hasOwn(map, name) ? [map[name] ?? [], value].flat() : value;
  });
  return map;
}
