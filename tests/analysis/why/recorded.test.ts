// Every refusal that the real servers gave, explained from the policy that they ran.

import { readdirSync, readFileSync } from "node:fs";
import { why } from "rolecast/analysis";
import { describe, expect, test } from "vitest";

/** No grant in a role helps with these. */
const WITHOUT_FIX = {
  "elasticsearch before r015": "owner-is-allowed",
  "opensearch before r144": "protected-index",
  "opensearch before r161": "impersonation",
  "opensearch after r006": "all-indices",
};

describe.for(["elasticsearch", "opensearch"])("%s", (server) => {
  const folder = new URL(`../../vendors/traffic/${server}/`, import.meta.url);
  const read = (name) => readFileSync(new URL(name, folder), "utf8");
  const filesOf = (policy) =>
    Object.fromEntries(readdirSync(new URL(policy, folder)).map((name) => [name, read(`${policy}/${name}`)]));
  const catalog = JSON.parse(read("catalog.json"));
  const refusals = read("refusals.ndjson").trim().split("\n").map(JSON.parse);

  test.for(refusals)("$policy $id", ({ policy, id, roles, response, server_log = [] }) => {
    const files = filesOf(policy);
    const text = [JSON.stringify(response), ...server_log].join("\n");
    // Only the message about an API key lacks the roles.
    const options = { catalog, user: text.includes("API key") ? { roles } : {} };
    const result = why(files, text, options);

    const obstacle = WITHOUT_FIX[`${server} ${policy} ${id}`];
    if (obstacle !== undefined) {
      expect(result.refusals[0].notes[0].code).toBe(obstacle);
      expect(result.changedFiles).toEqual({});
      return;
    }
    expect(result.refusals.map(({ verdict }) => verdict)).not.toContain("allowed");
    expect(roles).toContain(result.refusals.find(({ fix }) => fix).fix.role);
    expect(JSON.stringify(result.refusals.map(({ fix }) => fix?.add))).not.toMatch(
      /"(?:all|manage|indices_all|unlimited)"/,
    );

    const again = why({ ...files, ...result.changedFiles }, text, options);
    expect(again.refusals.filter(({ verdict }) => verdict === "refused")).toEqual([]);
  });
});
