import { describe, expect, test } from "vitest";
import { lines, NORTH } from "../support.js";
import { catalogOf, guardOf } from "./support.js";

const indicesIn = ({ query }) => query.bool.filter[0].bool.should.flatMap(({ bool }) => bool.filter[0].terms._index);
const holding = (index) => () => ({ [index]: { aliases: { current: {} } } });

describe("an alias that is allowed only for the indices that it holds", () => {
  const catalog = catalogOf("open");

  test("is searched only on those", async () => {
    const { lines, body } = await guardOf("opensearch", { catalog })("open", "GET /current/_search");
    expect([lines, indicesIn(body)]).toEqual([["POST /current/_search"], ["open"]]);
  });

  test("does not show where it has moved in an error", async () => {
    const answer = () => Response.json({ error: { failed_shards: [{ index: "payroll" }] } }, { status: 400 });
    const { status, text } = await guardOf("opensearch", { catalog, answer })("open", "GET /current/_search");
    expect([status, text.includes("payroll")]).toEqual([503, false]);
  });

  test.each([
    ["PUT /current/_doc/1", {}],
    ["GET /current/_doc/1", undefined],
    ["POST /_bulk", lines({ delete: { _index: "current", _id: "1" } })],
    ["POST /current/_search", { aggs: { a: { global: {} } } }],
    ["POST /current/_search/point_in_time", undefined],
  ])("is looked up before %s", async (line, body) => {
    const moved = await guardOf("opensearch", { catalog, answer: holding("payroll") })("open", line, body);
    expect([moved.status, moved.lines]).toEqual([503, ["GET /_alias/current"]]);
    const rolledOver = await guardOf("opensearch", { catalog, answer: holding("open-3") })("open", line, body);
    expect([rolledOver.status, rolledOver.lines.length]).toEqual([200, 2]);
  });

  test("needs neither when a role grants its name", async () => {
    const send = guardOf("opensearch", { catalog });
    expect((await send("everything", "GET /current/_search")).lines).toEqual(["GET /current/_search"]);
    expect((await send("everything", "PUT /current/_doc/1", {})).lines).toEqual(["PUT /current/_doc/1"]);
  });
});

test("a name that the catalog lacks may be an alias of a restricted index", async () => {
  const send = guardOf("opensearch", { answer: () => ({ people: { aliases: { "open-new": {} } } }) });
  expect(await send("documents", "GET /open-new/_search")).toMatchObject({
    status: 503,
    lines: ["GET /_alias/open-new"],
  });
});

test("in Elasticsearch, an alias does not take another name's access with it", async () => {
  const { body } = await guardOf("elasticsearch", { catalog: catalogOf("open") })(
    "documents",
    "GET /current,open/_search",
  );
  expect(indicesIn(body)).toEqual(["open"]);
});

test.each(["elasticsearch", "opensearch"])(
  "%s: a filter covers a data stream's new backing indices",
  async (dialect) => {
    const { body } = await guardOf(dialect)("documents", "GET /events,open/_search");
    expect(indicesIn(body)).toContain("events");
  },
);

describe("a point in time", () => {
  test("keeps its filter when its alias moves", async () => {
    const send = guardOf("opensearch", { answer: () => ({ pit_id: "P" }) });
    const { json } = await send("documents", "POST /current/_search/point_in_time");
    send.policy.setCatalog(catalogOf("open"));
    const { sent } = await send("documents", "POST /_search", { pit: { id: json.pit_id } });
    expect(sent[0].body).toContain(JSON.stringify(NORTH));
  });

  test.each(["documents", "fields"])("of %s is not searched unfiltered once its alias has moved", async (user) => {
    const send = guardOf("elasticsearch", { answer: ({ line }) => (line.includes("_pit") ? { id: "P" } : {}) });
    const { json } = await send(user, "POST /open,current/_pit");
    send.policy.setCatalog(catalogOf("open"));
    const search = { pit: { id: json.id }, aggs: { all: { global: {} } } };
    expect((await send(user, "POST /_search", search)).reason).toContain("its alias has moved");
  });

  test.each([
    ["open,.opendistro_security", 403],
    ["open,events", 200],
    ["open,current", 200],
    ["none*", 200],
  ])("on %s answers %i to a search that takes no filter", async (names, status) => {
    const send = guardOf("opensearch", { answer: () => ({ pit_id: "P" }) });
    const { json } = await send("most", `POST /${names}/_search/point_in_time`);
    const search = (more) => send("most", "POST /_search", { pit: { id: json.pit_id }, ...more });
    expect([(await search({})).status, (await search({ aggs: { a: { global: {} } } })).status]).toEqual([200, status]);
  });

  test("ends when the mappings of its indices can no longer be found", async () => {
    const send = guardOf("elasticsearch", { answer: () => ({ id: "P" }) });
    const { json } = await send("fields", "POST /current/_pit");
    expect((await send("fields", "POST /_search", { pit: { id: json.id } })).status).toBe(200);
    send.policy.setCatalog(catalogOf("open"));
    expect((await send("fields", "POST /_search", { pit: { id: json.id } })).reason).toContain("its alias has moved");
  });
});

test("a scroll ends when its alias moves to an index whose fields the user may all read", async () => {
  const hits = { hits: [{ _index: "people", _source: { region: "north", secret: "hidden" } }] };
  const send = guardOf("elasticsearch", { answer: () => ({ _scroll_id: "S", hits }) });
  const { json } = await send("fields", "POST /open,current/_search?scroll=1m");
  const nextPage = () => send("fields", "POST /_search/scroll", { scroll_id: json._scroll_id });
  expect((await nextPage()).json.hits.hits[0]._source).toEqual({ region: "north" });
  send.policy.setCatalog(catalogOf("open"));
  expect((await nextPage()).reason).toContain("its alias has moved");
});

describe("a wildcard", () => {
  test.each([
    ["GET /open*/_count", "GET /open,open-2/_count?ignore_unavailable=true"],
    ["GET /open-*,open/_mapping?ignore_unavailable=false", "GET /open,open-2/_mapping?ignore_unavailable=true"],
    ["GET /open-*,open-missing/_count", "GET /open-2,open-missing/_count"],
    ["GET /open/_count", "GET /open/_count"],
  ])("%s skips only the deleted indices that it matched", async (line, forwarded) => {
    expect((await guardOf("elasticsearch")("open", line)).lines).toEqual([forwarded]);
  });

  const daily = (count) => Array.from({ length: count }, (_, day) => `open-day-${10_000 + day}`);

  test("is forwarded over 10,000 indices if the policy grants all that it could match", async () => {
    const send = guardOf("elasticsearch", { catalog: catalogOf("people", daily(10_000)) });
    expect((await send("open", "GET /open-day-*/_count")).lines).toEqual([
      "GET /open-day-*/_count?ignore_unavailable=true",
    ]);
    expect((await send("open", "GET /*,-open-day-19*/_count")).lines.at(-1).length).toBeLessThan(200);
  });

  test("leaves out the indices that are newer than the catalog", async () => {
    const answer = () => ({
      indices: [{ name: "open-day-10000" }, { name: "open-day-new" }],
      aliases: [{ name: "open-day-alias", indices: ["payroll"] }],
    });
    const send = guardOf("opensearch", { catalog: catalogOf("people", daily(10_000)), answer });
    expect((await send("open", "GET /open-day-*/_count")).lines).toEqual([
      "GET /_resolve/index/open-day-*?expand_wildcards=open",
      "GET /open-day-*,-open-day-new,-open-day-alias,-payroll/_count?ignore_unavailable=true",
    ]);
  });

  test("is limited by a filter over a few hundred indices", async () => {
    const { lines, body } = await guardOf("opensearch", { catalog: catalogOf("people", daily(400)) })(
      "open",
      "GET /open-day-*/_count",
    );
    expect([lines, indicesIn(body)]).toEqual([["POST /open-day-*/_count?ignore_unavailable=true"], daily(400)]);
  });

  test("never becomes a prefix that matches an index which was left out", async () => {
    const send = guardOf("elasticsearch", { catalog: catalogOf("people", daily(1000)) });
    const { lines } = await send("open", "GET /open-day-*,-open-day-10555/_count");
    const patterns = lines.at(-1).split("/")[1].split(",");
    const isMatched = (name) =>
      patterns.some((each) => (each.endsWith("*") ? name.startsWith(each.slice(0, -1)) : each === name));
    expect(daily(1000).filter((name) => !isMatched(name))).toEqual(["open-day-10555"]);
  });
});

test("an id is accepted under any of the secrets, and signed with the first", async () => {
  const [old, next] = ["o".repeat(32), "n".repeat(32)];
  const withSecret = (secret) => guardOf("elasticsearch", { secret, answer: () => ({ _scroll_id: "S" }) });
  const scroll = (secret, { json }) =>
    withSecret(secret)("open", "POST /_search/scroll", { scroll_id: json._scroll_id });
  const first = await withSecret(old)("open", "GET /open/_search?scroll=1m");
  expect((await scroll(next, first)).status).toBe(403);
  expect((await scroll(next, await scroll([next, old], first))).status).toBe(200);
  for (const secret of [[], [old, "short"]]) expect(() => withSecret(secret)).toThrow("`secret` must be");
});
