// Makes things change and fail under load, and then checks what the gateway allowed and what the server stored.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { call, keySet, signingKey } from "../../../server/support.js";
import { faultyNetwork } from "./faulty-network.js";
import { FORBIDDEN, INDEX, Load } from "./load.js";
import { runChecks, startGateway, until } from "./setup.js";

const NODE = fileURLToPath(new URL("../../reference/node", import.meta.url));
const TIMEOUT_SECONDS = 5;

async function residentMebibytes({ admin }) {
  const { text } = await call(admin, "GET", "/metrics");
  return Math.round(Number(/^process_resident_memory_bytes (\d+)/m.exec(text)[1]) / 2 ** 20);
}

/** Checks that every request since the last call was answered as the policy says, and gives their number. */
function assertNoneDropped(load) {
  const { 200: allowed, 403: denied, ...others } = load.takeStatuses();
  assert.deepEqual(others, {});
  return `${allowed + denied} requests, none dropped`;
}

/** Waits until writes succeed again, and gives the statuses meanwhile. Some of them must be failures. */
async function recovery(load, expected) {
  const before = load.acknowledged.size;
  await until("writes to succeed again", async () => load.acknowledged.size > before + 1000, 300);
  const statuses = load.takeStatuses();
  assert.ok(statuses[expected] > 0, JSON.stringify(statuses));
  return JSON.stringify(statuses);
}

const STEPS = {
  async "reloading the policy"(context) {
    const { gateway, load } = context;
    let slowest = 0;
    for (let version = 0; version < 10; version++) {
      const start = performance.now();
      gateway.writePolicy([`version-${version}`]);
      await until(
        "the new policy",
        async () => (await call(gateway.url, "GET", `/version-${version}/_count`, load.login)).status === 404,
      );
      slowest = Math.max(slowest, performance.now() - start);
    }
    return `${assertNoneDropped(load)}; the slowest of 10 reloads took ${Math.round(slowest)} ms`;
  },

  async "rotating the token keys and the secret"({ gateway, load }) {
    const ask = (path, body) => call(gateway.url, "POST", path, { ...load.login, body: JSON.stringify(body) });
    const scroll_id = JSON.parse((await ask(`/${INDEX}/_search?scroll=1m`, { size: 1 })).text)._scroll_id;
    const [old, next] = [load.login, await signingKey("next")];
    const login = await next.login({ sub: "app" });
    const statusWith = async (each) => (await call(gateway.url, "GET", `/${INDEX}/_count`, each)).status;

    gateway.write("secrets", `${"b".repeat(32)}\n${"a".repeat(32)}\n`);
    gateway.write("keys.json", keySet(gateway.key, next));
    await until(
      "the new key",
      async () => (await statusWith(login)) === 200 && gateway.stderr.includes("reloaded `secrets`"),
    );
    load.login = login;
    assert.equal((await ask("/_search/scroll", { scroll: "1m", scroll_id })).status, 200);
    gateway.write("keys.json", keySet(next));
    await until("the old key to be refused", async () => (await statusWith(old)) === 401);
    return assertNoneDropped(load);
  },

  async "a caller who stops in mid-body"(context) {
    const { gateway, load } = context;
    const socket = connect(new URL(gateway.url).port, "127.0.0.1");
    socket.write(
      `POST /_bulk HTTP/1.1\r\nhost: x\r\nauthorization: ${load.login.headers.authorization}\r\ncontent-length: 100\r\n\r\n{`,
    );
    assert.match(String(await once(socket, "data")), /^HTTP\/1.1 408 /);
    socket.destroy();
    context.warmMemory = await residentMebibytes(gateway);
    return `408; ${assertNoneDropped(load)}`;
  },

  async "a slow cluster"({ load, network }) {
    network.delayMs = (TIMEOUT_SECONDS + 2) * 1000;
    await sleep(network.delayMs + 2000);
    network.delayMs = 0;
    return recovery(load, 504);
  },

  async "connections cut in mid-body"({ load, network }) {
    network.cutsEvery = 7;
    await sleep(10_000);
    network.cutsEvery = 0;
    return recovery(load, 502);
  },

  async "a restart of the cluster"({ server, load }) {
    await promisify(execFile)(NODE, [server.dialect, "restart", new URL(server.origin).port]);
    return recovery(load, 502);
  },

  async memory({ gateway, warmMemory }) {
    const now = await residentMebibytes(gateway);
    assert.ok(now < warmMemory * 1.5, `${warmMemory} MiB grew to ${now}`);
    return `${warmMemory} MiB before the failures, and ${now} MiB after`;
  },

  async "nothing was wrongly allowed, lost or written twice"({ server, load }) {
    await load.stop();
    await server.admin("POST", `/${INDEX},${FORBIDDEN}/_refresh`);
    assert.deepEqual([load.wronglyAllowed, (await server.admin("GET", `/${FORBIDDEN}/_count`)).count], [[], 0]);

    const stored = [];
    let page = await server.admin("POST", `/${INDEX}/_search?scroll=1m`, { size: 10_000, sort: ["_doc"] });
    while (page.hits.hits.length > 0) {
      stored.push(...page.hits.hits.map(({ _source }) => _source.n));
      page = await server.admin("POST", "/_search/scroll", { scroll: "1m", scroll_id: page._scroll_id });
    }
    const distinct = new Set(stored);
    assert.equal(stored.length, distinct.size, "a document was written twice");
    assert.deepEqual(
      [...load.acknowledged].filter((n) => !distinct.has(n)),
      [],
    );
    return `${load.acknowledged.size} documents acknowledged, ${stored.length} stored`;
  },
};

export async function causeFailures(server, report) {
  for (const index of [INDEX, FORBIDDEN]) {
    await server.admin("DELETE", `/${index}`);
    await server.admin("PUT", `/${index}`, {
      settings: { number_of_replicas: 0 },
      mappings: { properties: { n: { type: "long" } } },
    });
  }
  const network = await faultyNetwork(new URL(server.origin).port);
  const gateway = await startGateway(server, network.url, ["--timeout", String(TIMEOUT_SECONDS)]);
  const load = new Load(gateway.url, await gateway.key.login({ sub: "app" }));
  await runChecks(STEPS, { server, gateway, network, load }, report);
  if ((await gateway.close()) !== 0) report.fail("serve did not exit with 0", gateway.stderr);
  network.close();
  return report;
}
