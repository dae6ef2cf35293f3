// When `check --requests` starts threads, and how far it reads ahead of a slow reader.

import { availableParallelism } from "node:os";
import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { compile } from "rolecast/compiler";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { loadPolicy } from "../../../bindings/index.js";
import { answerRequests } from "../../../cli/stream/answer.js";
import { Threads } from "../../../cli/stream/threads.js";
import { elasticsearchFiles, reading, SEARCH } from "../../support/policies.js";

const { bytecode } = compile(elasticsearchFiles({ roles: { reader: reading("logs-*") } }));
const MEBIBYTE = new Uint8Array(2 ** 20);

afterEach(() => {
  vi.restoreAllMocks();
});

test.skipIf(availableParallelism() < 2)("threads start only after 32 MiB, and no batch waits for them", async () => {
  const threads = new Threads({ bytecode, catalog: null });
  const onWorker = vi.fn();
  process.on("worker", onWorker);
  onTestFinished(async () => {
    process.off("worker", onWorker);
    await threads.stop();
  });

  for (let count = 1; count < 32; count++) expect(threads.offer(MEBIBYTE)).toBeUndefined();
  await setImmediate();
  expect(onWorker).not.toHaveBeenCalled();
  expect(threads.offer(MEBIBYTE)).toBeUndefined();
  await setImmediate();
  expect(onWorker).toHaveBeenCalled();
});

test("a slow reader holds the input back, and then gets every answer", async () => {
  const CHUNK_COUNT = 200;
  const line = `${JSON.stringify({ user: { username: "ann" }, action: SEARCH, indices: ["logs-1"] })}\n`;
  let chunksRead = 0;
  function* chunks() {
    for (; chunksRead < CHUNK_COUNT; chunksRead++) yield Buffer.from(line);
  }
  vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(chunks()));
  const write = vi.spyOn(process.stdout, "write").mockImplementation((_, done) => done());
  // The first write is not finished until the test says so.
  write.mockImplementationOnce(() => false);

  const answering = answerRequests({ policy: loadPolicy(bytecode), bytecode, catalog: null }, "-");
  for (let turn = 0; turn < CHUNK_COUNT; turn++) await setImmediate();
  // The input stream itself buffers 16 chunks.
  expect(chunksRead).toBeLessThan(20);
  expect(write).toHaveBeenCalledTimes(1);

  const [, finishFirstWrite] = write.mock.calls[0];
  finishFirstWrite();
  await answering;
  expect(write).toHaveBeenCalledTimes(CHUNK_COUNT);
});
