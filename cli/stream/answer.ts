// `check --requests`: a decision for each line that is not blank, in order. The next chunk is read only when the
// answers to the last have been taken, so a slow reader holds the stream back instead of filling the memory.

import { createReadStream, fstatSync } from "node:fs";
import type { Decision, DecisionRequest, Policy } from "../../bindings/index.js";
import { PolicyError } from "../../compiler/diagnostics.js";
import { EXIT_BAD_INPUT, EXIT_DONE } from "../exit.js";
import { accessError } from "../input/files.js";
import { type CountSteps, withProgress } from "../output/progress.js";
import { printError, printJsonLines, red } from "../output/terminal.js";
import { countOf } from "../output/words.js";
import { type Fault, linesOf } from "./lines.js";
import { parseLine } from "./parse-line.js";

interface Errors {
  count: number;
  /** Such as "line 3: ...". */
  first?: string;
}

/** `path` is a file, or `-` for standard input. Gives the exit status. */
export async function answerRequests(policy: Policy, path: string): Promise<number> {
  const work = (countSteps?: CountSteps): Promise<Errors> => answerAll(policy, path, countSteps);
  // Anywhere but in a file, the answers may reach the terminal and mix with a progress line.
  const errors = await (fstatSync(process.stdout.fd).isFile() ? withProgress("answering requests", work) : work());
  if (errors.count === 0) return EXIT_DONE;
  printError(
    red("error"),
    `: ${countOf(errors.count, "request")} could not be answered; the first is on ${errors.first}`,
  );
  return EXIT_BAD_INPUT;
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
        errors.first ??= `line ${lineNumber}: ${decision.error.message}`;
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
