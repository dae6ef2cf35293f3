// Aborts a request to the cluster when a wait for it takes too long, or when the caller goes.

import type { Bytes } from "../request/body.js";
import { callerGone, timedOut } from "../upstream.js";

type Stream = ReadableStream<Bytes>;

export class Watch {
  readonly #controller = new AbortController();
  readonly #timeoutMs: number;

  constructor(timeoutMs: number) {
    this.#timeoutMs = timeoutMs;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** It does not rely on the signal to end the wait, since a `fetch` from the options may ignore it. */
  waitFor<T>(work: Promise<T>, caller?: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      const stop = (): void => {
        clearTimeout(timer);
        caller?.removeEventListener("abort", onCallerGone);
      };
      const fail = (reason: unknown): void => {
        stop();
        reject(reason);
        this.#controller.abort();
      };
      const onCallerGone = (): void => fail(callerGone());
      const timer = setTimeout(() => fail(timedOut(this.#timeoutMs)), this.#timeoutMs);
      caller?.addEventListener("abort", onCallerGone);
      work.then((result) => {
        stop();
        resolve(result);
      }, fail);
    });
  }

  /**
   * Only the time spent waiting for the cluster counts, so a caller may read as slowly as it likes.
   * The host cancels the stream if the caller goes.
   */
  stream(body: Stream): Stream {
    const reader = body.getReader();
    return new ReadableStream({
      pull: async (controller) => {
        const { done, value } = await this.waitFor(reader.read());
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel: (reason) => reader.cancel(reason),
    });
  }
}
