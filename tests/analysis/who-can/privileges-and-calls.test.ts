// Who has a privilege, and who may make a REST call.

import { whoCan } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { elasticsearch } from "../policies.js";
import { DIALECTS, NAMES, policyOf } from "../questions/policies.js";

const namesOf = (roles) => roles.filter(({ holders }) => holders.length > 0).map(({ name }) => name);

describe.for(DIALECTS)("%s", (dialect) => {
  const names = NAMES[dialect];
  const cluster = dialect === "elasticsearch" ? [] : ["indices:data/write/bulk"];
  const files = policyOf(dialect, {
    all_logs: { cluster, indices: { "logs-*": [names.write], other: [names.write] } },
    deleter: { indices: { "logs-*": [names.delete] } },
    elsewhere: { cluster, indices: { other: [names.write] } },
    one_log: { cluster, indices: { "logs-1": [names.write] } },
  });

  test("a privilege on a wildcard separates the roles that have all of it from those with a part", () => {
    const { roles, partial } = whoCan(files, { privilege: names.write, index: "logs-*" }, { dialect });
    expect([namesOf(roles), namesOf(partial)]).toEqual([["all_logs"], ["deleter", "one_log"]]);
    expect(roles[0].grants.map(({ message }) => message)).toEqual([`\`${names.write}\` on \`logs-*\``]);
    expect(partial[0].missing).toContain("indices:data/write/index");
  });

  test("a REST call leaves out roles that pass only its checks on the cluster", () => {
    const { roles, partial } = whoCan(files, { rest: "PUT /logs-1/_doc/1" }, { dialect });
    expect(namesOf(roles)).toEqual(["all_logs", "one_log"]);
    expect(namesOf(partial)).not.toContain("elsewhere");
  });

  test("an unknown privilege is an error", () => {
    expect(() => whoCan(files, { privilege: "nonsense", index: "a" }, { dialect })).toThrow("`nonsense`");
  });
});

test("a search that Elasticsearch would narrow to nothing does not count", () => {
  const files = policyOf("elasticsearch", {
    logs: { indices: { "logs-*": ["read"] } },
    pay: { indices: { "pay*": ["read"] } },
  });
  const catalog = { indices: [{ name: "payroll" }, { name: "logs-1" }] };
  for (const rest of ["GET /payroll*/_search", "GET /payroll/_search?ignore_unavailable=true"]) {
    expect(namesOf(whoCan(files, { rest }, { catalog }).roles)).toEqual(["pay"]);
  }
});

test("`cluster:index` finds remote entries", () => {
  const files = elasticsearch("far: { remote_indices: [{ clusters: [east], names: [a], privileges: [read] }] }");
  const hasIt = (index) => whoCan(files, { privilege: "read", index }).roles.some(({ name }) => name === "far");
  expect(["east:a", "west:a", "a"].map(hasIt)).toEqual([true, false, false]);
});

test.for([
  ["misspelled-action", { action: "indices:data/wrte/delete", index: "a" }],
  ["no-documents", { privilege: "read", index: ".opendistro_security" }],
  ["missing-catalog", { action: "indices:data/read/search", index: ".ds-logs-000001" }],
])("warns of %s", ([code, question]) => {
  expect(whoCan(policyOf("opensearch", { r: {} }), question).notes).toMatchObject([{ code }]);
});
