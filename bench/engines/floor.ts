// The least that an evaluator of automata in WebAssembly could do: copy the index name in, and walk one dense automaton
// of 2,000 states and 48 byte classes over it. For a new user it also copies the groups. It decides nothing.

import { readFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { groupsOf, random, type Workload } from "../workload.js";
import type { Engine } from "./engine.js";

const STATES = 2000;
const CLASS_COUNT = 48;
const ROW_SIZE = CLASS_COUNT * 4;

const TEXT = 1024;
const CLASSES = 4096;
const ROWS = 8192;

const source = readFileSync(new URL("floor.as.ts", import.meta.url), "utf8");
const { binary, error } = await asc.compileString(source, { optimizeLevel: 3, runtime: "stub", initialMemory: 8 });
if (!binary) throw error;
const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary as Uint8Array<ArrayBuffer>));
const walk = exports.walk as (text: number, length: number, classes: number, start: number) => number;
const { buffer } = exports.memory as WebAssembly.Memory;

const bytes = new Uint8Array(buffer);
const groupsArea = new Uint8Array(buffer, TEXT, CLASSES - TEXT);
const encoder = new TextEncoder();

const next = random(1);
for (let byte = 0; byte < 256; byte++) bytes[CLASSES + byte] = (byte % CLASS_COUNT) * 4;
new Uint32Array(buffer, ROWS).set(Array.from({ length: STATES * CLASS_COUNT }, () => ROWS + next(STATES) * ROW_SIZE));

function copyAndWalk(index: string): number {
  const length = index.length;
  for (let i = 0; i < length; i++) bytes[TEXT + i] = index.charCodeAt(i);
  return walk(TEXT, length, CLASSES, ROWS);
}

export function floor({ requests, allowed }: Workload): Engine {
  const common = { name: "floor", expected: allowed, isFloor: true };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) answers[i] = copyAndWalk(requests[i].indices[0]);
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) {
          encoder.encodeInto(groupsOf(requests[i].user).join("\n"), groupsArea);
          answers[i] = copyAndWalk(requests[i].indices[0]);
        }
      },
    },
  };
}
