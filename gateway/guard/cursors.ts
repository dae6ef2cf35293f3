// Scroll and point-in-time ids: signed on their way to the user, and opened on their way back.

import type { Context } from "../context.js";
import type { Grant, Operation } from "../operations/operation.js";
import { malformed, unsupported } from "../refusals/refusal.js";
import { membersOf, objectText } from "../request/json.js";
import { expressionOf } from "../request/names.js";
import type { Amend } from "../upstream.js";
import { judge } from "./judge.js";
import type { Cursor, CursorSigner } from "./signed-cursors.js";

export async function openCursors(
  uses: NonNullable<Operation["uses"]>,
  context: Context,
  signer: CursorSigner | undefined,
): Promise<Grant> {
  demandSigner(signer);
  // To the servers, no id means every id.
  if (uses.ids.length === 0) malformed(`the request names no ${uses.kind}`);
  const cursors: Cursor[] = [];
  for (const signed of uses.ids) cursors.push(await signer.verify(signed, uses.kind, context.user));
  const ids = cursors.map(({ id }) => id);
  if (!uses.scope) return { names: [], ids };

  const names = [...new Set(cursors.flatMap((cursor) => cursor.names))];
  const scope = uses.scope(expressionOf(names));
  // An id cannot be narrowed, so none of its indices may have been taken from the user since.
  const checks = [{ question: { action: scope.question.action, indices: names }, isMetadataOnly: true }];
  return { ...judge({ checks, scope }, context), ids };
}

export function signingCursor(
  { issues }: Operation,
  grant: Grant,
  { user }: Context,
  signer: CursorSigner | undefined,
): Amend | undefined {
  if (!issues) return undefined;
  demandSigner(signer);
  // A scroll keeps its filter, and is not judged again.
  const names = issues.kind === "scroll" ? [] : grant.names;
  return async (response) => {
    const members = membersOf(response);
    const id = members.get(issues.key);
    if (id === undefined) return response;
    const signed = await signer.sign({ id: JSON.parse(id), names }, issues.kind, user);
    return objectText(members.set(issues.key, JSON.stringify(signed)));
  };
}

function demandSigner(signer: CursorSigner | undefined): asserts signer {
  if (!signer) unsupported("scrolls and points in time, as it has no [secret] to sign their ids with");
}
