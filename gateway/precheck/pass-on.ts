// The caller's own request, for a cluster that judges it itself.

import type { Dialect } from "../../bindings/index.js";
import { malformed } from "../refusals/refusal.js";
import type { Received } from "../request/body.js";
import { matchRoute } from "../request/path.js";
import type { Outgoing } from "../upstream.js";

export function passOn(request: Request, received: Received, dialect: Dialect): Outgoing {
  const { method, headers } = request;
  const { pathname, search } = new URL(request.url);
  const outgoing = { method, target: pathname + search, headers };
  if (received instanceof Uint8Array && received.length === 0) return outgoing;
  if (method !== "GET" && method !== "HEAD") return { ...outgoing, body: received };

  // Fetch cannot send a body with GET. On other routes than these, POST may write.
  const takesPost = matchRoute(method, pathname, dialect)?.route.methods.includes("GET|POST");
  if (!takesPost) malformed(`the gateway cannot forward a body with ${method} on this route: send it with POST`);
  return { ...outgoing, method: "POST", body: received };
}
