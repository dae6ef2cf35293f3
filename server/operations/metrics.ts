// The Prometheus metrics of one process.

import { AggregatorRegistry, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { AuditResponseEvent } from "../../gateway/index.js";
import type { LivePolicy } from "../state/live-policy.js";

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60];

/** About the requests that a process serves. */
export class RequestMetrics {
  readonly registry = new Registry();
  readonly #requests = new Counter({
    name: "rolecast_requests_total",
    help: "Requests, by what the gateway did with them and the status that the caller got.",
    labelNames: ["outcome", "status"],
    registers: [this.registry],
  });
  readonly #durations = new Histogram({
    name: "rolecast_request_duration_seconds",
    help: "The time until the headers of the response, the cluster's share included.",
    buckets: SECONDS,
    registers: [this.registry],
  });

  constructor() {
    const collect = (): void => memory.set(process.memoryUsage.rss());
    const memory = new Gauge({
      name: "process_resident_memory_bytes",
      help: "Resident memory.",
      registers: [this.registry],
      collect,
    });
  }

  count({ outcome, status, durationMs }: AuditResponseEvent): void {
    this.#requests.inc({ outcome, status });
    this.#durations.observe(durationMs / 1000);
  }

  /** In a worker, lets the primary process ask for these. */
  offerToPrimary(): void {
    AggregatorRegistry.setRegistries([this.registry]);
    new AggregatorRegistry();
  }
}

/** In the primary process, gives a function that adds up the workers' metrics. */
export function metricsOfWorkers(): () => Promise<string> {
  const workers = new AggregatorRegistry();
  return () => workers.clusterMetrics();
}

/** About the policy and the catalog. */
export class PolicyMetrics {
  readonly registry = new Registry();
  readonly #reloads = new Counter({
    name: "rolecast_policy_reloads_total",
    help: "Changes of the policy's files, by whether they compiled.",
    labelNames: ["result"],
    registers: [this.registry],
  });
  readonly #isCurrent = new Gauge({
    name: "rolecast_policy_is_current",
    help: "0 while the policy's files do not compile and an earlier version is in use.",
    registers: [this.registry],
  });

  constructor(policy: LivePolicy) {
    this.#isCurrent.set(1);
    const collect = (): void => refreshed.set(policy.refreshedAt / 1000);
    const refreshed = new Gauge({
      name: "rolecast_catalog_refresh_timestamp_seconds",
      help: "When the cluster's catalog was last fetched.",
      registers: [this.registry],
      collect,
    });
  }

  countReload(succeeded: boolean): void {
    this.#reloads.inc({ result: succeeded ? "success" : "failure" });
    this.#isCurrent.set(Number(succeeded));
  }
}
