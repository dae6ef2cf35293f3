// What gateway/ offers to the other source folders beyond its public API. Nothing here is promised to users.

export { GatewayCore } from "./core/core.js";
export type { ClusterRequest, ClusterResponse, Exchange, Reply } from "./core/exchange.js";
export { checkCoreOptions, upstreamBaseOf } from "./options.js";
export { checksFor, type RestCheck, type RestChecks } from "./questions/checks-for.js";
export { DEFAULT_TIMEOUT_MS } from "./refusals/limits.js";
export { failure, malformed, Refusal } from "./refusals/refusal.js";
export { refusalReply } from "./refusals/responses.js";
export type { Bytes } from "./request/body.js";
export type { HeaderMap } from "./request/headers.js";
export { pathsOf, type Route } from "./routes/route.js";
export { routesFor } from "./routes/routes.js";
export type { CoreOptions } from "./types.js";
export { callerGone, timedOut } from "./upstream.js";
