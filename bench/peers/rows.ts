// A row of the table is an engine, wherever it runs: in this process, in a process of its own, or in a JVM.
// Each checks its answers when it is made, and then runs one round whenever it is asked.

import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ReferenceEngine } from "../../tests/vendors/reference/engine.js";
import type { Engine } from "../engines/engine.js";
import { measure, secondsFor } from "../measure.js";
import { type Workload, writeWorkload } from "../workload.js";

export type Kind = keyof Engine;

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

export function localRow(engine: Engine): Row & { rounds: Record<Kind, Round> } {
  // This checks every answer, and warms the compilers up.
  measure([engine.known, engine.fresh], { count: 1, seconds: 0.2 });
  function roundOf({ pass, expected }: Engine[Kind]): Round {
    const answers = new Uint8Array(expected.length);
    return async (seconds) => (secondsFor(() => pass(answers), seconds) * 1e9) / expected.length;
  }
  return { name: engine.known.name, rounds: { known: roundOf(engine.known), fresh: roundOf(engine.fresh) } };
}

/** Node 20 aborts when it deoptimises an inlined call into cedar-wasm. The flag that stops it would slow the others. */
export async function cedarRow(roleCount: number): Promise<Row> {
  const execArgv = [...process.execArgv, "--no-turbo-inline-js-wasm-calls"];
  const child = fork(new URL("cedar-process.ts", import.meta.url), [String(roleCount)], { execArgv });
  const ended = once(child, "exit").then(() => Promise.reject(new Error("the process of cedar-wasm has ended")));
  const reply = async (): Promise<number> => (await Promise.race([once(child, "message"), ended]))[0];
  await reply();
  function roundOf(kind: Kind): Round {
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
  } catch (fault) {
    engine.stop();
    throw fault;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
