// The only guard. It never forwards the caller's request: it writes a new one from what it has understood and granted.

import type { Inquiry } from "../inquiry.js";
import type { Grant, Operation } from "../operations/operation.js";
import { malformed, unsupported } from "../refusal.js";
import type { Call } from "../request/call.js";
import { isBlank, membersOf, objectText, withMember } from "../request/json.js";
import { expressionOf } from "../request/names.js";
import { writeParameters } from "../request/parameters.js";
import { writePath } from "../request/path.js";
import { jsonResponse } from "../responses.js";
import type { Outgoing } from "../upstream.js";
import { judgeBatch } from "./batch.js";
import { guardedHeaders } from "./headers.js";
import { judge, judgeNewAliases } from "./judge.js";
import type { Seals } from "./seals.js";

type Amend = Outgoing["amend"];

/** With these the cluster's response would not be the whole JSON that an amendment reads. */
const SHAPING_PARAMETERS = ["filter_path", "format"];

/** Gives the request to forward, or the response if nothing is left to ask the cluster. Throws a refusal. */
export async function guard(
  call: Call,
  headers: Headers,
  operation: Operation,
  inquiry: Inquiry,
  seals: Seals | undefined,
): Promise<Outgoing | Response> {
  const { batch, uses, issues } = operation;
  if ((uses || issues) && !seals)
    unsupported("scrolls and points in time, as it has no [secret] to sign their ids with");
  const grant = { ...judge(operation, inquiry), ...(seals && (await openCursors(operation, inquiry, seals))) };
  judgeNewAliases(operation, inquiry);

  const judged = batch && judgeBatch(batch, inquiry);
  if (batch && judged?.amend && judged.body === undefined) {
    return jsonResponse(200, judged.amend(JSON.stringify(batch.empty)), call.dialect);
  }
  const whole: Grant = { ids: [], ...grant };
  const body = judged?.body ?? operation.write?.(whole) ?? call.body;
  const amend = judged?.amend ?? sealing(operation, whole, inquiry, seals) ?? hidingAliases(operation, inquiry);

  const parameters = new Map(call.parameters);
  parameters.delete("scroll_id");
  if (amend) for (const key of SHAPING_PARAMETERS) parameters.delete(key);
  const parts =
    operation.parts?.(whole) ?? (operation.scope ? { ...call.parts, index: expressionOf(whole.names) } : call.parts);
  const hasBody = !isBlank(body);
  return {
    // Fetch cannot send a body with GET, and each route that reads one also takes POST.
    method: hasBody && call.method === "GET" ? "POST" : call.method,
    target: writePath(call.route, parts) + writeParameters(parameters),
    headers: guardedHeaders(headers, hasBody, amend !== undefined),
    body: hasBody ? body : undefined,
    amend,
  };
}

async function openCursors({ uses }: Operation, inquiry: Inquiry, seals: Seals): Promise<Grant | undefined> {
  if (!uses) return undefined;
  // To the servers, no id means every id.
  if (uses.ids.length === 0) malformed(`the request names no ${uses.kind}`);
  const cursors = [];
  for (const sealed of uses.ids) cursors.push(await seals.open(sealed, uses.kind, inquiry.user));

  const names = [...new Set(cursors.flatMap((cursor) => cursor.names))];
  const scope = uses.scope?.(expressionOf(names));
  // The id reaches all its indices, so none may have been taken from the user since.
  const checks =
    scope && names.length > 0 ? [{ question: { action: scope.question.action, indices: names }, isBlind: true }] : [];
  return { ...judge({ checks, scope }, inquiry), ids: cursors.map(({ id }) => id) };
}

function sealing({ issues }: Operation, grant: Grant, { user }: Inquiry, seals: Seals | undefined): Amend {
  if (!issues || !seals) return undefined;
  // A scroll keeps its filter, and is not judged again.
  const names = issues.kind === "scroll" ? [] : grant.names;
  return async (response) => {
    const members = membersOf(response);
    const id = members.get(issues.key);
    if (id === undefined) return response;
    const sealed = await seals.seal({ id: JSON.parse(id), names }, issues.kind, user);
    return objectText(members.set(issues.key, JSON.stringify(sealed)));
  };
}

function hidingAliases({ listsAliases: action }: Operation, { subject }: Inquiry): Amend {
  if (action === undefined) return undefined;
  const visible = (aliases = "{}"): string =>
    objectText([...membersOf(aliases)].filter(([name]) => subject.can(action, name)));
  return (response) =>
    objectText(
      Array.from(membersOf(response), ([name, entry]) => [
        name,
        entry.startsWith("{") && membersOf(entry).has("aliases") ? withMember(entry, "aliases", visible) : entry,
      ]),
    );
}
