// Answers a batch of request lines. Usual lines go from bytes to bytes; any other is parsed and put to `policy.decide`.

import { isUtf8 } from "node:buffer";
import type { Decision, DecisionError, DecisionRequest, Policy } from "../../bindings/index.js";
import { RequestLines, textOf } from "../../bindings/internal.js";
import { PolicyError } from "../../compiler/index.js";
import { DecisionWriter } from "./decision-writer.js";
import { parseLine } from "./parse-line.js";

/** Whole lines, or the reason why one line could not be read. */
export type Batch = Uint8Array<ArrayBuffer> | DecisionError;

export interface Answers {
  /** A line of JSON for each request, safe to print. */
  readonly output: Uint8Array<ArrayBuffer>;
  readonly lineCount: number;
  readonly errorCount: number;
  /** Its line is counted from 1 within the batch. */
  readonly firstError?: DecisionError & { readonly line: number };
}

const NOT_UTF8 = { code: "bad-encoding", message: "the line is not valid UTF-8; it may be in Latin-1" };

export function batchAnswerer(policy: Policy): (batch: Batch) => Answers {
  const lines = new RequestLines(policy);
  const { scanner } = lines;
  const writer = new DecisionWriter(textOf(policy).roles);

  return (batch) => {
    if (!(batch instanceof Uint8Array)) {
      writer.write({ allowed: false, error: batch });
      return { output: writer.take(), lineCount: 1, errorCount: 1, firstError: { ...batch, line: 1 } };
    }
    const bytes = Buffer.from(batch.buffer, batch.byteOffset, batch.length);
    let lineCount = 0;
    let errorCount = 0;
    let firstError: Answers["firstError"];
    for (lines.open(bytes); scanner.hasLine(); ) {
      lineCount++;
      const allowed = lines.decideLine();
      if (allowed !== undefined) {
        writer.writeUsual(allowed, lines, bytes);
        continue;
      }
      const decision = parseAndDecide(policy, bytes, scanner.lineStart, scanner.lineEnd);
      if (decision !== undefined) writer.write(decision);
      if (decision?.error === undefined) continue;
      errorCount++;
      firstError ??= { ...decision.error, line: lineCount };
    }
    return { output: writer.take(), lineCount, errorCount, firstError };
  };
}

/** Undefined for a blank line or a comment. */
export function parseAndDecide(policy: Policy, bytes: Buffer, start: number, end: number): Decision | undefined {
  const line = bytes.toString("utf8", start, end);
  // Decoding turns invalid bytes into this character, so only a line that has it needs checking.
  if (line.includes("\ufffd") && !isUtf8(bytes.subarray(start, end))) return { allowed: false, error: NOT_UTF8 };
  try {
    const request = parseLine(line);
    return request === undefined ? undefined : policy.decide(request as DecisionRequest);
  } catch (error) {
    if (!(error instanceof PolicyError)) throw error;
    const [{ code, message, column }] = error.diagnostics;
    return { allowed: false, error: { code, message: `${message}, at column ${column}` } };
  }
}
