// A user whom the policy allows everything may call any API. What the guard cannot rewrite for such a user is forwarded
// as it came, with the gateway's login.

import { RolecastError } from "../../bindings/index.js";
import { allowsEverything, expand } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import { guardedHeaders } from "../guard/headers.js";
import { SEARCH } from "../operations/checks.js";
import type { ActionQuestion, Operation } from "../operations/operation.js";
import { checksFor } from "../questions/checks-for.js";
import { unsupported } from "../refusals/refusal.js";
import type { Bytes } from "../request/body.js";
import { demandOwnIdentity, type RequestHead } from "../request/call.js";
import { hasWildcard } from "../request/names.js";
import { percentDecoded } from "../request/parameters.js";
import { pathOf } from "../request/target.js";
import { ROUTES } from "../routes/routes.js";
import type { Outgoing } from "../upstream.js";

const KNOWN_ACTIONS = [...new Set(ROUTES.map(({ action }) => action))].filter((action) => action !== "");

/** These change the password of whoever is logged in, which would be the gateway. */
const OWN_PASSWORD =
  /^\/(_xpack\/security|_security)\/user\/_password\/?$|^\/(_searchguard|\w+\/_security)\/api\/account\/?$/;

export function isAdministrator({ subject }: Context): boolean {
  return allowsEverything(subject, KNOWN_ACTIONS);
}

/** An administrator gets the cluster's own ids, so that they also work in requests that the guard cannot rewrite. */
export function hasPlainCursors({ issues, uses }: Operation): boolean {
  // A signed id has a dot, and a server's has none.
  return uses ? uses.ids.length > 0 && !uses.ids.some((id) => id.includes(".")) : issues !== undefined;
}

/**
 * Even an administrator may lack some indices, such as Elasticsearch's restricted ones. So the names that the gateway
 * can find must be allowed, and it gives undefined if a wildcard matches one that is not. `text` is the plain body.
 */
export function forwardForAdministrator(
  request: RequestHead,
  body: Bytes,
  text: string | undefined,
  context: Context,
): Outgoing | undefined {
  const { method, target } = request;
  demandOwnIdentity(request.headers);
  if (method !== "GET" && OWN_PASSWORD.test(pathOf(target))) unsupported("a change of the gateway's own password");
  for (const question of questionsOf(request, text, context).map(withoutRemoteNames)) {
    const { allowed, error, access = {} } = context.subject.decide(question);
    // What has no answer here, such as a wildcard without a catalog, is for the cluster to decide.
    if (error) continue;
    if (!allowed) context.demand(question);
    // OpenSearch shows no role the documents of a system index, and only the guard can apply that.
    const isRead = question.action.startsWith("indices:data/read/");
    if (isRead && Object.values(access).some(({ queries }) => queries)) return undefined;
    if (matchesForbiddenName(question, context)) return undefined;
  }

  const headers = guardedHeaders(request.headers, false, false);
  if (body.length === 0) return { method, target, headers };
  for (const name of ["content-type", "content-encoding"]) {
    if (request.headers[name] !== undefined) headers[name] = request.headers[name];
  }
  return { method, target, headers, body };
}

function questionsOf({ method, target }: RequestHead, text: string | undefined, { policy }: Context): ActionQuestion[] {
  try {
    const questions = checksFor(method, target, text, policy.dialect).checks.map(({ question }) => question);
    return [...new Map(questions.map((question) => [JSON.stringify(question), question])).values()];
  } catch (error) {
    if (!(error instanceof RolecastError)) throw error;
    // The route or its body is not known, but a path that does not start with an API's word starts with indices.
    const expression = percentDecoded(pathOf(target).split("/")[1]);
    if (expression === "" || expression.startsWith("_")) return [];
    return [{ action: method === "GET" || method === "HEAD" ? SEARCH : "indices:admin/settings/update", expression }];
  }
}

/** A remote cluster checks its own names. They must not keep the local ones beside them from being checked. */
function withoutRemoteNames(question: ActionQuestion): ActionQuestion {
  const terms = question.expression?.split(",") ?? [];
  const local = terms.filter((term) => !/^[^<:]+:(?!:)/.test(term));
  return local.length > 0 && local.length < terms.length ? { ...question, expression: local.join() } : question;
}

function matchesForbiddenName(question: ActionQuestion, { catalog, isByMembers, subject }: Context): boolean {
  const { action, expression, expand_wildcards: reach = ["open"] } = question;
  if (expression === undefined || !hasWildcard(expression) || !catalog) return false;
  const { names } = expand(expression, catalog, isByMembers, reach);
  return subject.filter(action, names).length < names.length;
}
