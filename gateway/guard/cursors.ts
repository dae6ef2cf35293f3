// Scroll and point-in-time ids: sealed on their way to the user, and opened on their way back.

import type { Inquiry } from "../context.js";
import type { Grant, Operation } from "../operations/operation.js";
import { malformed, unsupported } from "../refusals/refusal.js";
import { membersOf, objectText } from "../request/json.js";
import { expressionOf } from "../request/names.js";
import type { Amend } from "../upstream.js";
import { judge } from "./judge.js";
import type { Cursor, Seals } from "./signed-cursors.js";

export async function openCursors(
  uses: NonNullable<Operation["uses"]>,
  inquiry: Inquiry,
  seals: Seals | undefined,
): Promise<Grant> {
  demandSeals(seals);
  // To the servers, no id means every id.
  if (uses.ids.length === 0) malformed(`the request names no ${uses.kind}`);
  const cursors: Cursor[] = [];
  for (const sealed of uses.ids) cursors.push(await seals.open(sealed, uses.kind, inquiry.user));
  const ids = cursors.map(({ id }) => id);
  if (!uses.scope) return { names: [], ids };

  const names = [...new Set(cursors.flatMap((cursor) => cursor.names))];
  const scope = uses.scope(expressionOf(names));
  // An id cannot be narrowed, so none of its indices may have been taken from the user since.
  const checks = [{ question: { action: scope.question.action, indices: names }, isBlind: true }];
  return { ...judge({ checks, scope }, inquiry), ids };
}

export function sealingCursor(
  { issues }: Operation,
  grant: Grant,
  { user }: Inquiry,
  seals: Seals | undefined,
): Amend | undefined {
  if (!issues) return undefined;
  demandSeals(seals);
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

function demandSeals(seals: Seals | undefined): asserts seals {
  if (!seals) unsupported("scrolls and points in time, as it has no [secret] to sign their ids with");
}
