// The current policy, with the cluster's current catalog and mappings.

import { loadPolicy, type Policy } from "../../bindings/index.js";
import { catalogOf } from "../../bindings/internal.js";
import type { AuditResponseEvent, ClusterMappings } from "../../gateway/index.js";
import { messageOf, type ServerSettings, SettingsError } from "../settings.js";

const RETRY_MS = 1000;
/** The catalog and the mappings count as out of date after this many missed refreshes, but not within a minute. */
const MAX_MISSED_REFRESHES = 6;
const MIN_LIFETIME_MS = 60_000;
/** The longest that a response waits for the refresh that its own request has caused. */
const MAX_WAIT_MS = 1000;
/** The gateway spends at most about a fifth of its time on refreshes, however often they are asked for. */
const REST_FACTOR = 4;
const CHANGES_NAMES =
  /^indices:admin\/(?:create|delete|aliases|rollover|open|close|resize|shrink|data_stream\/|mapping\/put)/;

export class LivePolicy {
  readonly #settings: ServerSettings;
  readonly #lifetimeMs: number;
  #bytecode: Uint8Array;
  #policy: Policy;
  #catalog: unknown = null;
  #mappings: ClusterMappings | undefined;
  /** When the catalog was fetched. */
  refreshedAt = 0;
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> = Promise.resolve();
  #queued: Promise<void> | undefined;
  #restUntil = 0;
  #isStopped = false;
  readonly #problems = new Map<string, string>();

  constructor(bytecode: Uint8Array, settings: ServerSettings) {
    this.#settings = settings;
    this.#lifetimeMs = Math.max(MIN_LIFETIME_MS, MAX_MISSED_REFRESHES * settings.refreshMs);
    this.#bytecode = bytecode;
    this.#policy = loadPolicy(bytecode);
  }

  /** A cluster that is down is tried again, but a `SettingsError` from it stops the start. */
  async start(): Promise<void> {
    this.#running = this.#refresh(true);
    await this.#running;
  }

  stop(): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
  }

  get isReady(): boolean {
    return this.#isFresh() || this.#settings.mode === "precheck";
  }

  /** Throws if the catalog is out of date. With an old one, the gateway could take an alias for what it no longer is. */
  current(): Policy {
    if (!this.#isFresh()) throw new Error("the cluster's catalog could not be fetched");
    return this.#policy;
  }

  /** Whatever the age of its catalog. */
  get latest(): Policy {
    return this.#policy;
  }

  mappings(): ClusterMappings | undefined {
    return this.#mappings;
  }

  replace(bytecode: Uint8Array): void {
    this.#install(bytecode, this.#catalog);
  }

  /** Lets a caller who has just made an index or an alias find it with a wildcard straight away. */
  after({ method, status, decisions }: AuditResponseEvent): Promise<void> | undefined {
    if (method === "GET" || method === "HEAD" || status >= 300 || decisions.length === 0) return undefined;
    const known = catalogOf(this.#policy)?.entries;
    const writesNewIndex = decisions.some(
      ({ question: { action, indices }, decision }) =>
        decision.allowed && action?.startsWith("indices:data/write/") && indices?.some((name) => !known?.has(name)),
    );
    if (!writesNewIndex && !CHANGES_NAMES.test(decisions[0].question.action ?? "")) return undefined;
    return Promise.race([this.#refreshSoon(), delay(MAX_WAIT_MS)]);
  }

  #isFresh(): boolean {
    return Date.now() - this.refreshedAt < this.#lifetimeMs;
  }

  /** A new instance each time, so that a request in progress keeps the policy and the catalog that it started with. */
  #install(bytecode: Uint8Array, catalog: unknown): void {
    const policy = loadPolicy(bytecode);
    policy.setCatalog(catalog);
    this.#bytecode = bytecode;
    this.#catalog = catalog;
    this.#policy = policy;
  }

  /** A refresh that is running may have missed the change, so the next one is waited for. Callers share it. */
  #refreshSoon(): Promise<void> {
    this.#queued ??= this.#running.then(async () => {
      await delay(this.#restUntil - Date.now());
      this.#queued = undefined;
      this.#running = this.#refresh(false);
      return this.#running;
    });
    return this.#queued;
  }

  async #refresh(isFirst: boolean): Promise<void> {
    clearTimeout(this.#timer);
    if (this.#isStopped) return;
    const { cluster, mode, refreshMs } = this.#settings;
    const startedAt = Date.now();
    const succeeded = await this.#attempt("catalog", isFirst, async () => {
      const catalog = await cluster.catalog();
      // Fetched second, the mappings cover every index of the catalog. Only field restrictions need them.
      if (mode === "guard") await this.#attempt("mappings", false, () => this.#fetchMappings(startedAt));
      if (JSON.stringify(catalog) !== JSON.stringify(this.#catalog)) this.#install(this.#bytecode, catalog);
      this.refreshedAt = startedAt;
    });
    this.#restUntil = Date.now() + Math.min(refreshMs, REST_FACTOR * (Date.now() - startedAt));
    this.#timer = setTimeout(() => this.#refreshSoon(), succeeded ? refreshMs : RETRY_MS).unref();
  }

  async #fetchMappings(startedAt: number): Promise<void> {
    this.#mappings = { indices: await this.#settings.cluster.mappings(), expiresAt: startedAt + this.#lifetimeMs };
  }

  /** Logs a problem once, and its end. */
  async #attempt(what: string, mayStopStart: boolean, work: () => Promise<void>): Promise<boolean> {
    const { log } = this.#settings;
    try {
      await work();
      if (this.#problems.delete(what)) log("note", `fetched the cluster's ${what} again`);
      return true;
    } catch (error) {
      if (mayStopStart && error instanceof SettingsError) throw error;
      if (this.#problems.get(what) !== messageOf(error))
        log("warning", `cannot fetch the cluster's ${what}: ${messageOf(error)}`);
      this.#problems.set(what, messageOf(error));
      return false;
    }
  }
}

function delay(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.max(0, ms)).unref());
}
