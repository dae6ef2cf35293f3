// Reads a request's body, within limits on its size, on the caller's silence, and on all bodies in memory together.

import type { IncomingMessage } from "node:http";
import { Readable } from "node:stream";
import { type Bytes, callerGone, failure } from "../../gateway/internal.js";

const MAX_SILENCE_MS = 10_000;
const MAX_HELD_BYTES = 512 * 2 ** 20;
const EMPTY: Promise<Bytes> = Promise.resolve(new Uint8Array());

/** The bytes of all the bodies that one gateway holds. */
export class BodyBudget {
  held = 0;
}

export class RequestBody {
  readonly #request: IncomingMessage;
  readonly #budget: BodyBudget;
  #chunks: Buffer[] = [];
  #length = 0;

  constructor(request: IncomingMessage, budget: BodyBudget) {
    this.#request = request;
    this.#budget = budget;
  }

  /** Undefined if the body is too long. What was read is then kept for `stream`. */
  read(maxBytes: number): Promise<Bytes | undefined> {
    const { headers, readableDidRead } = this.#request;
    const declared = Number(headers["content-length"] ?? 0);
    if (declared === 0 && headers["transfer-encoding"] === undefined) return EMPTY;
    if (readableDidRead) {
      return Promise.reject(failure(500, "the body was read before it reached the gateway, as a body parser does"));
    }
    if (declared > maxBytes) return Promise.resolve(undefined);
    // A small body usually arrives with its headers, and then needs no timer and no listeners.
    const hasArrived = declared > 0 && this.#request.readableLength === declared && !this.#request.readableEncoding;
    return hasArrived ? Promise.resolve(this.#takeArrived()) : this.#collect(maxBytes);
  }

  /** The whole body, from its first byte. */
  stream(): Readable {
    const [start, request] = [this.#chunks, this.#request];
    async function* whole(): AsyncGenerator<Buffer> {
      yield* start;
      // The caller's connection must stay open for the reply, even if the cluster stops reading.
      yield* request.iterator({ destroyOnReturn: false });
    }
    return Readable.from(whole());
  }

  release(): void {
    this.#budget.held -= this.#length;
    this.#length = 0;
    this.#chunks = [];
  }

  #takeArrived(): Bytes {
    const body: Bytes = this.#request.read();
    this.#request.resume();
    return body;
  }

  #collect(maxBytes: number): Promise<Bytes | undefined> {
    const request = this.#request;
    return new Promise((resolve, reject) => {
      const stop = (): void => {
        clearTimeout(timer);
        request.off("data", onData).off("end", onEnd).off("close", onClose).pause();
      };
      const refuse = (error: Error): void => {
        stop();
        this.release();
        reject(error);
      };
      const onData = (chunk: Buffer): void => {
        timer.refresh();
        this.#chunks.push(chunk);
        this.#length += chunk.length;
        this.#budget.held += chunk.length;
        if (this.#length > maxBytes) {
          stop();
          resolve(undefined);
        } else if (this.#budget.held > Math.max(MAX_HELD_BYTES, maxBytes)) {
          refuse(failure(429, "the gateway holds too many request bodies: try again shortly"));
        }
      };
      const onEnd = (): void => {
        stop();
        const whole = this.#chunks.length === 1 ? this.#chunks[0] : Buffer.concat(this.#chunks, this.#length);
        this.#chunks = [];
        resolve(whole as Bytes);
      };
      const onClose = (): void => refuse(callerGone());
      const onSilence = (): void =>
        refuse(failure(408, `no part of the body arrived for ${MAX_SILENCE_MS / 1000} seconds`));

      const timer = setTimeout(onSilence, MAX_SILENCE_MS);
      request.on("data", onData).on("end", onEnd).on("close", onClose);
    });
  }
}
