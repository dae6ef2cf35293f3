// `rolecast serve`, started as a user would, in front of a mock cluster.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { folderOf, rolecast } from "../cli/run.js";
import { mockCluster } from "./mock-cluster.js";
import { call, htpasswdLine, JWT_FLAGS, keySet, signingKey, startServe } from "./support.js";

const rolesOn = (pattern) => `reader: { indices: [{ names: ['${pattern}'], privileges: [all] }] }\n`;
const MAPPINGS = {
  ops: {
    enabled: true,
    roles: ["reader"],
    rules: { any: [{ field: { groups: "ops" } }, { field: { username: "shipper" } }] },
  },
};
const [key, nextKey] = await Promise.all([signingKey("one"), signingKey("two")]);
const ANN = { sub: "ann", groups: ["ops"] };
const FILES = {
  "policy/roles.yml": rolesOn("logs-*"),
  "policy/role_mappings.json": JSON.stringify(MAPPINGS),
  "keys.json": keySet(key),
  users: htpasswdLine("shipper", "pass:word"),
};
const eventually = (check) => vi.waitFor(check, { timeout: 30_000, interval: 100 });

describe("a running server", () => {
  const cwd = folderOf(FILES);
  let cluster;
  let server;
  let ann;
  const statusOf = async (path, login) => (await call(server.url, "GET", path, login)).status;

  beforeAll(async () => {
    cluster = await mockCluster();
    ann = await key.login(ANN);
    const flags = [
      "--listen",
      "0",
      "--admin",
      "0",
      "--htpasswd",
      "users",
      "--audit-log",
      "audit.json",
      "--user",
      "gateway",
    ];
    server = await startServe(["policy", "--upstream", cluster.url, ...JWT_FLAGS, ...flags], {
      cwd,
      env: { ROLECAST_PASSWORD: "own" },
    });
  });
  afterAll(() => Promise.all([server.stop(), cluster.close()]));

  test("listens on loopback, and forwards with its own login", async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
    expect([await statusOf("/logs-1/_search", ann), await statusOf("/payroll/_search", ann)]).toEqual([200, 403]);
    expect(cluster.seen.map(({ headers }) => headers.authorization)).toEqual([`Basic ${btoa("gateway:own")}`]);
  });

  test.for([
    ["has expired", () => key.login({ ...ANN, exp: 1 })],
    ["never expires", () => key.login({ ...ANN, exp: undefined })],
    ["is for another service", () => key.login({ ...ANN, aud: "other" })],
    ["is from another issuer", () => key.login({ ...ANN, iss: "other" })],
    ["names no user", () => key.login({ groups: ["ops"] })],
    ["has groups of the wrong type", () => key.login({ sub: "ann", groups: { ops: true } })],
    ["is signed with another key", () => nextKey.login(ANN)],
    [
      "is not signed",
      () => ({
        headers: { authorization: `Bearer ${btoa('{"alg":"none"}')}.${ann.headers.authorization.split(".")[1]}.` },
      }),
    ],
    ["is missing", () => ({})],
  ])("refuses a token that %s", async ([, login]) => {
    const { status, headers } = await call(server.url, "GET", "/logs-1/_search", await login());
    expect([status, headers["www-authenticate"]]).toEqual([401, expect.stringMatching(/^Basic .*, Bearer /)]);
  });

  test("stops accepting a remembered token when it expires", async () => {
    const exp = Math.floor(Date.now() / 1000) + 3;
    const login = await key.login({ ...ANN, exp });
    expect(await statusOf("/logs-1/_search", login)).toBe(200);
    await new Promise((resolve) => setTimeout(resolve, exp * 1000 - Date.now() + 10));
    expect(await statusOf("/logs-1/_search", login)).toBe(401);
  });

  test("checks passwords, also for a name that it has just let in", async () => {
    const statuses = [];
    for (const auth of ["shipper:pass:word", "shipper:wrong", "nobody:pass:word", "shipper:pass:word"])
      statuses.push(await statusOf("/logs-1/_search", { auth }));
    expect(statuses).toEqual([200, 401, 401, 200]);
  });

  test("finds an index with a wildcard once a caller has made it", async () => {
    cluster.indices.push("logs-2");
    await call(server.url, "PUT", "/logs-2", ann);
    await eventually(async () => {
      await statusOf("/logs-*/_search", ann);
      expect(cluster.seen.at(-1).url).toContain("logs-2");
    });
  });

  test("answers on the admin port, and not on the clients' port", async () => {
    const admin = (method, path, body) => call(server.admin, method, path, { body });
    expect([(await admin("GET", "/healthz")).status, (await admin("GET", "/readyz")).status]).toEqual([200, 200]);
    expect((await admin("GET", "/metrics")).text).toContain(
      'rolecast_requests_total{outcome="refused",status="403"} 1\n',
    );
    const request = {
      user: { username: "ann", groups: ["ops"] },
      action: "indices:data/read/get",
      indices: ["payroll"],
    };
    expect(JSON.parse((await admin("POST", "/v1/decide", JSON.stringify(request))).text)).toEqual({
      roles: ["reader"],
      allowed: false,
      denied: ["payroll"],
    });
    const repeated = await admin("POST", "/v1/decide", '{"user": {"username": "a"}, "user": {"username": "b"}}');
    expect([repeated.status, JSON.parse(repeated.text).allowed]).toEqual([400, false]);
    expect(await statusOf("/metrics", {})).toBe(401);
  });

  test("writes an audit log that replay reads", async () => {
    await statusOf("/logs-1/_doc/1", { headers: { ...ann.headers, "x-opaque-id": "marked" } });
    const lines = readFileSync(join(cwd, "audit.json"), "utf8").trim().split("\n").map(JSON.parse);
    expect(lines.at(-1)).toMatchObject({
      "event.action": "response",
      status: 200,
      "request.id": lines.at(-2)["request.id"],
    });
    expect((await rolecast(["replay", "policy", "audit.json"], { cwd })).status).toBe(0);

    const tighter = folderOf({ "roles.yml": "reader: { cluster: [monitor] }" });
    const { newly_refused } = JSON.parse((await rolecast(["replay", tighter, "audit.json", "--json"], { cwd })).stdout);
    expect(newly_refused).toContainEqual(
      expect.objectContaining({ user: "ann", action: "indices:data/read/get", ids: ["marked"] }),
    );
  });

  test("writes an audit log that tighten reads", async () => {
    await rolecast(["tighten", "policy", "audit.json", "-o", "tightened"], { cwd });
    const roles = readFileSync(join(cwd, "tightened/roles.yml"), "utf8");
    expect(roles).toMatch(/privileges: \[.*\bread\b/);
    expect(roles).not.toMatch(/\ball\b/);
  });

  test("reloads a changed policy, and keeps it when the next one is broken", async () => {
    writeFileSync(join(cwd, "policy/roles.yml"), rolesOn("payroll"));
    await eventually(async () => expect(await statusOf("/payroll/_search", ann)).toBe(200));
    writeFileSync(join(cwd, "policy/roles.yml"), "reader: { indices: [");
    await eventually(() => expect(server.stderr).toMatch(/roles\.yml:1.*last good version stays/s));
    expect([await statusOf("/payroll/_search", ann), await statusOf("/logs-1/_search", ann)]).toEqual([200, 403]);
    expect((await call(server.admin, "GET", "/metrics")).text).toContain("rolecast_policy_is_current 0");
  });

  test("forgets the tokens of a key and the password of a user that were removed", async () => {
    writeFileSync(join(cwd, "keys.json"), keySet(nextKey));
    writeFileSync(join(cwd, "users"), "");
    await eventually(async () => expect(await statusOf("/payroll/_search", ann)).toBe(401));
    await eventually(async () => expect(await statusOf("/payroll/_search", { auth: "shipper:pass:word" })).toBe(401));
    ann = await nextKey.login(ANN);
    expect(await statusOf("/payroll/_search", ann)).toBe(200);
  });

  test("finishes a request in progress on SIGTERM, and exits with 0", async () => {
    const arrived = new Promise((resolve) => {
      cluster.answer = (_, response) => resolve(response);
    });
    const answer = statusOf("/payroll/_search", ann);
    const response = await arrived;
    const exit = server.stop();
    await eventually(async () => expect((await call(server.admin, "GET", "/readyz")).status).toBe(503));
    response.end("{}");
    expect([await answer, await exit]).toEqual([200, 0]);
  });
});

test("workers share a port and a policy, from a configuration file, and wait for a cluster that is down", async () => {
  const down = await mockCluster();
  await down.close();
  const config = `policy: policy\nupstream: [${down.url}]\nlisten: 1\nhtpasswd: users\nworkers: 2\n`;
  const cwd = folderOf({ ...FILES, "serve.yml": config });
  const server = await startServe(["--config", join(cwd, "serve.yml"), "--listen", "0", "--admin", "0"], {
    cwd: folderOf(),
  });
  onTestFinished(() => server.stop());
  const statusesOf = async (path) => {
    const statuses = new Set();
    for (let n = 0; n < 4; n++)
      statuses.add((await call(server.url, "GET", path, { auth: "shipper:pass:word", agent: false })).status);
    return [...statuses];
  };
  expect([await statusesOf("/logs-1/_search"), (await call(server.admin, "GET", "/readyz")).status]).toEqual([
    [503],
    503,
  ]);

  const cluster = await mockCluster(down.port);
  onTestFinished(() => cluster.close());
  writeFileSync(join(cwd, "policy/roles.yml"), rolesOn("payroll"));
  await eventually(async () => expect(await statusesOf("/payroll/_search")).toEqual([200]));
  const { text } = await call(server.admin, "GET", "/metrics");
  expect(text).toContain(`rolecast_requests_total{outcome="forwarded",status="200"} ${cluster.seen.length}\n`);
  expect(await server.stop()).toBe(0);
});

test("a client certificate logs in over TLS, if the given authority has signed it", async () => {
  const cwd = folderOf({
    "policy/roles.yml":
      "_meta: { type: roles, config_version: 2 }\nreader: { index_permissions: [{ index_patterns: [logs-1], allowed_actions: [read] }] }",
    "policy/roles_mapping.yml":
      "_meta: { type: rolesmapping, config_version: 2 }\nreader: { users: ['CN=ann,O=Example\\, Inc'] }",
  });
  const make = (name, subject, ...more) => {
    const flags = [
      "-newkey",
      "ec",
      "-pkeyopt",
      "ec_paramgen_curve:P-256",
      "-nodes",
      "-keyout",
      `${name}.key`,
      "-out",
      `${name}.pem`,
    ];
    execFileSync("openssl", ["req", "-x509", "-subj", subject, ...flags, ...more], { cwd, stdio: "pipe" });
    return { cert: readFileSync(join(cwd, `${name}.pem`)), key: readFileSync(join(cwd, `${name}.key`)) };
  };
  const ca = make("server", "/CN=server", "-addext", "subjectAltName=IP:127.0.0.1").cert;
  const [trusted, forged] = [make("ann", "/O=Example, Inc/CN=ann"), make("forged", "/O=Example, Inc/CN=ann")];

  const cluster = await mockCluster();
  const flags = ["--listen", "0", "--tls-cert", "server.pem", "--tls-key", "server.key", "--client-ca", "ann.pem"];
  const server = await startServe(["policy", "--upstream", cluster.url, ...flags], { cwd });
  onTestFinished(() => Promise.all([server.stop(), cluster.close()]));
  const statusWith = async (login) => (await call(server.url, "GET", "/logs-1/_search", { ca, ...login })).status;
  expect([await statusWith(trusted), await statusWith({})]).toEqual([200, 401]);
  // Node may also end the handshake of a certificate whose signature is wrong.
  expect([401, "reset"]).toContain(await statusWith(forged).catch(() => "reset"));
  expect(cluster.seen).toHaveLength(1);
});

/** For a start that gets as far as watching a file. */
const OWN_PROCESS = { env: {} };

test.for([
  [[], "no login is configured"],
  [["--jwks", "keys.json"], "needs `--issuer` and `--audience`"],
  [["--jwks", "http://login.example/keys", "--issuer", "a", "--audience", "b"], "must come over `https://`"],
  [["--htpasswd", "plain"], "line 1 is not NAME:HASH"],
  [["--htpasswd", "users", "--secret-file", "plain"], "at least 32 characters", OWN_PROCESS],
  [["--client-ca", "keys.json"], "need `--tls-cert`"],
  [["--config", "typo.yml"], "did you mean `htpasswd`?"],
])("it refuses to start with %j", async ([flags, message, options]) => {
  const cwd = folderOf({ ...FILES, plain: "ann:hunter2", "typo.yml": "htpaswd: users" });
  const { status, stdout, stderr } = await rolecast(
    ["serve", "policy", "--upstream", "http://127.0.0.1:1", "--listen", "0", ...flags],
    { cwd, ...options },
  );
  expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining(message)]);
  expect(stderr).not.toContain("hunter2");
});
