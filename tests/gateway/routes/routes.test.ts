import { expect, test } from "vitest";
import { checksFor, pathsOf, routesFor } from "../../../gateway/internal.js";
import { matchRoute, writePath } from "../../../gateway/request/path.js";
import { gatewayOf, POLICIES } from "../support.js";

const send = gatewayOf("guard");

test.each(["elasticsearch", "opensearch", "search-guard-7"])("no route of %s hides another", (dialect) => {
  for (const route of routesFor(dialect)) {
    for (const path of pathsOf(route.path).map((form) => form.replace(/\{\w+\}/g, "x"))) {
      for (const method of route.methods.split("|")) {
        const match = matchRoute(method, path, dialect);
        expect([method, match?.route.action, writePath(match.route, match.parts)]).toEqual([
          method,
          route.action,
          path,
        ]);
      }
    }
  }
});

test.each([
  ["GET /_license"],
  ["GET /_xpack"],
  ["GET /_ilm/policy/logs"],
  ["GET /_nodes/_all/http"],
  ["GET /_snapshot/backups/_all?verbose=false"],
  ["PUT /_snapshot/backups/daily?wait_for_completion=true", { indices: "logs-*" }],
  ["PUT /_template/logs", { index_patterns: ["logs-*"] }],
  ["GET /logs-1/_stats/_all"],
  ["GET /logs-1/_doc/_meta"],
  ["POST /logs-1/_analyze", { text: "a" }],
])("%s needs its action and no more", async (line, body = undefined) => {
  expect((await send("steward", line, body)).forwarded.line).toBe(line);
  expect((await send("nobody", line, body)).reason).toContain("is unauthorized for user [nobody]");
});

test.each([
  // Each would reach another API than the one that was checked.
  ["GET /_nodes/%68ot_threads", "the route"],
  ["GET /_snapshot/backups/%5Fstatus", "the route"],
  ["POST /_analyze?index=payroll", "the parameter [index]"],
  ["PUT /_ilm/policy/logs", "unless the policy allows the user everything"],
  ["POST /logs-1/_async_search", "unless the policy allows the user everything"],
])("%s is refused", async (line, reason) => {
  expect(await send("steward", line)).toMatchObject({ status: 403, reason: expect.stringContaining(reason) });
});

test("a route on indices is narrowed, and needs its cluster actions too", async () => {
  expect((await send("keeper", "GET /logs-o*,pay*/_shard_stores")).forwarded.line).toBe("GET /logs-old/_shard_stores");
  expect((await send("keeper", "GET /_cat/shards/logs-1")).reason).toContain("[cluster:monitor/state]");
});

test("OpenSearch lists the shards of a search only to a user who may search", () => {
  const { checks } = checksFor("GET", "/logs-1/_search_shards", undefined, "opensearch");
  expect(checks.map(({ question }) => question.action)).toEqual([
    "indices:admin/shards/search_shards",
    "indices:data/read/search",
  ]);
});

test("precheck refuses only for an action that a server has confirmed", async () => {
  expect((await gatewayOf("precheck")("nobody", "GET /_license")).status).toBe(403);
  expect((await gatewayOf("precheck")("nobody", "GET /_ilm/policy")).status).toBe(200);
  expect((await gatewayOf("precheck")("nobody", "GET /_security/api_key?owner=true")).status).toBe(200);
  expect((await gatewayOf("precheck", { policy: POLICIES.opensearch })("reader", "GET /_license")).status).toBe(200);
});

test.each([
  [200, { set: { field: "env", value: "{{host}}", if: "ctx.a != null" } }],
  [200, { grok: { field: "message", patterns: ["%{IP:client}"], on_failure: [{ drop: {} }] } }],
  [403, { set: { field: "_index", value: "payroll" } }],
  [403, { set: { field: "{{name}}", value: "payroll" } }],
  [403, { grok: { field: "message", patterns: ["%{WORD:_index}"] } }],
  [403, { trim: { field: "a", on_failure: [{ reroute: {} }] } }],
  [403, { json: { field: "message", add_to_root: true } }],
  [403, { enrich: {} }],
])("storing a pipeline gives %i with %j", async (status, processor) => {
  expect((await send("steward", "PUT /_ingest/pipeline/p", { processors: [processor] })).status).toBe(status);
  expect((await send("steward", "PUT /_ingest/pipeline/p", { on_failure: [processor] })).status).toBe(status);
});
