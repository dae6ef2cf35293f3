// Requests a second through `rolecast serve` with JWT logins at 1,000 roles, beside a plain reverse proxy in Node.

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { median, table } from "../measure.js";
import { groupsOf, type WorkloadRequest, workload, writeWorkload } from "../workload.js";
import { drive, type Round, SEARCH, startCluster } from "./traffic.js";

const ROUNDS = 5;
const SECONDS = 2;
/** V8 optimizes a function after many calls, so warming up is counted in requests and not in seconds. */
const WARM_UP_REQUESTS = 20_000;
/** Twice as many as the server remembers, so that it has to verify each. */
const FRESH_TOKENS = 20_000;
const ISSUER = "https://login.example";

const load = workload("elasticsearch", 1000);
const searches = load.requests.filter(({ action }, i) => load.allowed[i] && action.includes("/read/"));
const { publicKey, privateKey } = await generateKeyPair("ES256");
const children: ChildProcess[] = [];

function tokenFor({ user }: WorkloadRequest, id: number): Promise<string> {
  const token = new SignJWT({ sub: user.username, groups: groupsOf(user), jti: String(id) });
  return token
    .setProtectedHeader({ alg: "ES256" })
    .setIssuer(ISSUER)
    .setAudience("search")
    .setExpirationTime("1h")
    .sign(privateKey);
}

/** Gives the requests in turn, for ever. */
async function requestsWith(
  count: number,
  tokenOf: (search: WorkloadRequest, id: number) => Promise<string>,
): Promise<() => Buffer> {
  const requests: Buffer[] = [];
  for (let id = 0; id < count; id++) {
    const search = searches[id % searches.length];
    const headers = [
      "host: gateway",
      `authorization: Bearer ${await tokenOf(search, id)}`,
      "content-type: application/json",
      `content-length: ${SEARCH.length}`,
    ];
    requests.push(
      Buffer.from(`POST /${search.indices[0]}/_search HTTP/1.1\r\n${headers.join("\r\n")}\r\n\r\n${SEARCH}`),
    );
  }
  let sent = 0;
  return () => requests[sent++ % count];
}

async function start(...args: string[]): Promise<string> {
  const env = { ...process.env, ROLECAST_SECRET: crypto.randomUUID() };
  const child = spawn(process.execPath, args, { env, stdio: ["ignore", "pipe", "inherit"] });
  children.push(child);
  const [line] = await once(child.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  return String(line).trim().replace("listening on ", "");
}

const tokensByUser = new Map<string, Promise<string>>();
const reused = await requestsWith(searches.length, (search) => {
  const token = tokensByUser.get(search.user.username) ?? tokenFor(search, 0);
  tokensByUser.set(search.user.username, token);
  return token;
});
const fresh = await requestsWith(FRESH_TOKENS, tokenFor);

const folder = mkdtempSync(join(tmpdir(), "rolecast-"));
try {
  writeWorkload(load, folder);
  writeFileSync(join(folder, "keys.json"), JSON.stringify({ keys: [await exportJWK(publicKey)] }));
  const cluster = await startCluster([...new Set(searches.map(({ indices }) => indices[0]))]);
  const proxy = await start("--import", "tsx", "bench/serve/plain-proxy.ts", cluster);
  const logins = ["--jwks", join(folder, "keys.json"), "--issuer", ISSUER, "--audience", "search"];
  const gateway = await start(
    "dist/cli/main.js",
    "serve",
    join(folder, "policy"),
    "--upstream",
    cluster,
    "--listen",
    "0",
    ...logins,
  );

  const contenders = [
    { name: "A plain reverse proxy in Node", url: proxy, requests: reused, rounds: [] as Round[] },
    {
      name: `serve, ${tokensByUser.size} users who reuse their tokens`,
      url: gateway,
      requests: reused,
      rounds: [] as Round[],
    },
    { name: "serve, a new token for each request", url: gateway, requests: fresh, rounds: [] as Round[] },
  ];
  for (const { url, requests } of contenders) {
    for (let sent = 0; sent < WARM_UP_REQUESTS; ) sent += (await drive(url, requests, 1)).latenciesMs.length;
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { url, requests, rounds } of contenders) rounds.push(await drive(url, requests, SECONDS));
  }

  const rateOf = (rounds: readonly Round[]): number => median(rounds.map(({ perSecond }) => perSecond));
  const rows = contenders.map(({ name, rounds }) => {
    const latencies = rounds.flatMap(({ latenciesMs }) => latenciesMs).sort((a, b) => a - b);
    return [
      name,
      rateOf(rounds),
      rateOf(rounds) / rateOf(contenders[0].rounds),
      latencies[Math.floor(latencies.length * 0.99)],
    ];
  });
  console.log(table([["Small searches", "Requests a second", "× the proxy", "99th percentile, ms"], ...rows]));
} finally {
  // The server reads its key file until it has stopped.
  const running = children.filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null);
  for (const child of running) child.kill();
  await Promise.all(running.map((child) => once(child, "exit")));
  rmSync(folder, { recursive: true });
}
