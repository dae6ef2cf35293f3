// How `replay` groups requests, and what it leaves undecided.

import { replay } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { BULK_SHARD, elasticsearchEvent, logOf, openSearchEvent, openSearchPolicy, SEARCH } from "./lines.js";

const READER = { "roles.yml": "app: { indices: [{ names: [logs-1], privileges: [read] }] }" };
const OPENSEARCH_READER = openSearchPolicy(
  `app: { index_permissions: [{ index_patterns: [logs-1], allowed_actions: [read, "${BULK_SHARD}"] }] }`,
);
const search = (indices, more = {}) => elasticsearchEvent("ann", ["app"], SEARCH, indices, more);

test("folds dated indices, counts requests and not lines, keeps 100 ids, and puts the largest group first", async () => {
  const daily = Array.from({ length: 120 }, (_, n) =>
    [1, 2].map((day) => search([`web-2026.12.0${day}`], { "request.id": `r${n}` })),
  );
  const { newly_refused: groups } = await replay(READER, logOf(search(["archive"]), ...daily.flat()));
  expect(groups.map(({ indices, requests, ids, allowed_by }) => [indices, requests, ids.length, allowed_by])).toEqual([
    [["web-*"], 120, 100, ["app"]],
    [["archive"], 1, 1, ["app"]],
  ]);
});

test("the old policy names the role that allowed a request", async () => {
  const before = { "roles.yml": "app: {}\nwide: { indices: [{ names: ['*'], privileges: [read] }] }" };
  const logs = logOf(elasticsearchEvent("ann", ["app", "wide"], SEARCH, ["orders"]));
  expect((await replay(READER, logs, { before })).newly_refused[0].allowed_by).toEqual(["wide"]);
});

test.each([
  ["refused-or-narrowed", READER, search(["logs-1", "logs-2"])],
  ["api-key", READER, search(["orders"], { "authentication.type": "API_KEY" })],
  ["remote-cluster", READER, search(["logs-1", "east:logs-1"])],
  ["error", READER, search(["x".repeat(70_000)])],
  ["unknown-roles", OPENSEARCH_READER, openSearchEvent("bob", SEARCH, ["logs-1"])],
  ["indices-not-logged", OPENSEARCH_READER, openSearchEvent("ann", BULK_SHARD, undefined)],
])("leaves a request undecided: %s", async (reason, policy, event) => {
  expect(await replay(policy, logOf(event))).toMatchObject({ newly_refused: [], undecided: [{ reason, requests: 1 }] });
});

describe("a list of users replays the mappings", () => {
  const mapped = (group) => ({ ...READER, "role_mapping.yml": `app: ["cn=${group}"]` });
  const users = { ann: { groups: ["cn=ops"] } };

  test.each([
    ["ops", 0],
    ["dev", 1],
  ])("on Elasticsearch, with the role mapped to %s", async (group, refused) => {
    expect((await replay(mapped(group), logOf(search(["logs-1"])), { users })).newly_refused).toHaveLength(refused);
  });

  test("on OpenSearch", async () => {
    const mappings = "_meta: { type: rolesmapping, config_version: 2 }\napp: { backend_roles: [ops] }";
    const policy = { ...OPENSEARCH_READER, "roles_mapping.yml": mappings };
    const logs = logOf(...["bob", "eve"].map((user) => openSearchEvent(user, SEARCH, ["logs-1"])));
    const result = await replay(policy, logs, { users: { bob: { backend_roles: ["ops"] }, eve: ["dev"] } });
    expect(result).toMatchObject({ newly_refused: [{ user: "eve" }], undecided: [] });
  });
});

test("refuses the log of the other kind of server", async () => {
  await expect(replay(OPENSEARCH_READER, logOf(search(["a"])))).rejects.toThrow("has lines from Elasticsearch");
});

test.each([{ timed_out: true }, { _shards: { failed: 1 } }])("a partial search is an error: %j", async (flaw) => {
  const fields = { audit_category: { keyword: {} } };
  const request = async (_, body) => (body ? { hits: {}, aggregations: {}, ...flaw } : { fields });
  await expect(replay(OPENSEARCH_READER, { index: "audit", request })).rejects.toThrow("only a part of the log");
});
