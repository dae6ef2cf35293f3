// A node's response, as undici delivers it. It is held until the core has decided what to do with it, and is then
// streamed no faster than the caller reads.

import type { ServerResponse } from "node:http";
import type { Dispatcher } from "undici";
import { type ClusterResponse, callerGone, failure, type HeaderMap } from "../../gateway/internal.js";

/** The gateway rewrites some responses, and must hold those whole. */
const MAX_REWRITTEN_BYTES = 256 * 2 ** 20;

interface Consumer {
  /** Returns false to pause the cluster. */
  data(chunk: Buffer): boolean;
  end(): void;
  error(error: Error): void;
}

export class NodeResponse implements ClusterResponse<NodeResponse>, Dispatcher.DispatchHandler {
  readonly base: string;
  status = 0;
  headers: HeaderMap = {};
  /** Whether the node may have seen the request. */
  wasSent = false;
  isDiscarded = false;
  /** Settles when the headers have arrived. */
  readonly started: Promise<void>;
  #start!: () => void;
  #fail!: (error: Error) => void;
  #controller: Dispatcher.DispatchController | undefined;
  #consumer: Consumer | undefined;
  #held: Buffer[] = [];
  #outcome: "ended" | Error | undefined;

  constructor(base: string) {
    this.base = base;
    this.started = new Promise((resolve, reject) => {
      this.#start = resolve;
      this.#fail = reject;
    });
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller;
    if (this.isDiscarded) controller.abort(callerGone());
    else this.wasSent = true;
  }

  onResponseStart(_: Dispatcher.DispatchController, status: number, headers: HeaderMap): void {
    if (status < 200) return;
    this.status = status;
    this.headers = headers;
    this.#start();
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (this.#consumer !== undefined) {
      if (!this.#consumer.data(chunk)) controller.pause();
    } else if (this.#held.push(chunk) > 1) {
      // A small response is one chunk, and ends without a pause.
      controller.pause();
    }
  }

  onResponseEnd(): void {
    this.#outcome = "ended";
    this.#consumer?.end();
  }

  onResponseError(_: Dispatcher.DispatchController, error: Error): void {
    this.#outcome = error;
    this.#fail(error);
    this.#consumer?.error(error);
  }

  stream(): NodeResponse {
    return this;
  }

  text(): Promise<string> {
    const chunks: Buffer[] = [];
    let length = 0;
    return new Promise((resolve, reject) => {
      const data = (chunk: Buffer): boolean => {
        chunks.push(chunk);
        length += chunk.length;
        if (length > MAX_REWRITTEN_BYTES)
          this.#controller?.abort(failure(502, "the response is too large to check: ask for less"));
        return true;
      };
      this.#consume({ data, end: () => resolve(Buffer.concat(chunks).toString()), error: reject });
    });
  }

  discard(): void {
    this.isDiscarded = true;
    if (this.#outcome === undefined) this.#controller?.abort(callerGone());
  }

  pipeTo(response: ServerResponse): void {
    if (this.#outcome === "ended" && this.#held.length <= 1) {
      response.end(this.#held[0]);
      return;
    }
    response.on("drain", () => this.#controller?.resume());
    // A cut connection tells the caller that the response is not whole.
    this.#consume({
      data: (chunk) => response.write(chunk),
      end: () => response.end(),
      error: () => response.destroy(),
    });
  }

  #consume(consumer: Consumer): void {
    for (const chunk of this.#held.splice(0)) consumer.data(chunk);
    this.#consumer = consumer;
    if (this.#outcome === undefined) this.#controller?.resume();
    else if (this.#outcome === "ended") consumer.end();
    else consumer.error(this.#outcome);
  }
}
