import { expect, test } from "vitest";
import { loadPolicy } from "../../bindings/index.js";
import privileges from "../../compiler/dialects/elasticsearch/tables/9.5/index-privileges.json";
import { compile } from "../../compiler/index.js";
import { questionsFor } from "../../gateway/index.js";
import { GRANTING_PRIVILEGES } from "../../gateway/refusals/granting-privileges.js";
import { lines, requestOf } from "./support.js";

const ask = (line, body = undefined, dialect = "elasticsearch") => questionsFor(requestOf(line, body), dialect);

async function summary(...request) {
  const questions = await ask(...request);
  return questions.map(({ action, indices, expression }) => [action, indices ?? expression ?? []].flat().join(" "));
}

test.each([
  ["GET /_cluster/health", undefined, ["cluster:monitor/health"]],
  ["GET /_search", undefined, ["indices:data/read/search _all"]],
  ["GET /a%2Cb*/_count/", undefined, ["indices:data/read/search a,b*"]],
  ["HEAD /a/_doc/7", undefined, ["indices:data/read/get a"]],
  ["POST /a/_mget", { ids: [1, 2] }, ["indices:data/read/mget", "indices:data/read/mget[shard] a"]],
  [
    "POST /a/_msearch",
    lines({}, {}, { index: ["b", "c"] }, {}),
    ["indices:data/read/msearch", "indices:data/read/search a", "indices:data/read/search b,c"],
  ],
  [
    "POST /a/_bulk",
    lines({ delete: { _id: 1 } }, { create: { _index: "b" } }, { delete: { _index: "not an action" } }),
    [
      "indices:data/write/bulk",
      "indices:data/write/bulk[s] a",
      "indices:data/write/delete a",
      "indices:data/write/bulk[s] b",
      "indices:data/write/index:op_type/create b",
      "indices:admin/auto_create b",
      "indices:admin/mapping/auto_put b",
    ],
  ],
  [
    "POST /a*/_delete_by_query",
    {},
    [
      "indices:data/write/delete/byquery a*",
      "indices:data/read/search a*",
      "indices:data/write/bulk",
      "indices:data/write/bulk[s] a*",
      "indices:data/write/delete a*",
      "indices:data/read/scroll",
    ],
  ],
  ["PUT /a", { aliases: { b: {} } }, ["indices:admin/create a", "indices:admin/aliases b"]],
  ["POST /_aliases", { actions: [{ add: { index: "a", aliases: ["b"] } }] }, ["indices:admin/aliases a b"]],
  ["PUT /_data_stream/a", undefined, ["indices:admin/data_stream/create a"]],
])("%s", async (line, body, expected) => {
  expect(await summary(line, body)).toEqual(expected);
});

test("each server has its own actions", async () => {
  expect(await summary("PUT /a/_doc/1", {}, "opensearch")).toEqual([
    "indices:data/write/index a",
    "indices:data/write/bulk",
    "indices:data/write/bulk[s] a",
    "indices:admin/create a",
    "indices:admin/mapping/put a",
  ]);
  expect(await summary("GET /_cluster/settings")).toEqual(["cluster:monitor/settings"]);
  expect(await summary("GET /_cluster/settings", undefined, "opensearch")).toEqual(["cluster:monitor/state"]);
  expect(await ask("GET /a/_doc/1", undefined, "search-guard-6")).toEqual([
    { action: "indices:data/read/get", indices: ["a"], types: ["_doc"] },
  ]);
});

test("a question carries the options of its expression", async () => {
  expect(await ask("GET /a*/_search?expand_wildcards=all&ignore_unavailable")).toEqual([
    {
      action: "indices:data/read/search",
      expression: "a*",
      expand_wildcards: ["open", "closed", "hidden"],
      ignore_unavailable: true,
    },
  ]);
});

test("what is not understood is an error", async () => {
  await expect(ask("POST /_sql", {})).rejects.toMatchObject({ name: "RolecastError", code: "unsupported" });
  await expect(ask("POST /_search", { pit: { id: "x" } })).rejects.toMatchObject({ code: "unsupported" });
  await expect(ask("POST /_bulk", "{")).rejects.toMatchObject({ code: "bad-request" });
  await expect(ask("GET /", undefined, "elastic")).rejects.toThrow("`dialect` must be");
});

test("a refusal names the index privileges that do grant the action", () => {
  const names = Object.keys(privileges.privileges).filter((name) => !/failure_store/.test(name));
  const roles = Object.fromEntries(
    names.map((name) => [`has_${name}`, { indices: [{ names: ["*"], privileges: [name] }] }]),
  );
  const policy = loadPolicy(compile({ "roles.json": JSON.stringify(roles) }).bytecode);
  // A data stream, since some privileges may update the mappings of a plain index without being named for it.
  policy.setCatalog({ data_streams: [{ name: "a", backing_indices: [] }] });
  const actions = Object.keys(GRANTING_PRIVILEGES).filter((action) => /^indices:(?!.*template)/.test(action));
  expect(actions.length).toBeGreaterThan(40);
  for (const action of actions) {
    const granting = names.filter((name) => policy.subject({ username: "u", roles: [`has_${name}`] }).can(action, "a"));
    expect(GRANTING_PRIVILEGES[action].split(",").sort(), action).toEqual(granting.sort());
  }
});
