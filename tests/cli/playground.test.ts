// The server of `rolecast playground`. The page itself is tested in tests/hosts/.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { folderOf, MAIN, rolecast } from "./run.js";

const HASH = "$2y$12$abcdefghijklmnopqrstuvABCDEFGHIJKLMNOPQRSTUVWXYZ01234";
const ROLES = "_meta: {type: roles, config_version: 2}\nwatcher: {cluster_permissions: [cluster_monitor]}\n";
const CATALOG = { indices: [{ name: "logs-1" }], aliases: [], data_streams: [] };

let folder;
let server;
let url;

beforeAll(async () => {
  folder = folderOf({
    "roles.yml": ROLES,
    "internal_users.yml": `_meta: {type: internalusers, config_version: 2}\nann:\n  hash: "${HASH}"\n`,
    "catalog.json": JSON.stringify(CATALOG),
    "shopping.yml": "milk: 2",
    "admin-key.pem": "key",
  });
  server = spawn(process.execPath, [MAIN, "playground", folder, "--port", "0", "--release", "2.19"]);
  const [line] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  url = new URL(/http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0]);
});

afterAll(async () => {
  server.kill();
  expect(await once(server, "exit")).toEqual([0, null]);
});

async function send(path, options = {}) {
  const [response] = await once(request(url, { path, ...options }).end(), "response");
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test("serves the page, which may connect to nothing", async () => {
  const { status, body } = await send("/");
  expect(status).toBe(200);
  expect(body).toContain("default-src 'none'");
  expect(body).not.toContain("connect-src");
  expect((await send("/main.js?x")).headers["content-type"]).toBe("text/javascript; charset=utf-8");
});

test("gives the page the policy, its catalog and release, and no hash or other file", async () => {
  const { body, headers } = await send("/opened-policy.js");
  const policy = JSON.parse(JSON.parse(/JSON\.parse\((.*)\)/.exec(body)[1]));
  expect(policy).toMatchObject({ name: folder, catalog: CATALOG, options: { release: "2.19" } });
  expect(Object.keys(policy.files)).toEqual(["internal_users.yml", "roles.yml"]);
  expect(policy.files["roles.yml"]).toBe(ROLES);
  expect(body).not.toContain(HASH.slice(7));
  expect(headers["cross-origin-resource-policy"]).toBe("same-origin");
});

test.each([
  ["/roles.yml", {}, 404],
  ["/../../package.json", {}, 404],
  ["/", { method: "POST" }, 405],
  ["/opened-policy.js", { headers: { host: "example.com" } }, 403],
  ["/opened-policy.js", { headers: { host: "localhost.example.com" } }, 403],
  ["/opened-policy.js", { headers: { host: "localhost:9000" } }, 200],
])("%s with %j gets %i", async (path, options, status) => {
  expect((await send(path, options)).status).toBe(status);
});

test("says what is wrong instead of starting", async () => {
  const cases = [
    [["--port", url.port], `port ${url.port} is in use`],
    [["--port", "65536"], "from 0 to 65535"],
    [["--release", "8.19"], "none is given"],
    [[folderOf({ "shopping.yml": "milk: 2" })], "no file here holds roles"],
  ];
  for (const [args, message] of cases) {
    expect(await rolecast(["playground", ...args])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  }
});
