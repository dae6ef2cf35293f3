// `check --requests`: a decision for each line that is not blank, in order. The next chunk is read only when the
// answers to the last have been taken, so a slow reader holds the stream back instead of filling the memory.

import { createReadStream, fstatSync } from "node:fs";
import type { Decision, DecisionRequest, Policy } from "../../bindings/index.js";
import { PolicyError } from "../../compiler/index.js";
import { InputError } from "../exit.js";
import { accessError } from "../input/files.js";
import { type CountSteps, withProgress } from "../output/progress.js";
import { printJsonLines } from "../output/terminal.js";
import { countOf } from "../output/words.js";
import { type Fault, linesOf } from "./lines.js";
import { parseLine } from "./parse-line.js";

interface Errors {
  count: number;
  first?: Fault & { readonly lineNumber: number };
}

/** `path` is a file, or `-` for standard input. If any line was an error, it throws once all are answered. */
export async function answerRequests(policy: Policy, path: string): Promise<void> {
  const work = (countSteps?: CountSteps): Promise<Errors> => answerAll(policy, path, countSteps);
  // Anywhere but in a file, the answers may reach the terminal and mix with a progress line.
  const { count, first } = await (fstatSync(process.stdout.fd).isFile()
    ? withProgress("answering requests", work)
    : work());
  if (first === undefined) return;
  throw new InputError(
    `${countOf(count, "request")} could not be answered; the first is on line ${first.lineNumber}: ${first.message}`,
    first.code === "bad-json" ? "put each request on one line of its own, as `jq -c` does" : undefined,
  );
}

async function answerAll(policy: Policy, path: string, countSteps?: CountSteps): Promise<Errors> {
  const errors: Errors = { count: 0 };
  let lineNumber = 0;
  for await (const lines of linesOf(chunksOf(path))) {
    let output = "";
    for (const line of lines) {
      lineNumber++;
      const decision = typeof line === "string" ? decideLine(policy, line) : refusal(line);
      if (decision === undefined) continue;
      if (decision.error !== undefined) {
        errors.count++;
        errors.first ??= { ...decision.error, lineNumber };
      }
      output += `${JSON.stringify(decision)}\n`;
    }
    countSteps?.(lineNumber);
    if (!(await printJsonLines(output))) break;
  }
  return errors;
}

async function* chunksOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* path === "-" ? process.stdin : createReadStream(path);
  } catch (fault) {
    throw accessError("read", path, fault);
  }
}

function decideLine(policy: Policy, line: string): Decision | undefined {
  try {
    const request = parseLine(line);
    return request === undefined ? undefined : policy.decide(request as DecisionRequest);
  } catch (fault) {
    if (!(fault instanceof PolicyError)) throw fault;
    const [{ code, message, column }] = fault.diagnostics;
    return refusal({ code, message: `${message}, at column ${column}` });
  }
}

function refusal(error: Fault): Decision {
  return { allowed: false, error };
}
