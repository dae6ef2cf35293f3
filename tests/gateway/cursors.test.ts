import { expect, test } from "vitest";
import { gatewayOf, NORTH, policyOf } from "./support.js";

const secret = "s".repeat(32);
const answer = '{"_scroll_id":"S1","id":"P1","pit_id":"P2","sort":[9007199254740993]}';
const send = gatewayOf("guard", { secret, answer });

const openScroll = async () => JSON.parse((await send("reader", "GET /logs-1/_search?scroll=1m")).text)._scroll_id;
const openPit = async (user, index) => JSON.parse((await send(user, `POST /${index}/_pit?keep_alive=1m`)).text).id;

test("a scroll goes on for its user, on any gateway with the secret", async () => {
  const id = await openScroll();
  const other = gatewayOf("guard", { secret, answer });
  for (const request of [
    [`GET /_search/scroll/${id}`],
    [`GET /_search/scroll?scroll_id=${id}`],
    ["POST /_search/scroll", { scroll_id: id }],
  ]) {
    const { forwarded, text } = await other("reader", ...request);
    expect(forwarded).toMatchObject({ line: "POST /_search/scroll", body: '{"scroll_id":"S1"}' });
    expect(text).toBe(answer.replace("S1", id));
  }
  expect((await send("reader", "DELETE /_search/scroll", { scroll_id: [id] })).forwarded.body).toBe(
    '{"scroll_id":["S1"]}',
  );
});

test("no other id is passed", async () => {
  const id = await openScroll();
  const attempts = [
    () => send("owner", "POST /_search/scroll", { scroll_id: id }),
    () => send("reader", "POST /_search/scroll", { scroll_id: "S1" }),
    () => send("reader", "POST /_search/scroll", { scroll_id: `A${id}` }),
    () => send("reader", "POST /_search", { pit: { id } }),
    () => send("reader", "DELETE /_search/scroll", { scroll_id: [id, "_all"] }),
    () => gatewayOf("guard", { secret: "t".repeat(32) })("reader", "POST /_search/scroll", { scroll_id: id }),
  ];
  for (const attempt of attempts) {
    expect(await attempt()).toMatchObject({
      status: 403,
      forwarded: undefined,
      reason: expect.stringContaining("did not give"),
    });
  }
  expect(await send("owner", "DELETE /_search/scroll")).toMatchObject({ status: 400, forwarded: undefined });
  expect(await send("steward", "DELETE /_search/scroll/_all")).toMatchObject({ status: 403, forwarded: undefined });
});

test("each search of a point in time is filtered", async () => {
  const id = await openPit("regional", "orders");
  const { forwarded, text } = await send("regional", "POST /_search", { pit: { id, keep_alive: "1m" } });
  expect(forwarded.line).toBe("POST /_search");
  expect(JSON.parse(forwarded.body).pit).toEqual({ id: "P1", keep_alive: "1m" });
  expect(forwarded.body).toContain(JSON.stringify(NORTH));
  expect((await send("regional", "DELETE /_pit", { id: JSON.parse(text).pit_id })).forwarded.body).toBe('{"id":"P2"}');
});

test("a point in time ends with the grant on any of its indices", async () => {
  const id = await openPit("steward", "logs-1,payroll");
  const policy = policyOf("opensearch", { do_not_fail_on_forbidden: true });
  const later = gatewayOf("guard", {
    secret,
    policy,
    authenticate: () => ({ username: "steward", roles: ["reader"] }),
  });
  expect(await later("steward", "POST /_search", { pit: { id } })).toMatchObject({ status: 403, forwarded: undefined });
});

test("without a secret there are no scrolls", async () => {
  const { reason, forwarded } = await gatewayOf("guard")("reader", "GET /logs-1/_search?scroll=1m");
  expect([reason, forwarded]).toEqual([expect.stringContaining("no [secret]"), undefined]);
});
