import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadPolicy } from "../../../bindings/index.js";
import { compile } from "../../../compiler/index.js";
import { gatewayOf, lines, NORTH, POLICIES, policyOf } from "../support.js";

const send = gatewayOf("guard", { upstreamHeaders: { authorization: "own" } });

test.each([
  ["POST /_sql?format=txt", '{"query":"select 1"}'],
  ["GET /_plugin/of/tomorrow?a=b"],
  ["POST /logs-*/_search", '{"retriever":{}}'],
  ["DELETE /logs-*"],
  ["GET /far:logs,logs-1/_search"],
  ["PUT /_ingest/pipeline/p", '{"processors":[{"script":{}}]}'],
  ["POST /logs-1/_bulk", lines({ index: { pipeline: "any" } }, {})],
  ["POST /logs-1/_search?scroll=1m", "{}"],
  ["POST /_search/scroll", '{"scroll_id":"FGluY2x1ZGU="}'],
])("an administrator may call %s, and nobody else", async (line, body = undefined) => {
  const { forwarded } = await send("owner", line, body, { authorization: "caller", "x-proxy-user": "elastic" });
  expect(forwarded).toMatchObject({ line, body, headers: { authorization: "own" } });
  expect(forwarded.headers).not.toHaveProperty("x-proxy-user");
  expect((await send("steward", line, body)).forwarded).toBeUndefined();
});

test("a body that the guard cannot read is forwarded as it came, and the audit says why", async () => {
  const body = gzipSync(Uint8Array.of(0xa0));
  const headers = { "content-type": "application/cbor", "content-encoding": "gzip" };
  const { forwarded, event } = await send("owner", "POST /logs-1/_search", body, headers);
  expect(forwarded).toMatchObject({ bytes: body, headers });
  expect(event.reason).toBe("the policy allows this user everything");
});

test.each([
  ["GET /.security-7/_search?unknown=1"],
  ["GET /far:logs,.security-7/_search"],
  ["GET /.sec*/_search?unknown=1"],
  ["GET /.security-7/_of/tomorrow"],
  ["POST /_msearch", lines({ index: ".security-7" }, { retriever: {} })],
  ["POST /_search", { query: { terms: { a: { index: ".security-7", id: "1", path: "a" } } } }],
  ["POST /_security/user/_password", { password: "another" }],
  ["GET /_search", undefined, { "es-security-runas-user": "nobody" }],
])("even an administrator is refused %s", async (line, body = undefined, headers = {}) => {
  const policy = policyOf("elasticsearch", {}, { indices: [{ name: ".security-7", attributes: ["open", "hidden"] }] });
  expect(await gatewayOf("guard", { policy })("owner", line, body, headers)).toMatchObject({
    status: 403,
    forwarded: undefined,
  });
});

async function isAdministrator(dialect, roles, held = Object.keys(roles)) {
  const meta = dialect.includes("elastic")
    ? {}
    : { [dialect === "opensearch" ? "_meta" : "_sg_meta"]: { type: "roles", config_version: 2 } };
  const policy = loadPolicy(compile({ "roles.yml": JSON.stringify({ ...meta, ...roles }) }, { dialect }).bytecode);
  const authenticate = () => ({ username: "ann", roles: held });
  return (await gatewayOf("guard", { policy, authenticate })("ann", "GET /_of/tomorrow")).status === 200;
}

const elastic = (entry, cluster = ["all"]) => ({ cluster, indices: [{ names: ["*"], privileges: ["all"], ...entry }] });
const open = (entry, more = {}) => ({
  cluster_permissions: ["*"],
  index_permissions: [{ index_patterns: ["*"], allowed_actions: ["*"], ...entry }],
  ...more,
});

test.each([
  [true, "elasticsearch", { a: elastic({}), b: elastic({ names: ["logs-*"], query: NORTH }) }],
  [false, "elasticsearch", { a: elastic({}, ["manage", "manage_security"]) }],
  [false, "elasticsearch", { a: elastic({ privileges: ["read", "write", "manage"] }) }],
  [false, "elasticsearch", { a: elastic({ names: ["/~(secret.*)/"] }) }],
  [false, "elasticsearch", { a: elastic({ query: NORTH }) }],
  [false, "elasticsearch", { a: elastic({ field_security: { grant: ["*"], except: ["ssn"] } }) }],
  [true, "opensearch", { a: open({}) }],
  [true, "search-guard-7", { a: open({}) }],
  [false, "opensearch", { a: open({}, { cluster_permissions: ["cluster:*"] }) }],
  [false, "opensearch", { a: open({}), b: open({ index_patterns: ["later-*"], masked_fields: ["ssn"] }) }],
  [false, "search-guard-7", { a: open({}, { exclude_cluster_permissions: ["cluster:admin:searchguard:login/*"] }) }],
  [
    false,
    "search-guard-7",
    { a: open({}, { exclude_index_permissions: [{ index_patterns: ["later"], actions: ["*"] }] }) },
  ],
])("it is %s that these %s roles allow everything: %j", async (expected, dialect, roles) => {
  expect(await isAdministrator(dialect, roles)).toBe(expected);
});

test("the vendors' own administrators count", async () => {
  expect(await isAdministrator("elasticsearch", { a: { cluster: [] } }, ["superuser"])).toBe(true);
  expect(await isAdministrator("opensearch", { a: { cluster_permissions: [] } }, ["all_access"])).toBe(true);
});

test("a user learns who they are from the policy, not from the cluster", async () => {
  const who = await send("reader", "GET /_security/_authenticate");
  expect(JSON.parse(who.text)).toMatchObject({ username: "reader", roles: ["reader"] });
  expect([who.forwarded, who.event.outcome]).toEqual([undefined, "answered"]);

  const asked = { index: [{ names: ["logs-1", "payroll"], privileges: ["read"] }] };
  expect(JSON.parse((await send("reader", "POST /_security/user/_has_privileges", asked)).text)).toMatchObject({
    username: "reader",
    index: { "logs-1": { read: true }, payroll: { read: false } },
  });
  expect((await send("reader", "POST /_security/user/owner/_has_privileges", asked)).status).toBe(403);

  const { text } = await gatewayOf("guard", { policy: POLICIES.opensearch })(
    "owner",
    "GET /_plugins/_security/authinfo",
  );
  expect(JSON.parse(text)).toMatchObject({ user_name: "owner", roles: ["owner"] });
});
