// Reads what is pasted from the Kibana console: request lines, each with an optional JSON body.

import type { Document } from "./document.js";
import { JsonReader } from "./json.js";
import type { Report } from "./report.js";
import { checkRequest, SECURITY_API_SIGN, securityPathOf } from "./requests.js";
import type { Source } from "./source.js";

/** The target ends at a body's `{`, but not at a placeholder's. */
const REQUEST_LINE = /(GET|HEAD|PUT|POST|PATCH|DELETE)[ \t]+((?:\$\{[^{}\n]*\}|\{\{[^{}\n]*\}\}|[^\s{]){1,4096})/iy;
/** Space and comments. */
const BEFORE_REQUEST = /\s+|(?:#|\/\/).*|\/\*[\s\S]*?\*\//y;
const FIRST_LINE = /^(?:GET|HEAD|PUT|POST|PATCH|DELETE)[ \t]+[^\s:]+(?::\S+)?\s*(?:$|\{|#|\/\/)/i;

/** Whether the first line that is not a comment is a request. */
export function isConsolePaste(text: string): boolean {
  let start = 0;
  BEFORE_REQUEST.lastIndex = 0;
  while (BEFORE_REQUEST.test(text)) start = BEFORE_REQUEST.lastIndex;
  return FIRST_LINE.test(text.slice(start, start + 4096).split("\n", 1)[0]);
}

/** A document for each body that is sent to a security API, or is pasted under a GET. Throws a `SourceError`. */
export function parseConsole(name: string, source: Source, report: Report): Document[] {
  const reader = new JsonReader(source, report);
  const documents: Document[] = [];
  while (reader.peek() !== undefined) {
    const place = reader.place;
    const request = reader.match(REQUEST_LINE);
    if (request === null) throw reader.error("expected a request line, such as `PUT _security/role/reader`");
    const method = request[1].toUpperCase();
    const requestPath = securityPathOf(request[2]);
    if (requestPath !== undefined) checkRequest(method, requestPath, place);
    // Other APIs, such as bulk, take several bodies.
    while (reader.peek() === "{" || reader.peek() === "[") {
      const root = reader.value();
      const isResponse = method === "GET" && SECURITY_API_SIGN.test(request[2]) && !request[2].includes("_privileges");
      if (isResponse) documents.push({ name, root });
      else if (requestPath !== undefined) documents.push({ name, requestPath, root });
    }
  }
  return documents;
}
