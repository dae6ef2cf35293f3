import { expect, test } from "vitest";
import { checksFor, routesFor } from "../../../gateway/internal.js";
import { lines } from "../support.js";

function summary(line, body = undefined, dialect = "elasticsearch") {
  const text = typeof body === "object" ? JSON.stringify(body) : body;
  return checksFor(...line.split(" "), text, dialect).checks.map(({ question, condition, item }) => {
    const { action, indices, expression } = question;
    const words = [item === undefined ? [] : `${item}:`, action, indices ?? expression ?? []].flat().join(" ");
    return condition ? `${words} if ${condition}` : words;
  });
}

test("a check that depends on the data has its condition", () => {
  expect(summary("PUT /a/_doc/1")).toEqual([
    "indices:data/write/index",
    "indices:data/write/bulk",
    "indices:data/write/bulk[s] a",
    "indices:data/write/index:op_type/index a",
    "indices:admin/auto_create a if the index does not exist yet",
    "indices:admin/mapping/auto_put a if a document has a field that the mappings lack",
  ]);
});

test("the checks of a batch name their item", () => {
  const body = lines({ index: "a" }, { retriever: {} }, { indices: ["b*"], project_routing: "x" }, {}).trimEnd();
  expect(summary("POST /_msearch", body)).toEqual([
    "indices:data/read/msearch",
    "0: indices:data/read/search a",
    "1: indices:data/read/search b*",
  ]);
  expect(summary("POST /a/_bulk", '{"delete":{"_id":"1"}}')).toEqual([
    "indices:data/write/bulk",
    "0: indices:data/write/bulk[s] a",
    "0: indices:data/write/delete a",
  ]);
});

test.each([
  ["get a/_search?search_pipeline=p", { query: { wrapper: {} }, ext: {} }, ["indices:data/read/search a"]],
  [
    "GET /a/_count",
    { query: { terms: { id: { index: "b", id: "1", path: "id" } } } },
    ["indices:data/read/search a", "indices:data/read/get b"],
  ],
  ["DELETE /logs-*", undefined, ["indices:admin/delete logs-*"]],
  ["PUT /a", { mappings: { properties: { q: { type: "percolator" } } } }, ["indices:admin/create a"]],
  ["POST /_aliases", { actions: [{ add: { index: "a*", alias: "b" } }] }, ["indices:admin/aliases a*,b"]],
  ["PUT /a*/_alias/b", undefined, ["indices:admin/aliases a*,b"]],
])("%s is answered, though the guard would not pass it", (line, body, expected) => {
  expect(summary(line, body)).toEqual(expected);
});

test("a reindex with a script is checked on both indices", () => {
  const checks = summary("POST /_reindex", { source: { index: "a" }, dest: { index: "b", pipeline: "p" }, script: {} });
  expect(checks).toContain("indices:data/read/search a");
  expect(checks).toContain("indices:data/write/bulk[s] b if the query matches a document");
});

test("a search of a point in time says what is missing", () => {
  const { checks, incomplete } = checksFor("POST", "/_search", '{"pit":{"id":"x"}}', "elasticsearch");
  expect([checks, incomplete]).toEqual([[], expect.stringContaining("indices:data/read/search")]);
});

test("an unknown route and a damaged body are errors", () => {
  expect(() => summary("GET /_nothing")).toThrow(expect.objectContaining({ code: "unknown-route" }));
  expect(() => summary("POST /_mget", "{")).toThrow(expect.objectContaining({ code: "bad-request" }));
});

test("each dialect lists its own routes", () => {
  const actionsOf = (dialect) =>
    routesFor(dialect).flatMap(({ api, action }) => (api === "cluster.get_settings" ? action : []));
  expect(actionsOf("elasticsearch")).toEqual(["cluster:monitor/settings"]);
  expect(actionsOf("opensearch")).toEqual(["cluster:monitor/state"]);
});
