// Cases on which rolecast once differed from Elasticsearch. The expected answers are the reference program's.

import { expect, test } from "vitest";
import { elasticsearchPolicy, SEARCH } from "../../../support/policies.js";

const user = { username: "ann", roles: ["r"] };

test("a data stream's name does not cover the failure store of its backing index", () => {
  const policy = elasticsearchPolicy({ roles: { r: { indices: [{ names: ["logs"], privileges: ["all"] }] } } });
  policy.setCatalog({ data_streams: [{ name: "logs", backing_indices: [".ds-logs-1"] }] });
  const indices = ["logs::failures", ".ds-logs-1", ".ds-logs-1::data", ".ds-logs-1::failures"];
  expect(policy.decide({ user, action: SEARCH, indices }).denied).toEqual([".ds-logs-1::failures"]);
});

test.each([
  ["", false],
  ["//", true],
  ["/#*/", false],
  ["/#{0,}/", false],
  ["/(a&b)*/", false],
  ["/#?/", true],
  ["/#{0,3}/", true],
  ["/<+1-5>/", true],
  ["/<1-2147483647>/", true],
])("has_privileges on the name %j under `*` is %s", (name, expected) => {
  const entry = { names: ["*"], privileges: ["read"], allow_restricted_indices: true };
  const policy = elasticsearchPolicy({ roles: { r: { indices: [entry] } } });
  const { has_privileges } = policy.decide({
    user,
    has_privileges: { index: [{ names: [name], privileges: ["read"] }] },
  });
  expect(has_privileges.has_all_requested).toBe(expected);
});

test.each([
  ["manage_own_api_key", false],
  ["none", true],
  ["monitor", true],
])("has_privileges on the cluster privilege `none` under %s is %s", (held, expected) => {
  const policy = elasticsearchPolicy({ roles: { r: { cluster: [held] } } });
  expect(policy.decide({ user, has_privileges: { cluster: ["none"] } }).has_privileges.cluster.none).toBe(expected);
});
