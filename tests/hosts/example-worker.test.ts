// examples/worker in workerd. The test stands in for the cluster and for the issuer of tokens.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from "jose";
import { Response } from "miniflare";
import { compile } from "rolecast/compiler";
import { afterEach, describe, expect, test } from "vitest";
import { ROOT } from "../cli/run.js";
import { startWorker } from "./workerd.js";

const EXAMPLE = join(ROOT, "examples/worker");
const { vars, main } = JSON.parse(readFileSync(join(EXAMPLE, "wrangler.jsonc"), "utf8").replace(/^\s*\/\/.*/gm, ""));
const CATALOG = JSON.stringify({ indices: [{ name: "logs" }, { name: "payroll" }] });

const issuerKeys = await generateKeyPair("ES256");
const otherKeys = await generateKeyPair("ES256");
const CLAIMS = { sub: "ann", groups: ["ops"], iss: vars.JWT_ISSUER, aud: vars.JWT_AUDIENCE, exp: 2 ** 32 };
const sign = (changes = {}, { privateKey } = issuerKeys) =>
  new SignJWT({ ...CLAIMS, ...changes }).setProtectedHeader({ alg: "ES256" }).sign(privateKey);

const granting = (index) =>
  compile({
    "roles.yml": `reader: { indices: [{ names: [${index}], privileges: [read] }] }`,
    "mappings.json": '{ "ops": { "enabled": true, "roles": ["reader"], "rules": { "field": { "groups": "ops" } } } }',
  }).bytecode;

let worker;
afterEach(() => worker?.dispose());

async function start(bytecode, bindings = {}) {
  const forwarded = [];
  const logged = [];
  worker = await startWorker(join(EXAMPLE, main), {
    bindings: { ...vars, UPSTREAM_AUTHORIZATION: "ApiKey of-the-worker", REFRESH_SECONDS: 0, ...bindings },
    kvNamespaces: ["POLICIES"],
    handleStructuredLogs: ({ message }) => void logged.push(message),
    async outboundService({ url, headers }) {
      if (url === vars.JWKS_URL) return Response.json({ keys: [await exportJWK(issuerKeys.publicKey)] });
      forwarded.push([url, headers.get("authorization")]);
      return Response.json({ count: 7 });
    },
  });
  const kv = await worker.getKVNamespace("POLICIES");
  const publish = (bytes) => kv.put("policy", new Uint8Array(bytes).buffer);
  await kv.put("catalog", CATALOG);
  if (bytecode) await publish(bytecode);

  async function statusOf(index, token = sign()) {
    const headers = token === null ? {} : { authorization: `Bearer ${await token}` };
    const response = await worker.dispatchFetch(new URL(`${index}/_count`, await worker.ready), { headers });
    await response.arrayBuffer();
    return response.status;
  }
  const statuses = async () => ({ logs: await statusOf("logs"), payroll: await statusOf("payroll") });
  return { kv, publish, statusOf, statuses, forwarded, logged };
}

test("what is granted goes on with the Worker's own credentials, and nothing else does", async () => {
  const { statuses, forwarded } = await start(granting("logs"));
  expect(await statuses()).toEqual({ logs: 200, payroll: 403 });
  expect(forwarded).toEqual([[`${vars.UPSTREAM}/logs/_count`, "ApiKey of-the-worker"]]);
});

test("a token that is missing, forged, expired or meant for another is refused", async () => {
  const { statusOf, forwarded } = await start(granting("logs"));
  const tokens = [
    null,
    "text",
    new UnsecuredJWT(CLAIMS).encode(),
    sign({}, otherKeys),
    sign({ exp: 1 }),
    sign({ exp: undefined }),
    sign({ aud: "other" }),
    sign({ iss: "other" }),
  ];
  for (const token of tokens) expect(await statusOf("logs", token)).toBe(401);
  expect(forwarded).toEqual([]);
});

test("an OpenSearch policy names the claims itself", async () => {
  const header = (type) => `_meta: { type: ${type}, config_version: 2 }\n`;
  const domain = "{ order: 0, http_enabled: true, http_authenticator: { type: jwt, config: { roles_key: teams } } }";
  const { bytecode } = compile({
    "config.yml": `${header("config")}config: { dynamic: { authc: { jwt: ${domain} } } }`,
    "roles.yml": `${header("roles")}reader: { index_permissions: [{ index_patterns: [logs], allowed_actions: [read] }] }`,
    "roles_mapping.yml": `${header("rolesmapping")}reader: { backend_roles: [ops] }`,
  });
  const { statusOf } = await start(bytecode);
  expect([await statusOf("logs", sign({ teams: "dev, ops" })), await statusOf("logs")]).toEqual([200, 403]);
});

describe("the policy in KV", () => {
  test("is picked up without a deploy", async () => {
    const { publish, statuses } = await start(granting("logs"));
    expect(await statuses()).toEqual({ logs: 200, payroll: 403 });
    await publish(granting("payroll"));
    expect(await statuses()).toEqual({ logs: 403, payroll: 200 });
  });

  test("is not read again before REFRESH_SECONDS", async () => {
    const { publish, statuses } = await start(granting("logs"), { REFRESH_SECONDS: 3600 });
    await statuses();
    await publish(granting("payroll"));
    expect(await statuses()).toEqual({ logs: 200, payroll: 403 });
  });

  test("is replaced by the last good one while it is damaged", async () => {
    const { kv, publish, statuses, logged } = await start(granting("logs"));
    await statuses();
    const next = granting("payroll");
    const damages = [
      () => publish(next.subarray(0, 256)),
      () => publish(next.with(next.length - 1, next.at(-1) ^ 1)),
      () => kv.put("policy", "<!doctype html>"),
      () => kv.delete("policy"),
      () => kv.put("catalog", "[]").then(() => publish(next)),
    ];
    for (const damage of damages) {
      await damage();
      expect(await statuses()).toEqual({ logs: 200, payroll: 403 });
    }
    await expect.poll(() => logged.join("\n")).toContain("its checksum does not match");
    await kv.put("catalog", CATALOG);
    expect(await statuses()).toEqual({ logs: 403, payroll: 200 });
  });

  test("is needed before anything is passed on", async () => {
    const { publish, statuses, forwarded } = await start(undefined, { REFRESH_SECONDS: 3600 });
    expect([await statuses(), forwarded]).toEqual([{ logs: 503, payroll: 503 }, []]);
    await publish(granting("logs"));
    expect(await statuses()).toEqual({ logs: 200, payroll: 403 });
  });
});
