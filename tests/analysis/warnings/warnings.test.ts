// Warnings about misspelled names, and about answers that depend on a missing catalog.

import { explain } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { checkActionName, KNOWN_ACTIONS } from "../../../dist/analysis/internal.js";
import { elasticsearch, opensearch, searchGuard7 } from "../policies.js";

const SEARCH = "indices:data/read/search";
const user = { username: "al", roles: ["baker"] };

describe("action names", () => {
  test.for([
    ["write", "not-an-action", "`privilege: write`"],
    ["DELETE /documents/_doc/1", "not-an-action", "`rest: DELETE /documents/_doc/1`"],
    ["indices:data/read/*", "not-an-action", "several actions"],
    ["indices:data/write", "not-an-action", "several actions"],
    ["", "not-an-action", SEARCH],
    ["indices:data/wrte/delete", "misspelled-action", "`indices:data/write/delete`"],
    ["indices:data/write/indx", "misspelled-action", "`indices:data/write/index`"],
    ["indices:admin/mappings/put", "misspelled-action", "`indices:admin/mapping/put`"],
    ["index:data/read/search", "misspelled-action", `\`${SEARCH}\``],
    ["Indices:Data/Read/Search", "misspelled-action", `\`${SEARCH}\``],
    ["indices/data/read/search", "misspelled-action", `\`${SEARCH}\``],
    ["data/read/search", "misspelled-action", `\`${SEARCH}\``],
    [`${SEARCH} `, "misspelled-action", `\`${SEARCH}\``],
    ["cluster:admin/ltr/stats", "unknown-action", "plugin"],
    ["cluster:admin/opendistro/ad/detector/get", "unknown-action", "plugin"],
  ])("`%s` is %s", ([action, code, help]) => {
    expect(checkActionName(action)).toMatchObject({ code, help: expect.stringContaining(help) });
  });

  test("known actions pass, with the suffixes that servers add", () => {
    expect([...KNOWN_ACTIONS, "indices:data/write/bulk[s][p]"].filter((action) => checkActionName(action))).toEqual([]);
  });
});

test("a role is reported as misspelled only if a defined one is near", () => {
  const files = elasticsearch("baker: { cluster: [monitor] }");
  const request = { user: { username: "al", roles: ["baker", "bakr", "pilot", "superuser"] }, limited_by: ["Baker"] };
  expect(explain(files, request).warnings).toEqual([
    { code: "misspelled-role", message: "the policy has no role `bakr`", help: "did you mean `baker`?" },
    { code: "unknown-role", message: "the policy has no role `pilot`" },
    { code: "misspelled-role", message: "the policy has no role `Baker`", help: "did you mean `baker`?" },
  ]);
});

describe("a missing catalog", () => {
  const restricted = (first, second, group) => `baker:
  index_permissions:
    - { index_patterns: ["${first}"], allowed_actions: [${group}], dls: '{"term":{"a":1}}' }
    - { index_patterns: ["${second}"], allowed_actions: [${group}], dls: '{"term":{"b":2}}' }`;
  const twoEntries = opensearch(restricted("*-1", "logs-1*", "read"));
  const writer = elasticsearch("baker: { indices: [{ names: [logs], privileges: [read, write] }] }");
  const warningsOf = (files, question, options) => explain(files, { user, ...question }, options).warnings;

  test.for([
    [twoEntries, { action: SEARCH, indices: ["logs-1"] }, "if `logs-1` exists, the server applies different"],
    [twoEntries, { action: SEARCH, expression: "logs-1" }, "if `logs-1` exists"],
    [twoEntries, { action: SEARCH }, "granted on every index that exists"],
    [
      searchGuard7(restricted("*-1", "logs-1*", "SGS_READ")),
      { action: SEARCH, indices: ["logs-1"] },
      "also matches an alias",
    ],
    [writer, { action: "indices:admin/mapping/put", indices: ["logs"] }, "is a data stream, the request is denied"],
    [writer, { action: SEARCH, indices: [".ds-logs-2026.01.31-000001"] }, "data stream, the request is allowed"],
  ])("is reported where it matters (%#)", ([files, question, reason]) => {
    expect(warningsOf(files, question)).toMatchObject([
      { code: "missing-catalog", message: expect.stringContaining(reason) },
    ]);
    expect(warningsOf(files, question, { catalog: { indices: [{ name: "logs-1" }] } })).toEqual([]);
  });

  test.for([
    [twoEntries, { action: SEARCH, indices: ["logs-10"] }],
    [twoEntries, { action: "indices:data/read/msearch" }],
    [writer, { action: SEARCH, indices: ["logs", "other"] }],
  ])("is not reported where it changes nothing (%#)", ([files, question]) => {
    expect(warningsOf(files, question)).toEqual([]);
  });
});
