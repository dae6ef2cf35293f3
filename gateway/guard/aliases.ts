// What the guard does about aliases, beyond judging their names.

import type { Context } from "../context.js";
import type { Operation } from "../operations/operation.js";
import { denial } from "../refusals/refusal.js";
import { membersOf, objectText } from "../request/json.js";
import { ROUTES } from "../routes/routes.js";
import type { Amend } from "../upstream.js";

const INDEX_ACTIONS = [...new Set(ROUTES.map(({ action }) => action))].filter((action) =>
  action.startsWith("indices:"),
);

/** A grant on an alias's name reaches whatever it holds, so a new alias could lend its rights to any index. */
export function judgeNewAliases({ newAliases = [] }: Operation, { subject }: Context): void {
  for (const { aliases, indices } of newAliases) {
    for (const action of INDEX_ACTIONS) {
      const isLent = aliases.some((alias) => subject.can(action, alias));
      if (isLent && !indices.every((index) => subject.can(action, index))) {
        throw denial("Adding an alias is not allowed when the alias has more permissions than any of the indices");
      }
    }
  }
}

export function hidingAliases({ listsAliases }: Operation, { subject }: Context): Amend | undefined {
  if (!listsAliases) return undefined;
  const { action, isByName } = listsAliases;
  return (response) => {
    const indices = membersOf(response);
    for (const [index, entry] of indices) {
      // Beside the indices there may be an `error` and a `status`.
      const aliases = entry.startsWith("{") ? membersOf(entry).get("aliases") : undefined;
      if (aliases === undefined) continue;
      const visible = [...membersOf(aliases)].filter(([alias]) => subject.can(action, alias));
      if (visible.length === 0 && isByName) indices.delete(index);
      else indices.set(index, `{"aliases":${objectText(visible)}}`);
    }
    return objectText(indices);
  };
}
