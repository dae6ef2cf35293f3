// Requests as the tests describe them, and their answers.

import { gzipSync } from "node:zlib";

export const PASSWORD = "Quite-a-l0ng-test-phrase";

export const basic = (name, password = PASSWORD) => `Basic ${btoa(`${name}:${password}`)}`;

/** An array is sent as lines. */
export function requestOf(base, authorization, { method, path, body = undefined, gzip = false }) {
  const headers = { authorization };
  if (body === undefined) return new Request(base + path, { method, headers });
  const isLines = Array.isArray(body);
  const text = isLines ? body.map((line) => `${JSON.stringify(line)}\n`).join("") : JSON.stringify(body);
  headers["content-type"] = isLines ? "application/x-ndjson" : "application/json";
  if (gzip) headers["content-encoding"] = "gzip";
  return new Request(base + path, { method, headers, body: gzip ? gzipSync(text) : text });
}

export async function answerOf(response) {
  const text = await response.text();
  const isJson = /json/.test(response.headers.get("content-type") ?? "") && text !== "";
  return { status: response.status, text, json: isJson ? JSON.parse(text) : undefined };
}

/** Without the route, the server may take its first word for an index. */
export function isMissing({ status, text }) {
  return status === 405 || /no handler found|\[_data_stream\]/.test(text);
}

/** Takes the URL that `tests/vendors/reference/node` prints. */
export function connect(dialect, adminUrl, auditLog = undefined) {
  const { origin, username, password } = new URL(adminUrl);
  const authorization = basic(username, password);
  const send = async (credentials, request) => answerOf(await fetch(requestOf(origin, credentials, request)));
  return {
    dialect,
    origin,
    password,
    auditLog,
    authorization,
    as: (user, request) => send(basic(user), request),
    /** Throws unless it succeeds, or finds nothing. */
    async admin(method, path, body = undefined) {
      const { status, text, json } = await send(authorization, { method, path, body });
      if (status >= 300 && status !== 404 && !isMissing({ status, text }))
        throw new Error(`${method} ${path}: ${status} ${text}`);
      return json;
    },
  };
}
