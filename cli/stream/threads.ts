// Spreads a large stream over worker threads. They start only once the stream has proved large, and a batch never waits
// for one: if none is ready and free, the main thread answers it.

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Answers, Batch } from "./batch.js";

/** What a thread needs to load the same policy. */
export interface PolicySource {
  readonly bytecode: Uint8Array;
  /** Null for none. */
  readonly catalog: unknown;
}

/** Starting and warming up a thread costs about as much as answering this many bytes. */
const BYTES_BEFORE_THREADS = 32 * 2 ** 20;
/** One thread reads and writes for all, and cannot keep more than these busy. */
const MAX_THREADS = 4;
/** More than one, so that a thread has work while the main thread answers a batch itself. */
const BATCHES_PER_THREAD = 3;

interface Thread {
  readonly worker: Worker;
  isReady: boolean;
  readonly waiting: { resolve(answers: Answers): void; reject(error: unknown): void }[];
}

export class Threads {
  readonly #source: PolicySource;
  #threads: Thread[] | undefined;
  #bytesSeen = 0;

  constructor(source: PolicySource) {
    this.#source = source;
  }

  /** How many batches may be unprinted at once. It allows for as many of the main thread's as of the others'. */
  get capacity(): number {
    return (this.#threads?.length ?? 0) * BATCHES_PER_THREAD * 2;
  }

  /** Undefined if no thread is free. Otherwise the batch's memory now belongs to the thread. */
  offer(batch: Batch): Promise<Answers> | undefined {
    if (!(batch instanceof Uint8Array)) return undefined;
    this.#bytesSeen += batch.length;
    if (this.#bytesSeen < BYTES_BEFORE_THREADS) return undefined;
    this.#threads ??= Array.from({ length: Math.min(availableParallelism() - 1, MAX_THREADS) }, () => this.#start());

    const free = this.#threads.find(({ isReady, waiting }) => isReady && waiting.length < BATCHES_PER_THREAD);
    if (free === undefined) return undefined;
    free.worker.postMessage(batch, [batch.buffer]);
    return new Promise((resolve, reject) => free.waiting.push({ resolve, reject }));
  }

  async stop(): Promise<void> {
    await Promise.all(this.#threads?.map(({ worker }) => worker.terminate()) ?? []);
  }

  #start(): Thread {
    const worker = new Worker(new URL("./answer-thread.js", import.meta.url), { workerData: this.#source });
    const thread: Thread = { worker, isReady: false, waiting: [] };
    worker.on("message", (message: Answers | "ready") => {
      if (message === "ready") thread.isReady = true;
      else thread.waiting.shift()?.resolve(message);
    });
    // A thread that cannot start is not missed. One that fails while it has batches fails the command.
    worker.on("error", (error) => {
      thread.isReady = false;
      for (const { reject } of thread.waiting.splice(0)) reject(error);
    });
    return thread;
  }
}
