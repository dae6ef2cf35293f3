// Fetch cannot send a body with GET or HEAD.

import type { Dialect } from "../../bindings/index.js";
import { malformed } from "../refusals/refusal.js";
import { matchRoute } from "../request/path.js";
import { pathOf } from "../request/target.js";
import type { Outgoing } from "../upstream.js";

/** Changes the method to POST where that is the same request. On other routes, POST may write. */
export function withSendableBody(outgoing: Outgoing, dialect: Dialect): Outgoing {
  const { method, target, body, streamsBody } = outgoing;
  if ((method !== "GET" && method !== "HEAD") || (body === undefined && !streamsBody)) return outgoing;
  const takesPost = matchRoute(method, pathOf(target), dialect)?.route.methods.includes("GET|POST");
  if (!takesPost) malformed(`the gateway cannot forward a body with ${method} on this route: send it with POST`);
  return { ...outgoing, method: "POST" };
}
