import { describe, expect, test } from "vitest";
import { createGateway } from "../../../gateway/index.js";
import { gatewayOf, lines, POLICIES, userOf } from "../support.js";

describe.each(["guard", "precheck"])("%s", (mode) => {
  const send = gatewayOf(mode);

  // Each comment says what the request would have become.
  test.each([
    ["DELETE /logs-1/_doc/%2E%2E"], // Deletes the index.
    ["DELETE /logs-1/_doc/.."],
    ["DELETE /logs-1/_alias/.%2e"],
    ["PUT /logs-new/_doc/..", {}], // Creates an index.
    ["POST /logs-1/_doc/%2e", {}], // Stores the document under another id.
    ["DELETE /_snapshot/backups/."], // Deletes the repository.
    ["DELETE /_search/scroll/."], // Clears every scroll.
    ["POST /logs-1/_rollover/."], // Picks another name.
    ["GET /logs-1/_doc/.."], // Shows the settings and mappings.
    ["HEAD /logs-1/_doc/.."], // Says that the document exists.
    ["GET /logs-1/_source/."],
    ["DELETE /logs-1#/_doc/1"], // Deletes the index.
  ])("%s is refused", async (line, body = undefined) => {
    expect(await send("owner", line, body)).toMatchObject({ status: 400, forwarded: undefined });
  });

  test.each([
    ["GET /"],
    ["GET /_cluster/health/"],
    ["GET /logs-1/_mapping/"],
    ["POST /logs-1/_search/", {}],
    ["POST /logs-1/_bulk/", lines({ index: {} }, {})],
    ["DELETE /logs-1/_doc/..."],
    ["DELETE /logs-1/_doc/%252E%252E"],
  ])("%s is forwarded", async (line, body = undefined) => {
    expect((await send("owner", line, body)).forwarded.line.replace(/\/$/, "")).toBe(line.replace(/\/$/, ""));
  });

  test.each(["/logs-1/_doc/%2E%2E", "/logs-1/_doc/../../payroll", "/logs-1/_doc/a\\..\\..", "/logs-1/_doc/.\t."])(
    "a host that leaves %j in the URL does not get it to `fetch`, which would change it",
    async (path) => {
      const fetch = () => expect.unreachable();
      const options = { mode, policy: POLICIES.elasticsearch, upstream: "http://cluster.test", fetch };
      const handle = createGateway({ ...options, authenticate: () => userOf("owner") });
      const request = new Request("http://gateway.test/", { method: "DELETE" });
      Object.defineProperty(request, "url", { value: `http://gateway.test${path}` });
      expect((await handle(request)).status).toBe(400);
    },
  );
});

test("precheck protects a caller whom it does not know", async () => {
  expect(await gatewayOf("precheck")(undefined, "DELETE /logs-1/_doc/..")).toMatchObject({
    status: 400,
    forwarded: undefined,
    reason: expect.stringContaining("remove the slash"),
  });
});
