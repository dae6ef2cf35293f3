// The only guard. It never forwards the caller's request: it writes a new one from what it has understood and granted.

import type { Context } from "../context.js";
import type { OwnReply } from "../core/audit.js";
import type { Grant, Operation } from "../operations/operation.js";
import { jsonReply } from "../refusals/responses.js";
import type { Bytes } from "../request/body.js";
import type { Call } from "../request/call.js";
import { isBlank } from "../request/json.js";
import { expressionOf } from "../request/names.js";
import { writeParameters } from "../request/parameters.js";
import { type Parts, writePath } from "../request/path.js";
import type { Amend, AskCluster, Outgoing } from "../upstream.js";
import { hidingAliases, judgeNewAliases } from "./aliases.js";
import { judgeBatch } from "./batch.js";
import { openCursors, signingCursor } from "./cursors.js";
import { guardedHeaders } from "./headers.js";
import { judge } from "./judge.js";
import type { CursorSigner } from "./signed-cursors.js";

/** With these the cluster's response would not be the whole JSON that an amendment reads. */
const SHAPING_PARAMETERS = ["filter_path", "format"];

/** Gives the request to forward, or the response if nothing is left to ask the cluster. Throws a refusal. */
export async function guard(
  call: Call,
  operation: Operation,
  context: Context,
  signer: CursorSigner | undefined,
  _ask: AskCluster,
): Promise<Outgoing | OwnReply> {
  const granted = judge(operation, context);
  const grant = operation.uses ? await openCursors(operation.uses, context, signer) : granted;
  judgeNewAliases(operation, context);
  const parts = partsToSend(call, operation, grant);

  const batch = operation.readBatch?.();
  if (batch) {
    const judged = judgeBatch(batch, context);
    if ("response" in judged) {
      return { ...jsonReply(200, judged.response, call.dialect), outcome: "refused", reason: "each item is refused" };
    }
    return outgoing(call, judged.parts ?? parts, judged.body, judged.amend);
  }
  const amend = signingCursor(operation, grant, context, signer) ?? hidingAliases(operation, context);
  return outgoing(call, parts, operation.write?.(grant) ?? call.body, amend);
}

function partsToSend({ parts }: Call, operation: Operation, grant: Grant): Parts {
  if (operation.parts) return operation.parts(grant);
  return operation.scope ? { ...parts, index: expressionOf(grant.names) } : parts;
}

function outgoing(call: Call, parts: Parts, body: string | Bytes, amend: Amend | undefined): Outgoing {
  const parameters = new Map(call.parameters);
  parameters.delete("scroll_id");
  if (amend) for (const key of SHAPING_PARAMETERS) parameters.delete(key);
  const hasBody = typeof body !== "string" || !isBlank(body);
  return {
    // Fetch cannot send a body with GET, and each route that reads one also takes POST.
    method: hasBody && call.method === "GET" ? "POST" : call.method,
    target: writePath(call.route, parts) + writeParameters(parameters),
    headers: guardedHeaders(call.headers, hasBody, amend !== undefined),
    body: hasBody ? body : undefined,
    amend,
  };
}
