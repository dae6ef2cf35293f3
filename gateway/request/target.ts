// Splits a request's target into its path and query, and refuses a path that could be read as another request.

import type { Dialect } from "../../bindings/index.js";
import { malformed, quoted } from "../refusals/refusal.js";
import { matchRoute } from "./path.js";

/** `.` and `..`, which URL parsers and proxies remove even when they are percent-encoded. */
const DOT_SEGMENT = /\/(\.|%2e){1,2}(\/|$)/i;

export function pathOf(target: string): string {
  const end = target.indexOf("?");
  return end === -1 ? target : target.slice(0, end);
}

/** The query with its question mark, or an empty string. */
export function queryOf(target: string): string {
  return target.slice(pathOf(target).length);
}

/** Refuses a target that a URL parser between the gateway and the cluster would change. */
export function demandStableTarget(target: string): void {
  const path = pathOf(target);
  if (!path.startsWith("/")) malformed(`the path ${quoted(path)} must start with a slash`);
  if (/[\0- #]/.test(target) || path.includes("\\")) {
    malformed("a space, a control character, [#] or [\\] in the URL must be percent-encoded");
  }
  if (DOT_SEGMENT.test(path)) {
    malformed("the gateway cannot forward a path with the segment [.] or [..]: use [_bulk] or [_mget] for such an id");
  }
}

/**
 * Fetch turns `DELETE /logs/_doc/..` into `DELETE /logs/`, which deletes the index. The final slash is the only trace
 * of that, so it is accepted only where no other request can have left it.
 */
export function demandNotShortened(method: string, path: string, dialect: Dialect): void {
  if (path.endsWith("/") && path !== "/" && mayBeShortened(method, path, dialect)) {
    const cause = "which is also what remains of an id or a name that is [.] or [..]";
    malformed(`the path ${quoted(path)} ends in a slash, ${cause}: remove the slash`);
  }
}

function mayBeShortened(method: string, path: string, dialect: Dialect): boolean {
  const route = matchRoute(method, path, dialect)?.route;
  if (method !== "GET" && method !== "HEAD") {
    // No route has a name or an id after `_bulk` or after the word that starts a search.
    return route?.api !== "bulk" && !(method === "POST" && route?.action.startsWith("indices:data/read/"));
  }
  // A read changes nothing, but the answer about an index must not be taken for one about a document.
  const originals = [`${path}id`, `${path}_doc/id`];
  return originals.some((original) => matchRoute(method, original, dialect)?.parts.id !== undefined);
}
