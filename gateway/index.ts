// `rolecast/gateway`: REST requests as questions, and a Fetch handler that stands in front of a cluster.

export { createGateway } from "./fetch/handler.js";
export { questionsFor } from "./questions/questions-for.js";
export type { AuditEvent, AuditResponseEvent, ClusterMappings, GatewayOptions } from "./types.js";
