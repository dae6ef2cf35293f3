// `check --requests`: a decision for each request, in order. Only a few batches are ever unprinted, so a slow reader
// holds the stream back instead of filling the memory.

import { createReadStream, fstatSync } from "node:fs";
import type { Readable } from "node:stream";
import type { Policy } from "../../bindings/index.js";
import { InputError } from "../exit.js";
import { accessError } from "../input/files.js";
import { type CountSteps, withProgress } from "../output/progress.js";
import { printJsonLines } from "../output/terminal.js";
import { countOf } from "../output/words.js";
import { type Answers, type Batch, batchAnswerer } from "./batch.js";
import { asUtf8 } from "./encoding.js";
import { ArrayReader } from "./json-array.js";
import { batchesOf } from "./lines.js";
import { type PolicySource, Threads } from "./threads.js";

const CHUNK_BYTES = 1 << 19;

type OpenPolicy = PolicySource & { readonly policy: Policy };

/** `path` is a file, or `-` for standard input. If any request was an error, it throws once all are answered. */
export async function answerRequests(opened: OpenPolicy, path: string): Promise<void> {
  const input = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const arrayReader = new ArrayReader();
  const batches = batchesOf(arrayReader.linesOf(asUtf8(chunksOf(input, path))));
  const work = (countSteps?: CountSteps): Promise<Totals> =>
    answerAll(opened, batches, () => input.destroy(), countSteps);
  // Anywhere but in a file, the answers may reach the terminal and mix with a progress line.
  const { errorCount, firstError } = await (fstatSync(process.stdout.fd).isFile()
    ? withProgress("answering requests", work)
    : work());
  if (firstError === undefined) return;

  const { isArray } = arrayReader;
  const place = isArray ? `item ${firstError.line} of the array` : `on line ${firstError.line}`;
  throw new InputError(
    `${countOf(errorCount, "request")} could not be answered; the first is ${place}: ${firstError.message}`,
    firstError.code === "bad-json" && !isArray
      ? "put each request on one line of its own, as `jq -c` does, or put them all in one array"
      : undefined,
  );
}

interface Totals {
  lineCount: number;
  errorCount: number;
  firstError?: Answers["firstError"];
}

/** It calls `stopReading` when no more can be printed, since the next batch may never come. */
async function answerAll(
  { policy, bytecode, catalog }: OpenPolicy,
  batches: AsyncIterable<Batch>,
  stopReading: () => void,
  countSteps?: CountSteps,
): Promise<Totals> {
  const answer = batchAnswerer(policy);
  const threads = new Threads({ bytecode, catalog });
  const totals: Totals = { lineCount: 0, errorCount: 0 };
  /** The printing of each recent batch, which follows that of the one before. */
  const printing: Promise<unknown>[] = [];
  let isStopped = false;

  function stop(): void {
    isStopped = true;
    stopReading();
  }

  async function print({ output, lineCount, errorCount, firstError }: Answers): Promise<void> {
    if (isStopped) return;
    totals.firstError ??= firstError && { ...firstError, line: totals.lineCount + firstError.line };
    totals.errorCount += errorCount;
    totals.lineCount += lineCount;
    countSteps?.(totals.lineCount);
    if (!(await printJsonLines(output))) stop();
  }

  let last: Promise<unknown> = Promise.resolve();
  try {
    for await (const batch of batches) {
      if (isStopped) break;
      last = Promise.all([threads.offer(batch) ?? answer(batch), last]).then(([answers]) => print(answers));
      printing.push(last.catch(stop));
      if (printing.length > threads.capacity) await printing.shift();
    }
  } catch (error) {
    // Stopping makes the reading fail too.
    if (!isStopped) throw error;
  } finally {
    await last.finally(() => threads.stop());
  }
  return totals;
}

async function* chunksOf(input: Readable, path: string): AsyncGenerator<Buffer> {
  try {
    yield* input;
  } catch (error) {
    throw accessError("read", path, error);
  }
}
