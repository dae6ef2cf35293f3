// A row of the table is an engine, wherever it runs: in this process, in a process of its own, or in a JVM.
// Each checks its answers when it is made, and then runs one round whenever it is asked.

import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ReferenceEngine } from "../../tests/vendors/reference/engine.js";
import type { Engine } from "../engines/engine.js";
import { type Contender, measure, secondsFor } from "../measure.js";
import { type Workload, type WorkloadRequest, writeWorkload } from "../workload.js";

/** `parsed` is a new user too, in a request that has just come out of `JSON.parse`. */
export type Kind = keyof Engine | "parsed";

/** Runs for at least this long, and gives the nanoseconds for one request. */
export type Round = (seconds: number) => Promise<number>;

export interface Row {
  readonly name: string;
  readonly rounds: Partial<Record<Kind, Round>>;
  readonly stop?: () => void;
}

const SERVER_NAMES = {
  elasticsearch: "Elasticsearch",
  "search-guard-6": "Search Guard 6",
  "search-guard-7": "Search Guard 7",
  opensearch: "OpenSearch",
};
const JIT_SECONDS = 3;

/** How many requests are parsed at a time. They stay in the processor's cache, as a server's request would. */
const PARSED_BATCH = 128;

/** `workload` is the one that the engine was made for. */
export function localRow({ known, fresh }: Pick<Engine, "known"> & Partial<Engine>, workload: Workload): Row {
  // This checks every answer, and warms the compilers up.
  measure(fresh ? [known, fresh] : [known], { count: 1, seconds: 0.1 });
  const rounds = {
    known: localRound(known),
    fresh: fresh && localRound(fresh),
    parsed: fresh && parsedRound(fresh, workload),
  };
  return { name: known.name, rounds };
}

function localRound({ pass, expected }: Contender): Round {
  const answers = new Uint8Array(expected.length);
  return async (seconds) => (secondsFor(() => pass(answers), seconds) * 1e9) / expected.length;
}

/**
 * A string that has been used before has its hash cached, which favours whoever looks it up in a `Map`. So this puts
 * newly parsed requests at the start of the workload before each pass. The parsing is not timed.
 */
function parsedRound({ name, pass, isFloor }: Contender, { requests, allowed }: Workload): Round {
  const replaced = requests as WorkloadRequest[];
  const originals = requests.slice(0, PARSED_BATCH);
  const lines = requests.map((request) => JSON.stringify(request));
  const answers = new Uint8Array(PARSED_BATCH);
  return async (seconds) => {
    let milliseconds = 0;
    let count = 0;
    for (const end = performance.now() + seconds * 1000; performance.now() < end; count += PARSED_BATCH) {
      const first = count % lines.length;
      for (let i = 0; i < PARSED_BATCH; i++) replaced[i] = JSON.parse(lines[first + i]);
      const start = performance.now();
      pass(answers);
      milliseconds += performance.now() - start;
      const isRight = answers.every((answer, i) => answer === Number(allowed[first + i]));
      if (!isRight && !isFloor) throw new Error(`${name} answers a parsed request wrongly`);
    }
    replaced.splice(0, PARSED_BATCH, ...originals);
    return (milliseconds * 1e6) / count;
  };
}

/** Node 20 aborts when it deoptimises an inlined call into cedar-wasm. The flag that stops it would slow the others. */
export async function cedarRow(roleCount: number): Promise<Row> {
  const execArgv = [...process.execArgv, "--no-turbo-inline-js-wasm-calls"];
  const child = fork(new URL("cedar-process.ts", import.meta.url), [String(roleCount)], { execArgv });
  const ended = once(child, "exit").then(() => Promise.reject(new Error("the process of cedar-wasm has ended")));
  const reply = async (): Promise<number> => (await Promise.race([once(child, "message"), ended]))[0];
  await reply();
  function roundOf(kind: keyof Engine): Round {
    return (seconds) => {
      child.send({ kind, seconds });
      return reply();
    };
  }
  return { name: "cedar-wasm", rounds: { known: roundOf("known"), fresh: roundOf("fresh") }, stop: () => child.kill() };
}

/** A real engine. Its ways of calling are `new user`, and `known user` with perhaps a variant after a comma. */
export async function serverRows(workload: Workload): Promise<Row[]> {
  const engine = new ReferenceEngine(workload.dialect);
  const folder = mkdtempSync(join(tmpdir(), "rolecast-peers-"));
  const server = SERVER_NAMES[workload.dialect];
  function roundOf(way: string): Round {
    return async (seconds) => {
      const [{ ns, error }] = await engine.ask<{ ns: number; error?: object }>([{ time: way, seconds }]);
      if (error) throw new Error(`${server} failed: ${JSON.stringify(error)}`);
      return ns;
    };
  }

  try {
    writeWorkload(workload, folder);
    const lines = [{ load: join(folder, "policy") }, { prepare: join(folder, "requests.ndjson") }];
    const [loading, answers] = await engine.ask<Record<string, unknown>>(lines);
    if (loading.error || answers.error) throw new Error(`${server} failed: ${JSON.stringify([loading, answers])}`);
    for (const [way, given] of Object.entries(answers)) {
      if (String(given) !== String(workload.allowed)) throw new Error(`${server} answers wrongly for a ${way}`);
      await roundOf(way)(JIT_SECONDS);
    }
    const knownWays = Object.keys(answers).filter((way) => way.startsWith("known user"));
    return knownWays.map((way, position) => ({
      name: way.replace("known user", server),
      rounds: { known: roundOf(way), fresh: position === 0 ? roundOf("new user") : undefined },
      stop: () => engine.stop(),
    }));
  } catch (error) {
    engine.stop();
    throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
