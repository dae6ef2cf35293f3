// The time of a request through the gateway, beside that of a handler that only reads the body and answers. Both include
// making the `Request` and reading the `Response`. Every request maps its user's roles anew.

import { fileURLToPath } from "node:url";
import { compile } from "rolecast/compiler";
import { startWorker } from "../../tests/hosts/workerd.js";
import { median, table } from "../measure.js";
import { workload } from "../workload.js";
import { run, type Sample, type Setup, setUp } from "./handlers.js";

const ROLES = 1000;
const ROUNDS = 15;
const BULK_ITEMS = 1000;
const HANDLERS = ["bare", "precheck", "guard"];

const { files, requests, allowed } = workload("elasticsearch", ROLES);
const names = [...new Set(requests.map(({ indices }) => indices[0]))];

const QUERY = JSON.stringify({
  query: { bool: { must: { match: { message: "timeout" } }, filter: { term: { level: "error" } } } },
});
const BULK = `{"index":{}}\n${JSON.stringify({ message: "x".repeat(200) })}\n`.repeat(BULK_ITEMS);
const BULK_WITH_IDS = Array.from({ length: BULK_ITEMS }, (_, id) => {
  const document = { "@timestamp": new Date(id).toISOString(), level: "info", message: `${id} ${"x".repeat(150)}` };
  return `{"index":{"_index":"INDEX","_id":"${id.toString(36).padStart(20, "0")}"}}\n${JSON.stringify(document)}\n`;
}).join("");

/** One sample for each request of the workload that is granted this action. */
function granted(action: string, method: string, pathOn: (index: string) => string, body?: string): Sample[] {
  return requests
    .filter((request, at) => allowed[at] && request.action === action)
    .map(({ user, indices }) => ({ user, method, path: pathOn(indices[0]), body }));
}

const KINDS: Record<string, { count: number; samples: Sample[] }> = {
  "get a document": { count: 500, samples: granted("indices:data/read/get", "GET", (index) => `/${index}/_doc/1`) },
  "search one index": {
    count: 500,
    samples: granted("indices:data/read/search", "POST", (index) => `/${index}/_search`, QUERY),
  },
  [`search a wildcard, ${names.length} names in the catalog`]: {
    count: 100,
    samples: granted("indices:data/read/search", "POST", (index) => `/${index.slice(0, -1)}*/_search`, QUERY),
  },
  [`bulk of ${BULK_ITEMS} documents`]: {
    count: 10,
    samples: granted("indices:data/write/index", "POST", (index) => `/${index}/_bulk`, BULK).slice(0, 10),
  },
  "the same, with an index and an id in each action": {
    count: 10,
    samples: granted("indices:data/write/index", "POST", (index) => index)
      .slice(0, 10)
      .map(({ path, ...sample }) => ({ ...sample, path: "/_bulk", body: BULK_WITH_IDS.replaceAll("INDEX", path) })),
  },
};

const setup: Setup = {
  bytecode: [...compile(files).bytecode],
  catalog: { indices: names.map((name) => ({ name, attributes: ["open"] })) },
  samples: Object.fromEntries(Object.entries(KINDS).map(([kind, { samples }]) => [kind, samples])),
};

type Run = typeof run;

/** `clock` gives microseconds. The rounds are interleaved, and the first warms the compilers up. */
async function tableFor(runOnHost: Run, clock: () => number): Promise<string> {
  const rows = [];
  for (const [kind, { count }] of Object.entries(KINDS)) {
    const times: number[][] = HANDLERS.map(() => []);
    for (let round = 0; round <= ROUNDS; round++) {
      for (const [at, handler] of HANDLERS.entries()) {
        const start = clock();
        const answered = await runOnHost(handler, kind, count);
        if (round > 0) times[at].push((clock() - start) / count);
        if (answered !== count)
          throw new Error(`${handler} forwarded ${answered} of ${count} granted requests: ${kind}`);
      }
    }
    const [bare, precheck, guard] = times.map(median);
    rows.push([kind, bare, precheck, guard, guard / bare]);
  }
  return table([["Request", "bare handler", "precheck", "guard", "guard ÷ bare"], ...rows]);
}

function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return user + system;
}

setUp(setup);
console.log(`µs of CPU time a request in Node, at ${ROLES} roles; the median of ${ROUNDS} rounds\n`);
console.log(await tableFor(run, cpuTime));

const worker = await startWorker(fileURLToPath(new URL("worker.ts", import.meta.url)));
try {
  await worker.dispatchFetch("http://worker.test/", { method: "POST", body: JSON.stringify(setup) });
  const runInWorker: Run = async (handler, kind, count) => {
    const response = await worker.dispatchFetch(`http://worker.test/${handler}/${encodeURIComponent(kind)}/${count}`);
    return Number(await response.text());
  };
  console.log("\nµs a request in workerd, by the clock\n");
  console.log(await tableFor(runInWorker, () => performance.now() * 1000));
} finally {
  await worker.dispose();
}
