// `rolecast/server`: the gateway as a request listener for `node:http` and Express.

export { createNodeGateway, type NodeGateway, type NodeGatewayOptions } from "./http/node-gateway.js";
