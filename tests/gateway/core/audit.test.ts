import { expect, test } from "vitest";
import { gatewayOf } from "../support.js";

const fail = () => {
  throw new Error("private detail");
};

async function eventsOf(line, options) {
  const events = [];
  const result = await gatewayOf("guard", { auditResponse: (event) => void events.push(event), ...options })(
    "reader",
    line,
  );
  return { ...result, events };
}

test("the second hook gets the cluster's status and the duration, and the first does not", async () => {
  const answer = () => new Promise((resolve) => setTimeout(resolve, 20, new Response("{}", { status: 429 })));
  const { event, events } = await eventsOf("GET /logs-1/_search", { answer });
  expect(event).not.toHaveProperty("status");
  expect(events).toEqual([{ ...event, status: 429, durationMs: expect.any(Number) }]);
  expect(events[0].durationMs).toBeGreaterThan(15);
});

test.each([
  ["GET /payroll/_search", {}, "refused", 403, "is unauthorized"],
  ["GET /logs-1/_search", { fetch: fail }, "forwarded", 502, "private detail"],
  ["GET /logs-1/_search", { audit: fail }, "refused", 500, "could not be audited: private detail"],
])("%s with %o ends as %s, %i", async (line, options, outcome, status, reason) => {
  const { events, text, forwarded } = await eventsOf(line, options);
  expect(events).toMatchObject([{ outcome, status, reason: expect.stringContaining(reason) }]);
  expect([forwarded, text.includes("private")]).toEqual([undefined, false]);
});

test("the cluster's answer is not lost when the second hook fails", async () => {
  expect((await eventsOf("GET /logs-1/_search", { auditResponse: fail })).status).toBe(200);
});
