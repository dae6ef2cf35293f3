// Guard mode. It never forwards the caller's request: it writes a new one from what it has understood and granted.

import type { Context } from "../context.js";
import type { OwnReply } from "../core/audit.js";
import type { Batch, Grant, Operation } from "../operations/operation.js";
import { malformed } from "../refusals/refusal.js";
import { jsonReply } from "../refusals/responses.js";
import type { Call } from "../request/call.js";
import { expressionOf } from "../request/names.js";
import type { Parts } from "../request/path.js";
import { isRestricted } from "../restrictions/restrict-search.js";
import type { Amend, Answer, AskCluster, Outgoing } from "../upstream.js";
import { hidingAliases, judgeNewAliases } from "./aliases.js";
import { judgeBatch } from "./batch.js";
import { confirmContentsLater, signingCursor, verifyCursors } from "./cursors.js";
import { judge } from "./judge.js";
import { confirmedWildcards, confirmNames } from "./lookups.js";
import { judgeNewMappings } from "./new-mappings.js";
import { outgoing, parametersToSend } from "./outgoing.js";
import {
  demandExpectedIndices,
  FIELD_LISTINGS,
  hidingFields,
  restrictGet,
  restrictingGets,
  restrictingSearches,
} from "./responses.js";
import type { CursorSigner } from "./signed-cursors.js";

/** Returns the request to forward, or the response if nothing is left to ask the cluster. Throws a refusal. */
export async function guard(
  call: Call,
  operation: Operation,
  context: Context,
  signer: CursorSigner | undefined,
  ask: AskCluster,
): Promise<Outgoing | OwnReply> {
  const granted = judge(withListing(call, operation), context, operation.parts === undefined);
  let grant = operation.uses ? await verifyCursors(operation.uses, operation, context, signer) : granted;
  judgeNewAliases(operation, context);
  judgeNewMappings(call, grant, context);
  confirmContentsLater(operation, grant, context);

  const batch = operation.readBatch?.();
  const forwardedBatch = batch && forBatch(call, partsToSend(call, operation, grant), batch, context, ask);
  if (context.unconfirmed.length > 0) {
    await confirmNames(context, ask);
    grant = { ...grant, wildcards: (await confirmedWildcards(context, ask)) ?? grant.wildcards };
  }
  if (forwardedBatch) return forwardedBatch;

  const parts = partsToSend(call, operation, grant);
  const isRestrictedGet = !operation.scope && !operation.uses && isRestricted(grant);
  return isRestrictedGet
    ? forDocument(call, parts, grant, ask)
    : forRequest(call, parts, operation, grant, context, signer);
}

function withListing({ route }: Call, operation: Operation): Operation {
  const { scope } = operation;
  if (!scope || scope.isMetadataOnly || !FIELD_LISTINGS.has(route.api)) return operation;
  return { ...operation, scope: { ...scope, listsFields: true } };
}

function partsToSend({ parts }: Call, operation: Operation, grant: Grant): Parts {
  if (operation.parts) return operation.parts(grant);
  return operation.scope ? { ...parts, index: grant.wildcards?.join() ?? expressionOf(grant.names) } : parts;
}

function forRequest(
  call: Call,
  parts: Parts,
  operation: Operation,
  grant: Grant,
  context: Context,
  signer: CursorSigner | undefined,
): Outgoing {
  const signing = signingCursor(operation, grant, context, signer);
  const amend = inTurn(hidingFields(call, grant), signing ?? hidingAliases(operation, context));
  const finish = (answer: Answer): Answer => {
    demandExpectedIndices(answer.text, grant);
    return answer;
  };
  return outgoing(call, {
    parts,
    parameters: parametersToSend(call, operation, grant),
    body: operation.write?.(grant) ?? call.body,
    amend,
    finish: grant.isExpected && finish,
  });
}

/** The whole document is fetched even for HEAD or for its source alone, because the checks need its metadata. */
function forDocument(call: Call, parts: Parts, grant: Grant, ask: AskCluster): Outgoing {
  if (call.route.api.endsWith("_source") && call.parameters.get("_source") === "false") {
    malformed("a request for the source cannot have [_source=false]");
  }
  const get = { ...call, method: "GET", route: { ...call.route, path: "/{index}/_doc/{id}" } };
  const parameters = new Map(call.parameters);
  parameters.delete("filter_path");
  return outgoing(get, { parts, parameters, body: "", finish: (answer) => restrictGet(call, answer, grant, ask) });
}

function forBatch(call: Call, parts: Parts, batch: Batch, context: Context, ask: AskCluster): Outgoing | OwnReply {
  const judged = judgeBatch(batch, context);
  if ("response" in judged) {
    return { ...jsonReply(200, judged.response, call.dialect), outcome: "refused", reason: "each item is refused" };
  }
  const { body, grants } = judged;
  let restricting: Amend | undefined;
  if (call.route.api === "mget") {
    if (grants.some(isRestricted)) restricting = restrictingGets(call, String(body), grants, ask);
  } else if (grants.some(({ fields, isExpected }) => fields ?? isExpected)) {
    restricting = restrictingSearches(grants);
  }
  const amend = inTurn(restricting, judged.amend);
  return outgoing(call, { parts: judged.parts ?? parts, parameters: new Map(call.parameters), body, amend });
}

function inTurn(first: Amend | undefined, second: Amend | undefined): Amend | undefined {
  return first && second ? async (response) => second(await first(response)) : (first ?? second);
}
