// Puts the advice for a denied action into words.

import { matches } from "../../compiler/internal.js";
import { adviceFor } from "../actions/advice.js";
import { levelOf } from "../actions/privileges.js";
import { checkActionName } from "../warnings/names.js";
import { quoteList } from "../words.js";
import type { Context } from "./context.js";

/** Undefined for a misspelled action, which no role should be given. */
export function adviceOn(context: Context, action: string, name?: string, remote?: string): string | undefined {
  const { model, privilege } = context;
  const problem = checkActionName(action)?.code;
  if (privilege === undefined && problem !== undefined && problem !== "unknown-action") return undefined;

  const isGranted = (other: string): boolean => other !== action && isAlreadyGranted(context, other, name, remote);
  const advice = adviceFor(model, [action], { index: name, isGranted });
  const asked = { cluster: [], index: [], followUps: [], [levelOf(model, action)]: [privilege] };
  const { cluster, index, followUps } = privilege === undefined ? advice : asked;

  const indices = name === undefined ? "the indices" : `\`${context.part?.patterns?.get(name) ?? name}\``;
  const additions = [
    index.length > 0 && `${quoteList(index)} on ${indices}${remote === undefined ? "" : " in `remote_indices`"}`,
    cluster.length > 0 && `${quoteList(cluster)} on the cluster`,
  ];
  const next = followUps.length === 0 ? "" : `; this also covers ${quoteList(followUps)}, which the server checks next`;
  return `grant ${additions.filter(Boolean).join(", and ")}${next}`;
}

function isAlreadyGranted({ model, roles, ask }: Context, action: string, name?: string, remote?: string): boolean {
  if (levelOf(model, action) === "cluster") return ask({ action }).allowed === true;
  if (name !== undefined) return ask({ action, indices: [name], remote }).allowed === true;
  const privileges = roles.flatMap(({ indices }) => indices).flatMap((entry) => entry.privileges);
  return privileges.some(({ actions }) => matches(actions, action));
}
