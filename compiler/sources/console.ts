// Reads what is pasted from the Kibana console: request lines, each with an optional JSON body.

import type { Document } from "./document.js";
import { JsonReader } from "./json.js";
import type { Report } from "./report.js";
import { type Source, SourceError } from "./source.js";

const REQUEST_LINE = /(GET|HEAD|PUT|POST|PATCH|DELETE)[ \t]+([^\s{]+)/iy;
/** The paths of the security APIs, in all dialects. */
const SECURITY_PATH = /^(?:_xpack\/security|_security|_searchguard|_(?:plugins|opendistro)\/_security)\//;

/** Whether the first line that is not a comment is a request. */
export function isConsolePaste(text: string): boolean {
  const withoutComments = text.startsWith("/*") ? text.slice(text.indexOf("*/") + 2) : text;
  const firstLine = /^[ \t]*(?!#|\/\/)\S.*/m.exec(withoutComments)?.[0] ?? "";
  return /^\s*(?:GET|HEAD|PUT|POST|PATCH|DELETE)[ \t]+[^\s:]+(?::\S+)?\s*(?:$|\{|#|\/\/)/i.test(firstLine);
}

/** A document for each body that is sent to a security API, or is pasted under a GET. Throws a `SourceError`. */
export function parseConsole(name: string, source: Source, report: Report): Document[] {
  const reader = new JsonReader(source, report);
  const documents: Document[] = [];
  while (reader.peek() !== undefined) {
    const place = reader.place;
    const request = reader.match(REQUEST_LINE);
    if (request === null) throw reader.fault("expected a request line, such as `PUT _security/role/reader`");
    const method = request[1].toUpperCase();
    const requestPath = pathOf(request[2]);
    const isSecurity = SECURITY_PATH.test(requestPath);
    if (isSecurity && (method === "DELETE" || method === "PATCH")) {
      const help = "a policy lists what exists: apply the change to the definition, and remove this request";
      throw new SourceError(place, "unsupported-request", `a \`${method}\` request cannot be part of a policy`, help);
    }
    // Other APIs, such as bulk, take several bodies.
    while (reader.peek() === "{" || reader.peek() === "[") {
      const root = reader.value();
      if (isSecurity) documents.push(method === "GET" ? { name, root } : { name, requestPath, root });
    }
  }
  return documents;
}

/** Without origin, query string and outer slashes, and percent-decoded. */
function pathOf(target: string): string {
  const path = target
    .replace(/^https?:\/\/[^/]*/, "")
    .split("?", 1)[0]
    .replace(/^\/|\/$/g, "");
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
