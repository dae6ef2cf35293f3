// Uses the official JavaScript client of the server through each gateway.

import assert from "node:assert/strict";
import { elasticsearch, opensearch } from "./clients/index.js";
import { gatewayOf } from "./gateways.js";
import { PASSWORD } from "./http.js";
import { serve } from "./serve.js";

const DOCUMENT = { region: "north", owner: "client" };

/** Evens out the two clients, of which one wraps bodies both ways. */
const CLIENTS = {
  elasticsearch: {
    library: elasticsearch,
    compressing: { compression: true },
    body: (body) => body,
    result: (response) => response,
    document: (document) => ({ document }),
    operations: (operations) => ({ operations }),
    searches: (searches) => ({ searches }),
    openPit: async (client, index) => (await client.openPointInTime({ index, keep_alive: "1m" })).id,
    closePit: (client, id) => client.closePointInTime({ id }),
  },
  opensearch: {
    library: opensearch,
    compressing: { compression: "gzip" },
    body: (body) => ({ body }),
    result: (response) => response.body,
    document: (body) => ({ body }),
    operations: (body) => ({ body }),
    searches: (body) => ({ body }),
    openPit: async (client, index) => (await client.createPit({ index, keep_alive: "1m" })).body.pit_id,
    closePit: (client, id) => client.deletePit({ body: { pit_id: [id] } }),
  },
};

const USES = {
  async "search and count"({ as, body, result }) {
    const query = { term: { region: "north" } };
    assert.equal(result(await as("reader").search({ index: "logs-1", ...body({ query }) })).hits.total.value, 2);
    assert.equal(result(await as("reader").count({ index: ["logs-*", "-logs-old"] })).count, 6);
    assert.equal(result(await as("regional").count({ index: "orders" })).count, 4);
  },
  async "a refusal is the client's usual error"({ as, library }) {
    const error = await as("reader")
      .search({ index: "payroll" })
      .catch((error) => error);
    assert.ok(error instanceof library.errors.ResponseError);
    assert.deepEqual([error.meta.statusCode, error.meta.body.error.type], [403, "security_exception"]);
    await assert.rejects(as("stranger").count(), (error) => error.meta.statusCode === 401);
  },
  async "a document's life"({ as, body, result, document }) {
    const [client, at] = [as("writer"), { index: "logs-1", id: "a/b +%2e?" }];
    assert.equal(result(await client.index({ ...at, ...document(DOCUMENT) })).result, "created");
    assert.equal(result(await client.update({ ...at, ...body({ doc: { amount: 1 } }) })).result, "updated");
    assert.deepEqual(result(await client.get(at))._source, { ...DOCUMENT, amount: 1 });
    assert.equal(result(await client.delete({ ...at, refresh: true })).result, "deleted");
    assert.equal(result(await client.exists(at)), false);
  },
  async "the id `..` does not delete the index"({ as, result }) {
    await assert.rejects(
      as("owner").delete({ index: "scratch-1", id: ".." }),
      (error) => error.meta.statusCode === 400,
    );
    assert.equal(result(await as("owner").count({ index: "scratch-1" })).count, 3);
  },
  async "a bulk request with an index that cannot exist"({ as, result, operations }) {
    const lines = [{ index: { _index: "logs 1" } }, {}, { delete: { _index: "logs-1", _id: "absent" } }];
    const { items } = result(await as("owner").bulk(operations(lines)));
    assert.deepEqual([items[0].index.error.type, items[1].delete.status], ["invalid_index_name_exception", 404]);
  },
  async "a compressed bulk request with a refused item"({ as, result, operations, compressing }) {
    const lines = ["payroll", "logs-1"].map((_index) => ({ delete: { _index, _id: "absent" } }));
    const { errors, items } = result(await as("writer", compressing).bulk(operations(lines)));
    assert.deepEqual([errors, items.map((item) => item.delete.status)], [true, [403, 404]]);
  },
  async "multi-search and multi-get"({ as, body, result, searches }) {
    const lines = [{ index: "logs-1" }, {}, { index: "payroll" }, {}];
    const { responses } = result(await as("reader").msearch(searches(lines)));
    assert.deepEqual(
      responses.map(({ status }) => status),
      [200, 403],
    );
    const { docs } = result(await as("reader").mget({ index: "logs-1", ...body({ ids: ["1", "9"] }) }));
    assert.deepEqual(
      docs.map(({ found }) => found),
      [true, false],
    );
  },
  async "the scroll helper"({ as, body }) {
    const regions = [];
    for await (const { region } of as("regional").helpers.scrollDocuments({ index: "orders", size: 1, ...body({}) })) {
      regions.push(region);
    }
    assert.deepEqual(regions, Array(4).fill("north"));
  },
  async "a point in time"({ as, body, result, openPit, closePit, mode }) {
    const id = await openPit(as("owner"), "orders");
    const search = (user, pit) => as(user).search(body({ pit: { id: pit } }));
    const { hits, pit_id } = result(await search("owner", id));
    assert.equal(hits.total.value, 6);
    await assert.rejects(search(mode === "guard" ? "viewer" : "nobody", id), (error) => error.meta.statusCode === 403);
    await closePit(as("owner"), pit_id);
  },
  async "administration and cat"({ as, result }) {
    const client = as("owner");
    await client.indices.create({ index: "fresh-1" });
    await client.indices.delete({ index: "fresh-1" });
    const rows = result(await client.cat.indices({ index: "payroll", format: "json" }));
    assert.deepEqual(
      rows.map(({ index }) => index),
      ["payroll"],
    );
    assert.match(result(await client.cat.count({ index: "payroll" })), / 3\n$/);
    assert.equal(result(await client.cluster.health()).cluster_name, "rolecast");
  },
};

export async function useClients(server, policy, report) {
  const kit = CLIENTS[server.dialect];
  for (const mode of ["precheck", "guard"]) {
    const gateway = await serve(gatewayOf(server, mode, policy));
    const clients = [];
    const as = (username, options = {}) => {
      const auth = { username, password: username === "stranger" ? "wrong" : PASSWORD };
      clients.push(new kit.library.Client({ node: gateway.url, auth, maxRetries: 0, ...options }));
      return clients.at(-1);
    };
    for (const [name, use] of Object.entries(USES)) {
      await use({ ...kit, as, mode }).then(
        () => report.count("official client: uses that work"),
        (error) =>
          report.fail(`the client fails through ${mode}: ${name}`, error.message, JSON.stringify(error.meta?.body)),
      );
    }
    await Promise.all(clients.map((client) => client.close()));
    gateway.close();
  }
}
