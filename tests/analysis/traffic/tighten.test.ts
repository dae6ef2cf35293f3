// What `tighten` writes, and what it must keep.

import { load } from "js-yaml";
import { tighten } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { BULK_SHARD, elasticsearchEvent, logOf, openSearchEvent, openSearchPolicy, SEARCH } from "./lines.js";

const EVERYTHING = {
  "roles.yml": "app: { indices: [{ names: ['*'], privileges: [all] }] }\nidle: { cluster: [all] }\n",
};
const search = (index, roles = ["app"]) => elasticsearchEvent("ann", roles, SEARCH, [index]);
const entriesOf = ({ changes }) => changes.find(({ role }) => role === "app").indices.flatMap(({ after }) => after);

test.each([
  ["dated names become a pattern", ["logs-2026.12.20", "logs-2026.12.21"], ["logs-*"]],
  ["plain names stay", ["orders", "carts"], ["carts", "orders"]],
  ["a name that looks like a regex is not written", ["/a.+/"], ["*"]],
  ["a name that looks like a wildcard is not written", ["a?b"], ["*"]],
])("%s", async (_, indices, names) => {
  const result = await tighten(EVERYTHING, logOf(...indices.map((index) => search(index))));
  expect(entriesOf(result)).toEqual([{ names, privileges: ["read"] }]);
});

test("a name that YAML would read as another type stays text", async () => {
  const { files } = await tighten(EVERYTHING, logOf(search("true"), search("1e3")));
  expect(load(files["roles.yml"])).toEqual({ app: { indices: [{ names: ["1e3", "true"], privileges: ["read"] }] } });
});

test("keeps restrictions, and the grants that a log cannot show", async () => {
  const restrictions = { query: '{"term":{"a":1}}', field_security: { grant: ["a"] } };
  const applications = [{ application: "kibana", privileges: ["*"], resources: ["*"] }];
  const roles = { app: { indices: [{ names: ["a", "b"], privileges: ["all"], ...restrictions }], applications } };
  const { files, kept } = await tighten({ "roles.json": JSON.stringify(roles) }, logOf(search("a")));
  expect(JSON.parse(files["roles.json"])).toEqual({
    app: { indices: [{ names: ["a"], privileges: ["read"], ...restrictions }], applications },
  });
  expect(kept).toEqual([{ role: "app", message: "its application privileges cannot be seen in a log" }]);
});

describe("a change that would lift a restriction is not made", () => {
  // Elasticsearch merges entries that have the same names, so narrowing `x*` to `x` would drop the query.
  const app = { indices: [{ names: ["x*"], privileges: ["read"], query: '{"term":{"a":1}}' }] };
  const watch = { indices: [{ names: ["x"], privileges: ["monitor"] }] };
  const held = ["app", "watch"];
  const logs = logOf(search("x", held), elasticsearchEvent("ann", held, "indices:monitor/stats", ["x"]));
  const put = (name, body) => `curl -X PUT localhost:9200/_security/role/${name} -d '${JSON.stringify(body)}'\n`;

  test.each([
    ["in a file", { "roles.json": JSON.stringify({ app, watch }) }],
    ["as a proposal", { "setup.sh": put("app", app) + put("watch", watch) }],
  ])("%s", async (_, policy) => {
    expect(await tighten(policy, logs)).toMatchObject({ changes: [], proposals: [], kept: [{ role: "app" }] });
  });
});

test("proposes the change for a role that it cannot edit", async () => {
  const policy = {
    "role.yaml": `apiVersion: opensearch.opster.io/v1
kind: OpensearchRole
metadata: { name: app }
spec: { indexPermissions: [{ indexPatterns: ["*"], allowedActions: [crud] }] }`,
  };
  const result = await tighten(policy, logOf(openSearchEvent("ann", SEARCH, ["orders"])));
  expect(result).toMatchObject({ files: policy, changes: [] });
  expect(result.proposals[0].indices[0].after).toEqual([{ names: ["orders"], privileges: ["search"] }]);
});

test("empties the last role of a file, so that the copy is still a policy", async () => {
  const { files } = await tighten({ "roles.yml": "idle: { cluster: [all] }" }, logOf(search("a", ["superuser"])));
  expect(load(files["roles.yml"])).toEqual({ idle: { cluster: [] } });
});

test("changes only the named roles, and not those of a user who calls _has_privileges", async () => {
  const probe = elasticsearchEvent("ann", ["app"], "cluster:admin/xpack/security/user/has_privileges");
  const changed = async (options) =>
    (await tighten(EVERYTHING, logOf(search("a"), probe), options)).changes.map(({ role }) => role);
  expect(await changed({})).toEqual(["idle"]);
  expect(await changed({ roles: ["app"], ignoreHasPrivileges: true })).toEqual(["app"]);
});

describe("OpenSearch and Search Guard", () => {
  const role = (patterns, actions) =>
    `app: { index_permissions: [{ index_patterns: [${patterns}], allowed_actions: [${actions}] }] }`;

  test("a bulk request whose items are not logged keeps every write action", async () => {
    const policy = openSearchPolicy(role("logs-*", "crud, create_index"));
    const result = await tighten(policy, logOf(openSearchEvent("ann", BULK_SHARD, undefined)));
    expect(entriesOf(result)).toEqual([{ names: ["logs-*"], privileges: ["create_index", "delete", "index"] }]);
  });

  test("without a catalog, a pattern that may be an alias stays", async () => {
    const policy = openSearchPolicy(role("products", "read"));
    const result = await tighten(policy, logOf(openSearchEvent("ann", SEARCH, ["shelf-v3"])));
    expect(entriesOf(result)).toEqual([{ names: ["products"], privileges: ["search"] }]);
  });

  test("Search Guard 7 gets its own action groups", async () => {
    const policy = { "sg_roles.yml": `_sg_meta: { type: roles, config_version: 2 }\n${role("'*'", "SGS_CRUD")}` };
    const result = await tighten(policy, logOf(openSearchEvent("ann", SEARCH, ["orders"])));
    expect(entriesOf(result)).toEqual([{ names: ["orders"], privileges: ["SGS_SEARCH"] }]);
  });
});

describe("a new role", () => {
  const newRole = { user: "ann", role: "shop" };
  const expected = [{ names: ["orders"], privileges: ["read"] }];

  test("for a superuser has only what was used", async () => {
    const { files } = await tighten(EVERYTHING, logOf(search("orders", ["superuser"])), { newRole });
    expect(load(files["roles.yml"])).toEqual({
      ...load(EVERYTHING["roles.yml"]),
      shop: { cluster: [], indices: expected },
    });
  });

  test("has the restrictions of a role in a script", async () => {
    const entry = { names: ["*"], privileges: ["all"], field_security: { grant: ["a"] } };
    const policy = {
      "setup.sh": `curl -X PUT localhost:9200/_security/role/app -d '${JSON.stringify({ indices: [entry] })}'`,
    };
    const { files } = await tighten(policy, logOf(search("orders")), { newRole });
    expect(load(files["roles.yml"]).shop.indices).toEqual([{ ...entry, ...expected[0] }]);
  });
});

test.each([
  ["a log without grants", { ...search("a"), "event.action": "access_denied" }, {}, "records no grants"],
  ["an unknown role", search("a"), { roles: ["ap"] }, "has no role `ap`"],
  ["a built-in role", search("a"), { roles: ["superuser"] }, "is built in"],
  ["a new role with a name in use", search("a"), { newRole: { user: "ann", role: "app" } }, "already has"],
  ["a user who is not in the log", search("a"), { newRole: { user: "bob", role: "x" } }, "no grants to `bob`"],
  ["a user with an undefined role", search("a", ["gone"]), { newRole: { user: "ann", role: "x" } }, "does not define"],
])("refuses %s", async (_, event, options, message) => {
  const error = { name: "AuditLogError", message: expect.stringContaining(message), help: expect.any(String) };
  await expect(tighten(EVERYTHING, logOf(event), options)).rejects.toMatchObject(error);
});
