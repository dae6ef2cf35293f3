// The official clients. They have a package of their own, which keeps them out of the way of `npm test`.

export * as elasticsearch from "@elastic/elasticsearch";
export * as opensearch from "@opensearch-project/opensearch";
export { default as express } from "express";
