// The gateway as a Fetch handler.

import { GatewayCore } from "../core/core.js";
import { checkOptions } from "../options.js";
import type { GatewayOptions } from "../types.js";
import { FetchExchange } from "./exchange.js";
import { appendHeaders, FetchTransport } from "./transport.js";

/**
 * A handler for Workers, Hono, Bun or Deno. It never throws. Bad options throw a `RolecastError` here.
 * @example export default { fetch: createGateway({ mode: "guard", policy, upstream, authenticate }) };
 */
export function createGateway(given: GatewayOptions): (request: Request) => Promise<Response> {
  checkOptions(given);
  const options = { ...given };
  const core = new GatewayCore(options);
  const transport = new FetchTransport(options);
  return async (request) => {
    const { status, headers, body } = await core.handle(new FetchExchange(request, options, transport));
    const response = new Response(body, { status });
    // A text body has brought a content type of its own.
    if (typeof body === "string") response.headers.delete("content-type");
    appendHeaders(response.headers, headers);
    return response;
  };
}
