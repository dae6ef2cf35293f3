// Runs tasks in a worker, so that the page never waits for a policy. Only the latest task matters: a newer one takes
// the place of one that waits, and ends one that takes long.

import type { Outcome, Tasks } from "./worker/index.js";

/** A task that has run this long is not waited for, although a new worker has to compile the policy again. */
const PATIENCE_MS = 1500;
const TIME_LIMIT_SECONDS = 60;

const TOO_SLOW = `this took more than ${TIME_LIMIT_SECONDS} seconds and was stopped; for a policy this large, use the \`rolecast\` command`;
const STOPPED = "the page's engine stopped; download your edits, and reload the page";

/** Unlike a worker that is started from a file, one from a blob has the page's content security policy on any host. */
const WORKER_URL = URL.createObjectURL(
  new Blob([`importScripts(${JSON.stringify(new URL("worker.js", import.meta.url))})`], { type: "text/javascript" }),
);

interface Job {
  readonly message: { name: keyof Tasks; input: unknown };
  resolve(outcome: Outcome<unknown>): void;
}

export class Engine {
  #worker: Worker | undefined;
  #running: Job | undefined;
  #waiting: Job | undefined;
  #isSlow = false;
  #timers: number[] = [];

  /** The promise never settles if a later task takes this one's place. */
  run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
  ): Promise<Outcome<Awaited<ReturnType<Tasks[Name]>>>> {
    return new Promise((resolve) => {
      this.#waiting = { message: { name, input }, resolve: resolve as Job["resolve"] };
      if (this.#running === undefined) this.#startNext();
      else if (this.#isSlow) this.#abandon(STOPPED);
    });
  }

  #startNext(): void {
    this.#running = this.#waiting;
    this.#waiting = undefined;
    this.#isSlow = false;
    for (const timer of this.#timers) clearTimeout(timer);
    if (this.#running === undefined) return;

    this.#timers = [
      window.setTimeout(() => this.#losePatience(), PATIENCE_MS),
      window.setTimeout(() => this.#abandon(TOO_SLOW), TIME_LIMIT_SECONDS * 1000),
    ];
    this.#worker ??= this.#newWorker();
    this.#worker.postMessage(this.#running.message);
  }

  #newWorker(): Worker {
    const worker = new Worker(WORKER_URL);
    worker.addEventListener("message", ({ data }: MessageEvent<Outcome<unknown>>) => {
      if (worker === this.#worker) this.#finish(data);
    });
    worker.addEventListener("error", () => {
      if (worker === this.#worker) this.#abandon(STOPPED);
    });
    return worker;
  }

  #losePatience(): void {
    this.#isSlow = true;
    if (this.#waiting) this.#abandon(STOPPED);
  }

  #abandon(error: string): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#finish({ error });
  }

  #finish(outcome: Outcome<unknown>): void {
    if (this.#waiting === undefined) this.#running?.resolve(outcome);
    this.#startNext();
  }
}
