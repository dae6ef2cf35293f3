// Sends generated requests to a running server of each older release, and compares its answers with rolecast's.

import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Report } from "../clusters/report.js";
import { withServer } from "../clusters/with-server.js";
import { Random } from "../reference/generators/random.js";
import { compare } from "./compare.js";
import { createData } from "./data.js";
import { elasticsearch } from "./elasticsearch.js";
import { opensearch } from "./opensearch.js";
import { KINDS } from "./requests.js";

const REQUESTS_A_ROUND = 250;
/** A recording keeps the first requests of the first rounds. */
const RECORDED_ROUNDS = 16;
const RECORDED_A_ROUND = 100;

const PROTECTING = {
  clones: [".sys-1", ".tasks", "vault-1"],
  settings: `
plugins.security.dfm_empty_overrides_all: true
plugins.security.system_indices: {enabled: true, indices: [".sys-*"]}
plugins.security.protected_indices: {enabled: true, indices: ["vault-*"]}`,
};
const OLD_EVALUATOR = { settings: "plugins.security.privileges_evaluation.use_legacy_impl: true" };

export const RUNS = [
  { name: "elasticsearch-7.17", dialect: "elasticsearch", version: "7.17.29", rounds: 40 },
  { name: "elasticsearch-8.19", dialect: "elasticsearch", version: "8.19.21", rounds: 40 },
  { name: "opensearch-2.19", dialect: "opensearch", version: "2.19.4", rounds: 52 },
  { name: "opensearch-2.19-system-indices", dialect: "opensearch", version: "2.19.4", rounds: 16, ...PROTECTING },
  { name: "opensearch-2.19-old-evaluator", dialect: "opensearch", version: "2.19.4", rounds: 16, ...OLD_EVALUATOR },
  { name: "opensearch-3.4-system-indices", dialect: "opensearch", version: "3.4.0", rounds: 8, ...PROTECTING },
];

/** Gives whether every difference is a deliberate one. With `record`, it also saves a sample for `npm test`. */
export async function compareRelease(run, { seed = 1, record = false } = {}) {
  const report = new Report();
  await withServer(run.dialect, { RELEASE: run.version, SETTINGS: run.settings ?? "" }, async (server) => {
    await createData(server, run.clones);
    const suites = await compareOn(server, run, seed, report);
    if (record) saveSample(run, suites);
  });
  report.print(run.name);
  return report.failures.length === 0;
}

async function compareOn(server, run, seed, report) {
  const release = run.version.split(".", 2).join(".");
  const generator = run.dialect === "opensearch" ? opensearch(server, run) : elasticsearch(server, release);
  await generator.checkAcceptance?.(report);
  const catalog = await server.admin("GET", "/_resolve/index/*?expand_wildcards=all");

  const suites = [];
  for (let round = 0; round < run.rounds; round++) {
    const random = new Random(seed, round);
    const { files, users } = await generator.putPolicy(random, round);
    const cases = [];
    while (cases.length < REQUESTS_A_ROUND) {
      const user = random.below(users.length);
      const request = generator.request(random);
      cases.push({ user, request, observed: await observe(generator, users[user], request) });
    }
    const suite = { release, files, catalog, users, cases };
    suites.push(suite);
    for (const { outcome, ...details } of compare(suite)) {
      if (outcome !== undefined) report.count(outcome);
      else report.fail(`round ${round} differs`, ...Object.entries(details).map((entry) => JSON.stringify(entry)));
    }
  }
  return suites;
}

async function observe(generator, { username }, request) {
  const kind = KINDS[request.kind];
  const answer = await generator.ask(username, kind.http(request));
  // OpenSearch 2.19 fails some gets under field-level security, after it has authorized them.
  if (answer.status === 500 && answer.text.includes("Couldn't resolve version")) return kind.observe(answer, request);
  // Any other status would say nothing about authorization.
  if (![200, 403, 404].includes(answer.status)) return { status: answer.status, text: answer.text };
  return kind.observe(answer, request);
}

function saveSample({ name }, suites) {
  const lines = suites
    .slice(0, RECORDED_ROUNDS)
    .map((suite) => JSON.stringify({ ...suite, cases: suite.cases.slice(0, RECORDED_A_ROUND) }));
  writeFileSync(new URL(`recorded/${name}.ndjson.gz`, import.meta.url), gzipSync(lines.join("\n"), { level: 9 }));
}
