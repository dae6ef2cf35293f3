// The privileges that are recommended for a set of actions.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { questionsFor } from "rolecast/gateway";
import { describe, expect, test } from "vitest";
import { adviceFor } from "../../../dist/analysis/actions/advice.js";
import { readPolicy } from "../../../dist/compiler/internal.js";
import { elasticsearch, opensearch, searchGuard6, searchGuard7 } from "../policies.js";

const version2 = (files) => (cluster, index) =>
  files(`r: ${JSON.stringify({ cluster_permissions: cluster, index_permissions: [entry(index)] })}`, "r: {users: [u]}");
const entry = (index) => ({ index_patterns: ["logs"], allowed_actions: index });

/** For each dialect, a policy in which the user `u` has these privileges on the cluster and on `logs`. */
const POLICIES = {
  elasticsearch: (cluster, privileges) =>
    elasticsearch(
      `r: ${JSON.stringify({ cluster, indices: privileges.length ? [{ names: ["logs"], privileges }] : [] })}`,
      {
        m: { roles: ["r"], rules: { field: { username: "u" } } },
      },
    ),
  opensearch: version2(opensearch),
  "search-guard-7": version2(searchGuard7),
  "search-guard-6": (cluster, index) =>
    searchGuard6(`r: ${JSON.stringify({ cluster, indices: { logs: { "*": index } } })}`, "r: {users: [u]}"),
};
const modelOf = (dialect) => readPolicy(POLICIES[dialect]([], []), { dialect }).model;

test.for([
  ["opensearch", "indices:data/read/search", [], ["search"]],
  ["opensearch", "indices:admin/mappings/get", [], ["indices:admin/mappings/get"]],
  ["opensearch", "indices:admin/aliases/get", [], ["indices:admin/aliases/get"]],
  ["opensearch", "indices:admin/auto_create", [], ["create_index"]],
  ["opensearch", "indices:data/write/index", ["cluster_composite_ops"], ["index"]],
  ["opensearch", "indices:data/write/delete", ["cluster_composite_ops"], ["delete", "indices:data/write/bulk[s]"]],
  ["opensearch", "indices:data/read/scroll", ["cluster_composite_ops_ro", "indices:data/read/scroll/clear"], []],
  ["search-guard-7", "indices:data/read/mget", ["SGS_CLUSTER_COMPOSITE_OPS_RO"], ["SGS_GET"]],
  ["search-guard-6", "cluster:monitor/health", ["CLUSTER_MONITOR"], []],
  ["elasticsearch", "cluster:monitor/state", ["monitor"], []],
  ["elasticsearch", "cluster:admin/settings/update", ["cluster:admin/settings/update"], []],
  ["elasticsearch", "indices:admin/index_template/get", ["monitor"], []],
  ["elasticsearch", "indices:admin/close", [], ["indices:admin/close"]],
  ["elasticsearch", "indices:admin/ilm/explain", [], ["view_index_metadata"]],
  ["elasticsearch", "indices:data/write/index", [], ["create"]],
  ["elasticsearch", "indices:data/write/index:op_type/create", [], ["create_doc"]],
])("%s: %s", ([dialect, action, cluster, index]) => {
  expect(adviceFor(modelOf(dialect), [action])).toMatchObject({ cluster, index });
});

test("a wider privilege replaces a narrower one that it covers", () => {
  const actions = ["indices:data/write/index:op_type/create", "indices:data/write/update"];
  expect(adviceFor(modelOf("elasticsearch"), actions).index).toEqual(["index"]);
});

test("what is granted already is left out, and what depends on the data is listed apart", () => {
  const isGranted = (action) => action === "indices:data/write/bulk";
  expect(adviceFor(modelOf("opensearch"), ["indices:data/write/index"], { isGranted })).toEqual({
    cluster: [],
    index: ["index"],
    followUps: ["indices:data/write/bulk[s]"],
    conditional: ["indices:admin/create"],
  });
});

test("a privilege that is not accepted gives way to the next best", () => {
  const accepts = ({ name }) => name !== "search";
  expect(adviceFor(modelOf("opensearch"), ["indices:data/read/search"], { accepts }).index).toEqual(["read"]);
});

test("a failure store needs a privilege of its own", () => {
  const advice = adviceFor(modelOf("elasticsearch"), ["indices:data/read/search"], { index: "logs::failures" });
  expect(advice.index).toEqual(["read_failure_store"]);
});

describe.for(Object.keys(POLICIES))("in %s, the advice for the first action allows the whole request", (dialect) => {
  test.for([
    ["PUT /logs/_doc/1", "{}"],
    ["DELETE /logs/_doc/1"],
    ["POST /logs/_update/1", '{"doc":{}}'],
    ["POST /logs/_bulk", '{"index":{"_id":"1"}}\n{}\n'],
    ["POST /logs/_mget", '{"ids":["1"]}'],
    ["POST /logs/_msearch", "{}\n{}\n"],
    ["POST /logs/_delete_by_query", "{}"],
    ["POST /logs/_update_by_query", "{}"],
    ["POST /logs/_refresh"],
    ["GET /logs/_mapping/field/a"],
  ])("%s", async ([call, body]) => {
    const [method, path] = call.split(" ");
    const headers = { "content-type": "application/json" };
    const questions = await questionsFor(new Request(`http://localhost${path}`, { method, body, headers }), dialect);
    const { cluster, index, conditional } = adviceFor(modelOf(dialect), [questions[0].action]);
    const policy = loadPolicy(compile(POLICIES[dialect](cluster, index), { dialect }).bytecode);
    const denied = questions.filter((question) => !policy.decide({ ...question, user: { username: "u" } }).allowed);
    expect(denied.filter(({ action }) => !conditional.includes(action))).toEqual([]);
  });
});
