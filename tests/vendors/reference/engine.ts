// Drives a reference program: one JVM that takes a line and gives a line, for as many policies as it is sent.

import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import type { Dialect } from "rolecast";

const RUN = fileURLToPath(new URL("run", import.meta.url));
const UNAVAILABLE = 69;
const MAX_SILENCE_MS = 180_000;
const KEPT_LOG_LENGTH = 4000;

/** Builds the program if need be. Gives the reason if this machine cannot, and throws if the build fails. */
export function whyUnavailable(dialect: Dialect): string | undefined {
  const { status, stderr, error } = spawnSync(RUN, [dialect, "build"], { encoding: "utf8" });
  if (error) return `${dialect} needs bash`;
  if (status === UNAVAILABLE) return stderr.trim();
  if (status !== 0) throw new Error(`the ${dialect} reference did not build:\n${stderr}`);
  return undefined;
}

interface Batch {
  readonly count: number;
  readonly answers: string[];
  readonly resolve: (answers: string[]) => void;
  readonly reject: (problem: Error) => void;
}

export class ReferenceEngine {
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #waiting: Batch[] = [];
  readonly #watchdog = setTimeout(() => this.#giveUpIfWaiting(), MAX_SILENCE_MS);
  /** The end of what the engine has logged, for when it dies. */
  #log = "";
  #problem?: Error;

  constructor(dialect: Dialect) {
    this.#process = spawn(RUN, [dialect]);
    createInterface({ input: this.#process.stdout }).on("line", (line) => this.#receive(line));
    this.#process.stderr.on("data", (chunk) => {
      this.#log = (this.#log + chunk).slice(-KEPT_LOG_LENGTH);
    });
    // A broken pipe means that the engine has died, which `close` reports.
    this.#process.stdin.on("error", () => {});
    this.#process.on("close", (status) => this.#fail(`the ${dialect} reference ended with status ${status}`));
  }

  /** One answer for each request, in order. Further calls may be made before it settles. */
  async ask<Answer>(requests: readonly object[]): Promise<Answer[]> {
    if (this.#problem) throw this.#problem;
    this.#watchdog.refresh();
    this.#process.stdin.write(requests.map((request) => `${JSON.stringify(request)}\n`).join(""));
    const lines = await new Promise<string[]>((resolve, reject) => {
      this.#waiting.push({ count: requests.length, answers: [], resolve, reject });
    });
    return lines.map((line) => JSON.parse(line));
  }

  stop(): void {
    clearTimeout(this.#watchdog);
    this.#process.kill("SIGKILL");
  }

  #receive(line: string): void {
    const batch = this.#waiting.at(0);
    if (batch === undefined) return;
    batch.answers.push(line);
    if (batch.answers.length < batch.count) return;
    this.#watchdog.refresh();
    this.#waiting.shift();
    batch.resolve(batch.answers);
  }

  #giveUpIfWaiting(): void {
    if (this.#waiting.length > 0) this.#fail(`the reference did not answer within ${MAX_SILENCE_MS / 1000} s`);
  }

  #fail(reason: string): void {
    this.#problem = new Error(`${reason}\n${this.#log}`);
    for (const { reject } of this.#waiting.splice(0)) reject(this.#problem);
  }
}
