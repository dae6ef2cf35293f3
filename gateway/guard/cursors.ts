// Scroll and point-in-time ids: signed on their way to the user, and verified on their way back.

import { hasRestrictions } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import { SEARCH } from "../operations/checks.js";
import type { CursorKind, Grant, Operation, Scope } from "../operations/operation.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";
import { membersOf, objectText } from "../request/json.js";
import { expressionOf } from "../request/names.js";
import type { Amend } from "../upstream.js";
import { confirmLater } from "./changing-names.js";
import { judge } from "./judge.js";
import { indicesOf } from "./restrictions.js";
import type { Cursor, CursorSigner } from "./signed-cursors.js";

/** What a request's ids allow. A response that continues with a new id gets the same `contents`. */
export interface CursorGrant extends Grant {
  readonly contents?: Omit<Cursor, "id">;
}

export async function verifyCursors(
  uses: NonNullable<Operation["uses"]>,
  { issues }: Operation,
  context: Context,
  signer: CursorSigner | undefined,
): Promise<CursorGrant> {
  demandSigner(signer);
  // To the servers, no id means every id.
  if (uses.ids.length === 0) malformed(`the request names no ${uses.kind}`);
  const cursors: Cursor[] = [];
  for (const signed of uses.ids) cursors.push(await signer.verify(signed, uses.kind, context.user));
  const ids = cursors.map(({ id }) => id);
  const names = [...new Set(cursors.flatMap((cursor) => cursor.names))];
  const contents = { names, members: cursors.flatMap((cursor) => cursor.members) };

  if (uses.scope) return { ...judgePointInTime(contents, uses.scope(expressionOf(names)), context), ids, contents };
  if (!issues || names.length === 0) return { names, ids, contents };
  // A scroll keeps the query that it began with, but hidden fields must be removed from each page.
  const scope = { question: { action: SEARCH, expression: expressionOf(names) }, search: {} };
  const { fields } = judgeAgain(names, scope, context);
  demandSameIndices(contents, "scroll", context);
  return { names, ids, contents, fields };
}

/** The searches of a point in time trust the indices in its id, so those must be the ones that it is opened on. */
export function confirmContentsLater({ issues, uses }: Operation, { names, wildcards }: Grant, context: Context): void {
  if (uses || issues?.kind !== "point in time" || names.length === 0) return;
  const { access = {} } = context.subject.decide({ action: SEARCH, indices: names });
  confirmLater({ action: SEARCH, names, wildcards, access }, context);
}

export function signingCursor(
  { issues }: Operation,
  grant: CursorGrant,
  context: Context,
  signer: CursorSigner | undefined,
): Amend | undefined {
  if (!issues) return undefined;
  demandSigner(signer);
  const needsNames = issues.kind !== "scroll" || grant.fields !== undefined;
  const contents = grant.contents ?? contentsOf(needsNames ? grant.names : [], context);
  return async (response) => {
    const members = membersOf(response);
    const id = members.get(issues.key);
    if (id === undefined) return response;
    const signed = await signer.sign({ id: JSON.parse(id), ...contents }, issues.kind, context.user);
    return objectText(members.set(issues.key, JSON.stringify(signed)));
  };
}

/**
 * A cursor keeps its indices when an alias moves. Where access depends on the indices, they replace the alias.
 * In Elasticsearch it depends on the alias's name, so both are kept.
 */
function contentsOf(names: readonly string[], context: Context): Omit<Cursor, "id"> {
  const aliases = new Set(names.filter((name) => context.catalog?.related.get(name)?.kind === "alias"));
  const members = [...aliases].flatMap((alias) => indicesOf(alias, context));
  if (!context.isByMembers) return { names, members };
  return { names: [...new Set([...names.filter((name) => !aliases.has(name)), ...members])], members: [] };
}

function judgePointInTime(contents: Omit<Cursor, "id">, scope: Scope, context: Context): Grant {
  const grant = judgeAgain(contents.names, scope, context);
  // A document filter names its indices wherever their restrictions differ, so it still holds after an alias has moved.
  const isSafeIfMoved = !grant.fields && (grant.filter !== undefined || !hasRestrictions(context.subject));
  if (!isSafeIfMoved) demandSameIndices(contents, "point in time", context);
  return grant;
}

/** Otherwise the guard would apply the restrictions of an alias's new indices, while the cluster searches the old ones. */
function demandSameIndices({ names, members }: Omit<Cursor, "id">, kind: CursorKind, context: Context): void {
  const reached = new Set(names.flatMap((name) => indicesOf(name, context)));
  if (members.some((index) => !reached.has(index))) {
    unsupported(`this ${kind} any longer, because its alias has moved: open a new one`);
  }
}

/** An id cannot be narrowed, so the user must still be allowed to read each of its indices. */
function judgeAgain(names: readonly string[], scope: Scope, context: Context): Grant {
  const checks = [{ question: { action: scope.question.action, indices: names }, isMetadataOnly: true }];
  const grant = judge({ checks, scope }, context);
  // A search that no filter can restrict is granted by leaving out the indices that show no documents.
  const granted = new Set(grant.names);
  const leftOut = names.find((name) => !granted.has(name));
  if (leftOut !== undefined) {
    unsupported(`this search of a point in time on ${quoted(leftOut)}, which has document restrictions for this user`);
  }
  return grant;
}

function demandSigner(signer: CursorSigner | undefined): asserts signer {
  if (!signer) unsupported("scrolls and points in time, as it has no [secret] to sign their ids with");
}
