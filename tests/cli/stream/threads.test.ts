// When `check --requests` starts threads, and how far it reads ahead of a slow reader.

import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { compile } from "rolecast/compiler";
import { beforeEach, expect, test, vi } from "vitest";
import { loadPolicy } from "../../../bindings/index.js";
import { printJsonLines } from "../../../cli/output/terminal.js";
import { answerRequests } from "../../../cli/stream/answer.js";
import { Threads } from "../../../cli/stream/threads.js";
import { elasticsearchFiles, reading, SEARCH } from "../../support/policies.js";

vi.mock("node:os", () => ({ availableParallelism: () => 3 }));
vi.mock("node:worker_threads", () => ({
  Worker: vi.fn(
    class {
      on = vi.fn();
    },
  ),
}));
vi.mock("../../../cli/output/terminal.js", async (original) => ({ ...(await original()), printJsonLines: vi.fn() }));

const { bytecode } = compile(elasticsearchFiles({ roles: { reader: reading("logs-*") } }));
const MEBIBYTE = new Uint8Array(2 ** 20);

beforeEach(() => {
  vi.clearAllMocks();
});

test("threads start only once the stream is large, and no batch waits for them", () => {
  const threads = new Threads({ bytecode, catalog: null });
  for (let count = 1; count < 32; count++) expect(threads.offer(MEBIBYTE)).toBeUndefined();
  expect(Worker).not.toHaveBeenCalled();
  expect(threads.offer(MEBIBYTE)).toBeUndefined();
  expect(Worker).toHaveBeenCalledTimes(2);
});

test("a slow reader holds the input back, and then gets every answer", async () => {
  const CHUNK_COUNT = 200;
  const line = `${JSON.stringify({ user: { username: "ann" }, action: SEARCH, indices: ["logs-1"] })}\n`;
  let chunksRead = 0;
  function* chunks() {
    for (; chunksRead < CHUNK_COUNT; chunksRead++) yield Buffer.from(line);
  }
  vi.spyOn(process, "stdin", "get").mockReturnValue(Readable.from(chunks()));
  let resumeReading;
  printJsonLines.mockResolvedValue(true).mockReturnValueOnce(new Promise((resolve) => (resumeReading = resolve)));

  const answering = answerRequests({ policy: loadPolicy(bytecode), bytecode, catalog: null }, "-");
  for (let turn = 0; turn < CHUNK_COUNT; turn++) await setImmediate();
  // The input stream itself buffers 16 chunks.
  expect(chunksRead).toBeLessThan(20);
  expect(printJsonLines).toHaveBeenCalledTimes(1);

  resumeReading(true);
  await answering;
  expect(printJsonLines).toHaveBeenCalledTimes(CHUNK_COUNT);
});
