// `--workers`: several processes share the port. The primary process compiles the policy and serves the admin port.

import cluster, { type Worker } from "node:cluster";
import { once } from "node:events";
import { GatewayPort } from "./gateway-port.js";
import { type Front, waitForStopSignal } from "./instance.js";
import { metricsOfWorkers, RequestMetrics } from "./operations/metrics.js";
import { type Log, messageOf, type ServerSettings, SettingsError } from "./settings.js";
import { LivePolicy } from "./state/live-policy.js";

const RESTART_DELAY_MS = 1000;

/** A worker first asks for the policy, since it would miss a message sent before it listens for one. */
type FromWorker = { wantsPolicy?: true; url?: string; error?: string };
type ToWorker = { bytecode?: Uint8Array };

export class Workers implements Front {
  readonly metrics = metricsOfWorkers();
  readonly #count: number;
  readonly #environment: Record<string, string>;
  readonly #log: Log;
  readonly #all = new Set<Worker>();
  readonly #listening = new Set<Worker>();
  #bytecode: Uint8Array;
  #isStopping = false;

  /** Each worker runs this same command, with `environment` added to its own. */
  constructor(count: number, bytecode: Uint8Array, environment: Record<string, string>, log: Log) {
    this.#count = count;
    this.#bytecode = bytecode;
    this.#environment = environment;
    this.#log = log;
    cluster.setupPrimary({ serialization: "advanced" });
  }

  async listen(): Promise<string> {
    const [url] = await Promise.all(Array.from({ length: this.#count }, () => this.#start()));
    return url;
  }

  replacePolicy(bytecode: Uint8Array): void {
    this.#bytecode = bytecode;
    for (const worker of this.#all) this.#sendPolicy(worker);
  }

  isReady(): boolean {
    return this.#listening.size > 0;
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    const exits = [...this.#all].map((worker) => once(worker, "exit"));
    for (const worker of this.#all) worker.process.kill("SIGTERM");
    await Promise.allSettled(exits);
  }

  #sendPolicy(worker: Worker): void {
    // A worker that has gone is replaced when its exit is seen.
    worker.send({ bytecode: this.#bytecode } satisfies ToWorker, () => {});
  }

  /** Resolves with the URL once the worker listens. */
  #start(): Promise<string> {
    const worker = cluster.fork(this.#environment);
    this.#all.add(worker);
    return new Promise((resolve, reject) => {
      worker.on("error", reject).on("message", ({ wantsPolicy, url, error }: FromWorker) => {
        if (wantsPolicy) this.#sendPolicy(worker);
        if (error !== undefined) reject(new SettingsError(error));
        if (url === undefined) return;
        this.#listening.add(worker);
        resolve(url);
      });
      worker.on("exit", (status, signal) => {
        this.#all.delete(worker);
        const message = `a worker ended with ${signal ?? `the status ${status}`}`;
        if (this.#listening.delete(worker)) this.#restartAfter(message);
        else reject(new Error(message));
      });
    });
  }

  #restartAfter(message: string): void {
    if (this.#isStopping) return;
    this.#log("error", `${message}; starting another`);
    const restart = (): void => {
      if (!this.#isStopping) this.#start().catch((error: unknown) => this.#restartAfter(messageOf(error)));
    };
    setTimeout(restart, RESTART_DELAY_MS);
  }
}

/** The work of one worker process. It tells the primary of an error at its start, which reports it once. */
export async function runWorker(settings: ServerSettings): Promise<void> {
  const tell = (message: FromWorker): Promise<unknown> => new Promise((resolve) => process.send?.(message, resolve));
  const stopSignal = waitForStopSignal();
  try {
    const policy = await followPrimary(settings, () => tell({ wantsPolicy: true }));
    const metrics = settings.admin && new RequestMetrics();
    metrics?.offerToPrimary();
    const port = new GatewayPort(settings, policy, metrics);
    await policy.start();
    await tell({ url: await port.listen() });
    await stopSignal;
    await port.stop();
    policy.stop();
  } catch (error) {
    await tell({ error: messageOf(error) });
  }
  cluster.worker?.disconnect();
}

function followPrimary(settings: ServerSettings, ask: () => void): Promise<LivePolicy> {
  let policy: LivePolicy | undefined;
  return new Promise((resolve) => {
    process.on("message", ({ bytecode }: ToWorker) => {
      if (bytecode === undefined) return;
      if (policy) policy.replace(bytecode);
      else policy = new LivePolicy(bytecode, settings);
      resolve(policy);
    });
    ask();
  });
}
