// `check --requests` says once that its answers may depend on a catalog.

import { expect, test } from "vitest";
import { folderOf, rolecast } from "./run.js";

const entry = (pattern) => ({ index_patterns: [pattern], allowed_actions: ["read"], fls: ["~x"] });
const REQUEST = { user: { username: "ann", roles: ["r"] }, action: "indices:data/read/search", indices: ["logs-1"] };

test.each([
  ["two restricted entries", ["*-1", "logs-1*"], [], 1],
  ["two restricted entries and a catalog", ["*-1", "logs-1*"], ["--catalog", "indices.json"], 0],
  ["one restricted entry", ["*-1"], [], 0],
])("a role with %s", async (_, patterns, flags, warnings) => {
  const cwd = folderOf({
    "policy/roles.json": JSON.stringify({ r: { index_permissions: patterns.map(entry) } }),
    "indices.json": '{"indices": [{"name": "logs-1"}]}',
  });
  const input = `${JSON.stringify(REQUEST)}\n`.repeat(2);
  const args = ["check", "policy", "--dialect", "opensearch", "--requests", "-", ...flags];
  const { status, stderr } = await rolecast(args, { cwd, input });
  expect([status, stderr.split("no catalog was given").length - 1]).toEqual([0, warnings]);
});
