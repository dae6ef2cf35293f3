// The time that the gateway adds to a request in workerd, beside a handler that only reads the body and answers.
// A Worker's clock stands still while it computes, so many requests are run in one call and timed from outside.

import { fileURLToPath } from "node:url";
import { compile } from "rolecast/compiler";
import { startWorker } from "../tests/hosts/workerd.js";
import type { Sample, Setup } from "./gateway-worker.js";
import { table } from "./measure.js";
import { workload } from "./workload.js";

const ROLES = 1000;
const ROUNDS = 15;
const BULK_ITEMS = 1000;
const MODES = ["precheck", "guard"];

const { files, requests, allowed } = workload("elasticsearch", ROLES);
const names = [...new Set(requests.map(({ indices }) => indices[0]))];

const QUERY = JSON.stringify({
  query: { bool: { must: { match: { message: "timeout" } }, filter: { term: { level: "error" } } } },
});
const BULK = `{"index":{}}\n${JSON.stringify({ message: "x".repeat(200) })}\n`.repeat(BULK_ITEMS);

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
};

const setup: Setup = {
  bytecode: [...compile(files).bytecode],
  catalog: { indices: names.map((name) => ({ name, attributes: ["open"] })) },
  samples: Object.fromEntries(Object.entries(KINDS).map(([kind, { samples }]) => [kind, samples])),
};

const worker = await startWorker(fileURLToPath(new URL("gateway-worker.ts", import.meta.url)));

async function microseconds(handler: string, kind: string, count: number): Promise<number> {
  const start = performance.now();
  const response = await worker.dispatchFetch(`http://worker.test/${handler}/${encodeURIComponent(kind)}/${count}`);
  const answered = await response.json();
  if (answered !== count) throw new Error(`${handler} forwarded ${answered} of ${count} granted requests: ${kind}`);
  return ((performance.now() - start) * 1000) / count;
}

try {
  await worker.dispatchFetch("http://worker.test/", { method: "POST", body: JSON.stringify(setup) });
  const rows = [];
  for (const [kind, { count }] of Object.entries(KINDS)) {
    const handlers = ["bare", ...MODES];
    const fastest = handlers.map(() => Number.POSITIVE_INFINITY);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [at, handler] of handlers.entries())
        fastest[at] = Math.min(fastest[at], await microseconds(handler, kind, count));
    }
    const [bare, ...gated] = fastest;
    rows.push([kind, Math.round(bare), ...gated.map((time) => Math.round(time - bare))]);
  }
  console.log(`µs a request in workerd, at ${ROLES} roles; the fastest of ${ROUNDS} rounds\n`);
  console.log(table([["Request", "bare handler", ...MODES.map((mode) => `${mode} adds`)], ...rows]));
} finally {
  await worker.dispose();
}
