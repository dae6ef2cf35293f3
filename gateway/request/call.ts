// A REST request, taken apart.

import type { Dialect } from "../../bindings/index.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";
import { checkJsonType, type Received, textOfBody } from "./body.js";
import { readParameters } from "./parameters.js";
import { type Match, matchRoute } from "./path.js";

export interface Call extends Match {
  readonly dialect: Dialect;
  readonly method: string;
  readonly parameters: ReadonlyMap<string, string>;
  /** Decompressed, or from the `source` parameter. Empty if there is none. */
  readonly body: string;
}

/** With these the cluster judges another user, or judges a tenant in place of an index. */
const OTHER_IDENTITIES = [
  "es-security-runas-user",
  "opendistro_security_impersonate_as",
  "sg_impersonate_as",
  "securitytenant",
  "security_tenant",
  "sgtenant",
  "sg_tenant",
];

export async function readCall(
  request: Request,
  received: Received,
  dialect: Dialect,
  maxBytes: number,
): Promise<Call> {
  const { method, headers } = request;
  const { pathname, search } = new URL(request.url);
  const match = matchRoute(method, pathname, dialect) ?? unsupported(`the route ${quoted(`${method} ${pathname}`)}`);
  for (const name of OTHER_IDENTITIES) if (headers.has(name)) unsupported(`the header [${name}]`);

  const parameters = readParameters(search);
  const body = await textOfBody(received, headers, maxBytes);
  const source = parameters.get("source");
  if (source !== undefined) {
    if (body !== "") malformed("a request cannot have both a body and [source]");
    if (!match.route.methods.includes("GET|POST")) unsupported("[source] on this route");
    checkJsonType(parameters.get("source_content_type"));
  }
  parameters.delete("source");
  parameters.delete("source_content_type");
  return { ...match, dialect, method, parameters, body: source ?? body };
}

/** A `Request` made by a script cannot hold the body of a GET. Going on without it would run another query. */
export function demandBodyArrived({ body, headers }: Request): void {
  if (body === null && (Number(headers.get("content-length")) > 0 || headers.has("transfer-encoding"))) {
    malformed("the body of this request did not reach the gateway: send it with POST");
  }
}
