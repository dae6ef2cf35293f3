// What a run of traffic needs: the cluster's contents, its users, a policy and the requests. The recordings in
// `tests/vendors/traffic` become scenarios too.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

export interface TrafficRequest {
  /** It is sent as `X-Opaque-Id`. */
  readonly id: string;
  readonly user: string;
  readonly method: string;
  readonly path: string;
  readonly body?: unknown;
  readonly api_key?: string;
  readonly run_as?: string;
  /** What a recording got. */
  readonly status_before?: number;
}

export interface Setup {
  readonly indices: readonly string[];
  /** The last index of each alias takes its writes. */
  readonly aliases: Record<string, readonly string[]>;
  readonly data_streams: readonly string[];
  readonly users: Record<string, { roles?: string[]; backend_roles?: string[] }>;
  readonly api_keys?: Record<string, { owner: string; role_descriptors: object }>;
}

export interface Scenario {
  readonly setup: Setup;
  /** JSON files, as `rolecast pull` writes them. */
  readonly policy: Record<string, string>;
  /** A tighter policy, which refuses some of the requests. */
  readonly after: Record<string, string>;
  readonly requests: readonly TrafficRequest[];
}

export function recordedScenario(dialect: string): Scenario {
  const folder = new URL(`../../traffic/${dialect}/`, import.meta.url);
  const read = (name: string): string => readFileSync(new URL(name, folder), "utf8");
  const policyIn = (name: string): Record<string, string> =>
    Object.fromEntries(readdirSync(new URL(name, folder)).map((file) => [file, read(`${name}/${file}`)]));
  return {
    setup: JSON.parse(read("setup.json")),
    policy: policyIn("before"),
    after: policyIn("after"),
    requests: read("requests.ndjson")
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  };
}

/** Keeps the hospital's log, and what the tighter policy did to each request, for `npm test`. */
export function saveRecording(dialect: string, { log, catalog }, effects: object): void {
  const file = new URL(`../../traffic/${dialect}/hospital.json.gz`, import.meta.url);
  writeFileSync(file, gzipSync(JSON.stringify({ log, catalog, effects })));
}
