// Looking up actions.

import { findActions } from "rolecast/analysis";
import { expect, test } from "vitest";
import { opensearch } from "../policies.js";

const actionsOf = (word, dialect) => findActions(word, { dialect }).map(({ action }) => action);

test("an action comes with its level, its privileges and its REST calls in each dialect", () => {
  const found = findActions("indices:data/write/bulk");
  expect(found.map(({ dialect, level, privileges }) => [dialect, level, privileges.at(-1)])).toEqual([
    ["elasticsearch", "index", "all"],
    ["search-guard-6", "cluster", "UNLIMITED"],
    ["search-guard-7", "cluster", "SGS_UNLIMITED"],
    ["opensearch", "cluster", "unlimited"],
  ]);
  expect(found[0].rest).toContain("DELETE /{index}/_doc/{id}");
  expect(found[0].rest_sometimes).toContain("POST /{index}/_update/{id}");
});

test("a word finds actions by their name, a privilege, an endpoint or a REST call", () => {
  expect(actionsOf("MAPPINGS", "opensearch")).toContain("indices:admin/mappings/get");
  expect(actionsOf("delete_index", "elasticsearch")).toEqual([
    "indices:admin/data_stream/delete",
    "indices:admin/delete",
  ]);
  expect(actionsOf("_mget", "opensearch")).toEqual(["indices:data/read/mget", "indices:data/read/mget[shard]"]);
  expect(actionsOf("GET /logs/_count", "opensearch")).toEqual(["indices:data/read/search"]);
  expect(actionsOf("nonsense", "opensearch")).toEqual([]);
});

test("a dialect has only its own actions", () => {
  expect(actionsOf("xpack", "opensearch")).toEqual([]);
  expect(actionsOf("point_in_time/create", "elasticsearch")).toEqual([]);
});

test("a policy adds its own action groups", () => {
  const files = opensearch("r: { cluster_permissions: [] }", "", {
    groups: 'dropper: { allowed_actions: ["indices:admin/delete"] }',
  });
  expect(findActions("dropper", { files })).toMatchObject([{ action: "indices:admin/delete", dialect: "opensearch" }]);
});
