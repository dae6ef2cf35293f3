// The caller's own request, for a cluster that checks it itself.

import type { Bytes } from "../request/body.js";
import type { RequestHead } from "../request/call.js";
import { endToEndHeaders, headerOf } from "../request/headers.js";
import type { Outgoing } from "../upstream.js";

/** `body` is undefined if it was too long to read. */
export function passOn(request: RequestHead, body: Bytes | undefined, clientAddress: string | undefined): Outgoing {
  const { method, target } = request;
  const headers = endToEndHeaders(request.headers);
  delete headers["content-length"];
  if (clientAddress) {
    const earlier = headerOf(headers, "x-forwarded-for");
    headers["x-forwarded-for"] = earlier ? `${earlier}, ${clientAddress}` : clientAddress;
  }
  if (body === undefined) return { method, target, headers, streamsBody: true };
  return { method, target, headers, body: body.length > 0 ? body : undefined };
}
