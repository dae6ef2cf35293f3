// The checks that a server makes for a REST request. Nothing is forwarded, so a request is not refused merely because
// the guard could not enforce it.

import type { Dialect } from "../../bindings/index.js";
import { readOperation } from "../operations/index.js";
import type { ActionQuestion, Check, Operation } from "../operations/operation.js";
import { quoted, Refusal } from "../refusals/refusal.js";
import { NO_BYTES } from "../request/body.js";
import type { Call } from "../request/call.js";
import { withoutComments } from "../request/comments.js";
import { parseQuery } from "../request/parameters.js";
import { matchRoute } from "../request/path.js";
import { pathOf, queryOf } from "../request/target.js";
import type { Route } from "../routes/route.js";
import { conditionOf } from "./conditions.js";
import { checksAsWritten, lookupsIn, simplifiedBody } from "./simplify.js";
import { checksOfStep } from "./steps.js";

export interface RestCheck {
  /** Ready for `subject.decide`. */
  readonly question: ActionQuestion;
  /** Present if the check does not always decide the request. It completes "also needed if". */
  readonly condition?: string;
  /** The place in a batch, from 0, of the item that it is for. The server fails only that item, and answers 200. */
  readonly item?: number;
}

export interface RestChecks {
  readonly route: Route;
  /** In the server's order. It is empty for a request that any user may make. */
  readonly checks: readonly RestCheck[];
  /** The number of items, for a bulk request, a multi-get or a multi-search. */
  readonly itemCount?: number;
  /** Present if the server makes more checks than the request alone shows. It is a sentence that says which. */
  readonly incomplete?: string;
}

const encoder = new TextEncoder();

/**
 * `target` is the path with its query. Throws a `RolecastError`: `unknown-route`, or `bad-request` for a request that
 * the server could not read either.
 * @example checksFor("GET", "/logs-1/_doc/7", undefined, "elasticsearch").checks
 * // [{ question: { action: "indices:data/read/get", indices: ["logs-1"] } }]
 */
export function checksFor(method: string, target: string, body: string | undefined, dialect: Dialect): RestChecks {
  const call = callOf(method.toUpperCase(), target.startsWith("/") ? target : `/${target}`, body, dialect);
  const { route } = call;
  try {
    const operation = readOperation(simplified(call));
    const items = operation.readBatch?.().items;
    const whole = [...checksOfStep(operation), ...lookupsIn(call)];
    const ofItems = (items ?? []).flatMap((item, at) => restChecks(checksOfStep(item), call, at));
    const checks = [...restChecks(whole, call), ...ofItems];
    return { route, checks, itemCount: items?.length, incomplete: whatIsMissing(operation) };
  } catch (error) {
    if (!(error instanceof Refusal) || error.code !== "unsupported") throw error;
    return { route, checks: restChecks(checksAsWritten(call), call) };
  }
}

function callOf(method: string, target: string, given: string | undefined, dialect: Dialect): Call {
  const path = pathOf(target);
  const match = matchRoute(method, path, dialect);
  if (!match) {
    const message = `rolecast knows no route ${quoted(`${method} ${path}`)} for ${dialect}`;
    throw new Refusal("unknown-route", 403, "security_exception", message);
  }
  const parameters = new Map(parseQuery(queryOf(target)));
  const body = given || (parameters.get("source") ?? "");
  const settings = { dialect, maxBodyBytes: Number.POSITIVE_INFINITY, allowsPipeline: () => true };
  return { ...match, ...settings, method, headers: {}, parameters, body, bytes: NO_BYTES };
}

function simplified(call: Call): Call {
  const body = simplifiedBody(call.route, call.route.reader === "bulk" ? call.body : withoutComments(call.body));
  return call.route.reader === "bulk" ? { ...call, body: "", bytes: encoder.encode(body) } : { ...call, body };
}

/** A question is listed once, and has a condition only if every check that asks it has one. */
function restChecks(checks: readonly Check[], call: Call, item?: number): RestCheck[] {
  const byQuestion = new Map<string, RestCheck>();
  for (const check of checks) {
    const { question, isConditional } = check;
    const key = JSON.stringify(question);
    if (isConditional && byQuestion.has(key)) continue;
    const condition = isConditional ? conditionOf(check, call.route) : undefined;
    byQuestion.set(key, { question, ...(condition && { condition }), ...(item !== undefined && { item }) });
  }
  return [...byQuestion.values()];
}

function whatIsMissing({ uses }: Operation): string | undefined {
  if (!uses?.scope) return undefined;
  const { action } = uses.scope("").question;
  return `The server also checks ${action} on the indices of the ${uses.kind}, which only it knows.`;
}
