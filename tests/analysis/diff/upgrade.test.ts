// The same files under two releases. The expected decisions are those of the servers.

import { diff } from "rolecast/analysis";
import { expect, test } from "vitest";
import { elasticsearch } from "../policies.js";
import { filesOf, said } from "./policies.js";

const files = elasticsearch(
  `reader: {indices: [{names: ["*"], privileges: [read]}]}
inference_admin: {cluster: [monitor]}`,
  { m: { roles: ["superuser"], rules: { field: { username: "ann" } } } },
);
const upgrade = diff(files, files, { release: "7.17", toRelease: "9.5" });
const lossOf = (role) => upgrade.changes.find((change) => change.role === role && change.effect === "narrows");

test("an upgrade shows who loses system indices", () => {
  expect(upgrade.releases).toEqual({ old: "Elasticsearch 7.17", new: "Elasticsearch 9.5" });
  for (const role of ["reader", "superuser"]) {
    expect(lossOf(role).witness).toMatchObject({
      request: { indices: [expect.stringMatching(/^\./)] },
      old: { allowed: true },
      new: { allowed: false },
    });
  }
});

test("only the built-in roles that nobody is given are marked", () => {
  expect(["reader", "superuser", "apm_user"].map((role) => lossOf(role).unused_built_in)).toEqual([
    undefined,
    undefined,
    true,
  ]);
});

test("what the new release refuses is named, with its place", () => {
  expect(upgrade.doubts[0]).toMatchObject({
    message: expect.stringMatching(/^Elasticsearch 9.5 would refuse to load this: `inference_admin`/),
    new: { file: "roles.yml", line: 2 },
  });
});

test("the same release changes nothing, and a broken old policy is still an error", () => {
  expect(diff(files, files, { release: "7.17", toRelease: "7.17.29" })).toMatchObject({ verdict: "same" });
  expect(() => diff(files, files, { toRelease: "7.17" })).toThrow("built-in role");
});

test("with the same release, a role that only the new policy breaks is not a proof", () => {
  const [before, after] = ["monitor", "monitr"].map((name) => elasticsearch(`r: {cluster: [${name}]}`));
  expect(diff(before, after, { toRelease: "9.5" }).verdict).toBe("unknown");
});

test("in OpenSearch 2, rewriting a restricted pattern is not proved harmless", () => {
  const policy = (name) =>
    filesOf("opensearch", {
      roles: { r: { indices: [{ names: [name], actions: ["read"], query: { term: { a: 1 } } }] } },
    });
  const rewrite = (release) => diff(policy("/logs-.*/"), policy("logs-*"), { release });
  expect(said(rewrite("2.19"))).toEqual([expect.stringContaining("replaces `/logs-.*/` with `logs-*`")]);
  expect(rewrite("3.4").verdict).toBe("same");
});
