// A REST request, taken apart.

import type { Dialect, Json } from "../../bindings/index.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";
import { type Bytes, checkJsonType, textOfBytes } from "./body.js";
import { withoutComments } from "./comments.js";
import { type HeaderMap, headerOf } from "./headers.js";
import { stringAt } from "./json.js";
import { readParameters } from "./parameters.js";
import { type Match, matchRoute } from "./path.js";
import { pathOf, queryOf } from "./target.js";

export interface RequestHead {
  readonly method: string;
  /** The path and the query, as the caller wrote them. */
  readonly target: string;
  readonly headers: HeaderMap;
}

export interface CallSettings {
  readonly dialect: Dialect;
  readonly maxBodyBytes: number;
  allowsPipeline(name: string): boolean;
}

export interface Call extends Match, CallSettings {
  readonly method: string;
  readonly headers: HeaderMap;
  readonly parameters: ReadonlyMap<string, string>;
  /** The text of the body or of the `source` parameter. It is empty for a bulk request, which is read from `bytes`. */
  readonly body: string;
  /** The body, decompressed. */
  readonly bytes: Bytes;
}

/** With these the cluster checks another user, or checks a tenant in place of an index. */
const OTHER_IDENTITIES = [
  "es-security-runas-user",
  "opendistro_security_impersonate_as",
  "sg_impersonate_as",
  "securitytenant",
  "security_tenant",
  "sgtenant",
  "sg_tenant",
];

export function readCall({ method, target, headers }: RequestHead, bytes: Bytes, settings: CallSettings): Call {
  const { dialect, maxBodyBytes, allowsPipeline } = settings;
  const path = pathOf(target);
  const match = matchRoute(method, path, dialect) ?? unsupported(`the route ${quoted(`${method} ${path}`)}`);
  demandOwnIdentity(headers);
  if (match.route.reader === "forAdministrators") {
    unsupported(`the route ${quoted(`${method} ${path}`)} unless the policy allows the user everything`);
  }

  const parameters = readParameters(queryOf(target), match.route);
  if (parameters.has("pipeline")) demandPipeline(settings, parameters.get("pipeline"));
  if (bytes.length > 0) checkJsonType(headerOf(headers, "content-type"));
  const body = readText(match, bytes, parameters);
  parameters.delete("source");
  parameters.delete("source_content_type");
  const { route, parts } = match;
  return { route, parts, dialect, maxBodyBytes, allowsPipeline, method, headers, parameters, body, bytes };
}

export function demandOwnIdentity(headers: HeaderMap): void {
  for (const name of OTHER_IDENTITIES) if (headers[name] !== undefined) unsupported(`the header [${name}]`);
}

/** A pipeline can read other indices and send a document to any index, and it runs with the gateway's privileges. */
export function demandPipeline({ allowsPipeline }: CallSettings, written: Json | undefined, key = "pipeline"): void {
  const name = stringAt(written, quoted(key));
  if (name !== "_none" && !allowsPipeline(name)) {
    unsupported(
      `the ${quoted(key)} ${quoted(name)}, which is not in its list of allowed pipelines: add it with [--pipeline] or the [pipelines] option`,
    );
  }
}

function readText({ route }: Match, bytes: Bytes, parameters: ReadonlyMap<string, string>): string {
  const source = parameters.get("source");
  if (source !== undefined) {
    if (bytes.length > 0) malformed("a request cannot have both a body and [source]");
    if (!route.methods.includes("GET|POST")) unsupported("[source] on this route");
    checkJsonType(parameters.get("source_content_type"));
    return withoutComments(source);
  }
  if (bytes.length === 0 || route.reader === "bulk") return "";
  const text = textOfBytes(bytes);
  // A document is stored as it was written.
  return route.action === "indices:data/write/index" ? text : withoutComments(text);
}
