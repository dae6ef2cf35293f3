// Real clients and tools, unchanged, through `rolecast serve`.

import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { createNodeGateway } from "rolecast/server";
import { call } from "../../../server/support.js";
import { elasticsearch, express, opensearch } from "../clients/index.js";
import { PASSWORD } from "../http.js";
import { withRootEndpoint } from "./root-endpoint.js";
import { runChecks, startGateway, until } from "./setup.js";

const COUNT = 2500;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const run = (command, args) => promisify(execFile)(command, args, { maxBuffer: 2 ** 26, timeout: 300_000 });

function assertRestricted(documents) {
  assert.equal(documents.length, COUNT / 2);
  assert.deepEqual(
    documents.filter(({ region, card }) => region !== "north" || card !== undefined),
    [],
  );
}

async function countOf({ admin }, index) {
  await admin("POST", `/${index}/_refresh`);
  return (await admin("GET", `/${index}/_count`)).count;
}

const TOOLS = {
  async "the JavaScript client's bulk and scroll helpers"({ server, gateway }) {
    const { Client } = server.dialect === "elasticsearch" ? elasticsearch : opensearch;
    const clientOf = (username) => new Client({ node: gateway.url, auth: { username, password: PASSWORD } });
    const readAs = async (username) => {
      const documents = [];
      for await (const document of clientOf(username).helpers.scrollDocuments({ index: "served-js*", size: 400 }))
        documents.push(document);
      return documents;
    };
    const datasource = Array.from({ length: COUNT }, (_, n) => ({
      n,
      region: ["north", "south"][n % 2],
      card: "4000",
    }));
    const onDocument = () => ({ index: { _index: "served-js" } });
    const { successful } = await clientOf("app").helpers.bulk({
      datasource,
      onDocument,
      flushBytes: 40_000,
      refreshOnCompletion: "served-js",
    });
    assert.deepEqual([successful, (await readAs("app")).length], [COUNT, COUNT]);
    assertRestricted(await readAs("regional"));
  },

  async "the Python client's bulk and scroll helpers"({ server, gateway }) {
    const environment = here("../../../../build/python");
    await run("python3", ["-m", "venv", environment]);
    await run(join(environment, "bin/pip"), ["install", "--quiet", "-r", here("requirements.txt")]);
    const { stdout } = await run(join(environment, "bin/python"), [
      here("python-client.py"),
      server.dialect,
      gateway.url,
      PASSWORD,
    ]);
    const { written, app, regional } = JSON.parse(stdout);
    assert.deepEqual([written, app.length], [COUNT, COUNT]);
    assertRestricted(regional);
  },

  async "elasticdump, out and back in"({ server, gateway }) {
    const at = (user, index) => `${gateway.url.replace("://", `://${user}:${PASSWORD}@`)}/${index}`;
    const dump = (input, output, type) =>
      run(process.execPath, [
        here("../clients/node_modules/elasticdump/bin/elasticdump"),
        `--input=${input}`,
        `--output=${output}`,
        `--type=${type}`,
        "--limit=500",
      ]);
    const file = join(gateway.cwd, "dump.json");
    await dump(at("regional", "served-js"), file, "data");
    assertRestricted(
      readFileSync(file, "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)._source),
    );

    for (const type of ["mapping", "data"]) await dump(at("app", "served-js"), at("app", "served-copy"), type);
    assert.equal(await countOf(server, "served-copy"), COUNT);
  },

  async "rsyslog's omelasticsearch"({ server, gateway }) {
    const { cwd, url, write } = gateway;
    write("input.log", Array.from({ length: 500 }, (_, n) => `line ${n} with "quotes"\n`).join(""));
    write(
      "rsyslog.conf",
      `global(workDirectory="${cwd}")
module(load="imfile")
module(load="omelasticsearch")
template(name="document" type="list" option.jsonf="on") { property(outname="message" name="msg" format="jsonf") }
input(type="imfile" file="${cwd}/input.log" tag="test" ruleset="ship")
ruleset(name="ship") {
  action(type="omelasticsearch" server="127.0.0.1" serverport="${new URL(url).port}" uid="shipper" pwd="${PASSWORD}"
    searchIndex="served-logs" searchType="" template="document" bulkmode="on")
}
`,
    );
    const daemon = spawn("rsyslogd", ["-n", "-f", join(cwd, "rsyslog.conf"), "-i", join(cwd, "rsyslog.pid")], {
      stdio: "ignore",
    });
    await once(daemon, "spawn").catch(() => assert.fail("rsyslogd is missing: install `rsyslog-elasticsearch`"));
    try {
      await until("rsyslog's 500 lines", async () => (await countOf(server, "served-logs")) === 500);
    } finally {
      daemon.kill();
      await once(daemon, "exit");
    }
  },

  async "a wildcard follows indices that are made and deleted behind the gateway"({ server, gateway }) {
    const count = async () =>
      JSON.parse((await call(gateway.url, "GET", "/served-day-*/_count", { auth: `app:${PASSWORD}` })).text).count;
    for (const day of [1, 2]) await server.admin("PUT", `/served-day-${day}/_doc/1?refresh=true`, { day });
    await until("both new indices", async () => (await count()) === 2);
    await server.admin("DELETE", "/served-day-1");
    assert.equal(await count(), 1);
  },

  async "the listener under a path in Express"({ server }) {
    const policy = loadPolicy(
      compile({ "roles.yml": "app: { indices: [{ names: [served-js], privileges: [read] }] }" }).bytecode,
    );
    const gateway = createNodeGateway({
      mode: "guard",
      policy,
      upstream: server.origin,
      upstreamHeaders: { authorization: server.authorization },
      authenticate: () => ({ username: "app", roles: ["app"] }),
    });
    const app = express().use("/search", gateway).listen(0, "127.0.0.1");
    await once(app, "listening");
    try {
      const ask = (path) =>
        call(`http://127.0.0.1:${app.address().port}`, "GET", path, { body: '{"query":{"term":{"n":7}}}' });
      assert.equal(JSON.parse((await ask("/search/served-js/_count")).text).count, 1);
      assert.equal((await ask("/search/served-copy/_count")).status, 403);
    } finally {
      app.close().closeAllConnections();
      await gateway.close();
    }
  },
};

export async function useTools(server, report) {
  for (const name of ["js", "python", "copy", "logs", "day-1", "day-2"])
    await server.admin("DELETE", `/served-${name}`);
  const relay = server.dialect === "elasticsearch" ? await withRootEndpoint(server) : undefined;
  const gateway = await startGateway(server, relay?.url);
  await runChecks(TOOLS, { server, gateway }, report);
  if ((await gateway.close()) !== 0) report.fail("serve did not exit with 0", gateway.stderr);
  relay?.close();
  return report;
}
