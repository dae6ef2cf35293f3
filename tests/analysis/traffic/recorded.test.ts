// `replay` and `tighten` on logs from real servers, compared with what those servers then did under a tighter policy.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { replay, tighten } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { hospitalScenario } from "../../vendors/clusters/audit/hospital.js";
import { recordedScenario } from "../../vendors/clusters/audit/scenario.js";
import { scoreReplay, withoutUrls } from "../../vendors/clusters/audit/score.js";

const bytesOf = (dialect, name) => readFileSync(new URL(`../../vendors/traffic/${dialect}/${name}`, import.meta.url));
const textOf = (dialect, name) => gunzipSync(bytesOf(dialect, name)).toString();

/** It has no catalog, so that the aliases must come from the log. */
function shop(dialect, logName = "audit.json.gz") {
  const scenario = recordedScenario(dialect);
  const effectOf = (request) => {
    if (request.refused_before !== request.refused_after) return request.refused_after ? "refused" : "allowed";
    const isSame = request.status_before === request.status_after && request.seen_before === request.seen_after;
    return isSame ? "unchanged" : "other";
  };
  const effects = Object.fromEntries(scenario.requests.map((request) => [request.id, effectOf(request)]));
  return { ...scenario, effects, log: textOf(dialect, logName), catalog: undefined };
}

function hospital(dialect, change = (log) => log) {
  const { log, catalog, effects } = JSON.parse(textOf(dialect, "hospital.json.gz"));
  return { ...hospitalScenario(dialect), effects, log: change(log), catalog };
}

const changesIn = ({ newly_refused, narrowed, newly_allowed }) => [...newly_refused, ...narrowed, ...newly_allowed];

// The servers refused `refused` more requests than before. The log cannot settle `undecided` of them.
describe.each([
  { name: "the shop on Elasticsearch", load: () => shop("elasticsearch"), refused: 64, undecided: 0 },
  {
    name: "the same with URLs",
    load: () => shop("elasticsearch", "audit-with-urls.json.gz"),
    refused: 64,
    undecided: 0,
  },
  { name: "the shop on OpenSearch", load: () => shop("opensearch"), refused: 96, undecided: 1 },
  { name: "the hospital on Elasticsearch", load: () => hospital("elasticsearch"), refused: 75, undecided: 0 },
  { name: "the same without URLs", load: () => hospital("elasticsearch", withoutUrls), refused: 75, undecided: 10 },
  // These two write to an index that no longer exists, because the request that created it is refused.
  {
    name: "the hospital on OpenSearch",
    load: () => hospital("opensearch"),
    refused: 90,
    undecided: 0,
    missed: ["h153", "h197"],
  },
])("$name", ({ load, refused, undecided, missed = [] }) => {
  const { policy, after, log, catalog, effects } = load();

  test("finds the newly refused and newly allowed requests, and flags none that is unchanged", async () => {
    const score = scoreReplay(await replay(after, { log }, { catalog }), effects);
    expect(score).toMatchObject({ missed, falseAlarms: [], allowedButMissed: [] });
    expect([score.found.length, score.undecided.length]).toEqual([refused - undecided - missed.length, undecided]);
  });

  test("reports no change under the policy that produced the log", async () => {
    expect(changesIn(await replay(policy, { log }, { catalog }))).toEqual([]);
  });
});

describe.each(["elasticsearch", "opensearch"])("the shop on %s", (dialect) => {
  const { policy, after, log } = shop(dialect);

  test("the second log shows no change under the second policy", async () => {
    expect(changesIn(await replay(after, { log: bytesOf(dialect, "audit-after.json.gz") }))).toEqual([]);
  });

  test("tighten removes the role and the pattern that nobody used, and refuses no logged grant", async () => {
    const { files, changes } = await tighten(policy, { log });
    expect(changes.filter(({ status }) => status === "removed").map(({ role }) => role)).toEqual(["contractor"]);
    expect(changes.find(({ role }) => role === "shipper").indices[0].unused_names).toEqual(["traces-*"]);
    expect(changesIn(await replay(files, { log }))).toEqual([]);
  });
});

test("the URLs tell the narrowed requests from the refused ones", async () => {
  const { after, log } = shop("elasticsearch", "audit-with-urls.json.gz");
  const truth = JSON.parse(bytesOf("elasticsearch", "truth.json").toString());
  const narrowed = (await replay(after, { log })).narrowed.flatMap(({ ids }) => ids);
  expect(narrowed.length).toBeGreaterThan(0);
  expect(truth.sees_less).toEqual(expect.arrayContaining(narrowed));
});

test("reads a search of OpenSearch's audit index", async () => {
  const hits = bytesOf("opensearch", "hits.json");
  const { log } = await replay(shop("opensearch").policy, { hits });
  expect(log).toMatchObject({ lines: JSON.parse(hits.toString()).hits.hits.length, damaged: 0 });
  expect(log.granted).toBeGreaterThan(0);
});
