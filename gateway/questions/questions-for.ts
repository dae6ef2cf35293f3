// The questions that a REST request comes to.

import type { Dialect, Question } from "../../bindings/index.js";
import { DIALECTS, demand } from "../../bindings/internal.js";
import { bodyOf, targetOf } from "../fetch/exchange.js";
import { readOperation } from "../operations/index.js";
import { DEFAULT_MAX_BODY_BYTES } from "../refusals/limits.js";
import { unsupported } from "../refusals/refusal.js";
import { type Bytes, bodyTooLong, decompress, NO_BYTES, receive } from "../request/body.js";
import { readCall } from "../request/call.js";
import { type HeaderMap, headerMapOf, headerOf } from "../request/headers.js";
import { demandNotShortened, demandStableTarget, pathOf } from "../request/target.js";
import { checksOfStep } from "./steps.js";

/**
 * All that the cluster may check for a request, in its order and without repeats, each ready for `subject.decide`.
 * Uses up the body. Throws a `RolecastError` for a request that is not fully understood.
 * @example await questionsFor(new Request("http://es/logs-1/_doc/7"), "elasticsearch")
 * // [{ action: "indices:data/read/get", indices: ["logs-1"] }]
 */
export async function questionsFor(request: Request, dialect: Dialect): Promise<Question[]> {
  demand(DIALECTS.includes(dialect), "dialect", `one of ${DIALECTS.join(", ")}`);
  const head = { method: request.method, target: targetOf(request), headers: headerMapOf(request.headers) };
  demandStableTarget(head.target);
  demandNotShortened(head.method, pathOf(head.target), dialect);
  const settings = { dialect, maxBodyBytes: DEFAULT_MAX_BODY_BYTES, allowsPipeline: () => false };
  const operation = readOperation(readCall(head, await plainBody(request, head.headers), settings));
  if (operation.uses?.scope) unsupported("a point in time, whose indices only the cluster knows");
  const items = operation.readBatch?.().items ?? [];
  for (const { refusal } of items) if (refusal) throw refusal;
  const questions = [operation, ...items].flatMap(checksOfStep).map(({ question }) => question);
  return [...new Map(questions.map((question) => [JSON.stringify(question), question])).values()];
}

async function plainBody(request: Request, headers: HeaderMap): Promise<Bytes> {
  const body = bodyOf(request, headers);
  const received = body ? await receive(body, DEFAULT_MAX_BODY_BYTES) : NO_BYTES;
  if (!(received instanceof Uint8Array)) bodyTooLong(DEFAULT_MAX_BODY_BYTES);
  return decompress(received, headerOf(headers, "content-encoding") ?? "identity", DEFAULT_MAX_BODY_BYTES);
}
