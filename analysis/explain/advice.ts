// Puts the advice for a denied action into words.

import { matches } from "../../compiler/internal.js";
import { type Advice, adviceFor } from "../actions/advice.js";
import type { Level } from "../actions/everyday-privileges.js";
import { levelOf } from "../actions/privileges.js";
import { checkActionName } from "../warnings/names.js";
import { quoteList } from "../words.js";
import type { Context } from "./context.js";

/** Undefined for a misspelled action, which no role should be given. */
export function adviceOn(context: Context, action: string, name?: string, remote?: string): string | undefined {
  const { model, privilege, deniedParts = [] } = context;
  const problem = checkActionName(action)?.code;
  if (privilege === undefined && problem !== undefined && problem !== "unknown-action") return undefined;

  // A check that names an index can give the fuller advice.
  if (name === undefined && deniedParts.some(({ names }) => names !== undefined)) return undefined;
  const related = deniedParts.filter(({ names }) => names === undefined || names.includes(name ?? ""));
  const actions = [...new Set([action, ...related.map(({ question }) => question.action)])].sort();

  const isGranted = (other: string): boolean => other !== action && isAlreadyGranted(context, other, name, remote);
  const { cluster, index, followUps } =
    privilege === undefined
      ? adviceFor(model, actions, { index: name, isGranted })
      : adviceToGrant(privilege, levelOf(model, action));

  const indices = name === undefined ? "the indices" : `\`${context.part?.patterns?.get(name) ?? name}\``;
  const additions = [
    index.length > 0 && `${quoteList(index)} on ${indices}${remote === undefined ? "" : " in `remote_indices`"}`,
    cluster.length > 0 && `${quoteList(cluster)} on the cluster`,
  ];
  const next = followUps.length === 0 ? "" : `; this also covers ${quoteList(followUps)}, which the server checks next`;
  return `grant ${additions.filter(Boolean).join(", and ")}${next}`;
}

function adviceToGrant(privilege: string, level: Level): Advice {
  return { cluster: [], index: [], followUps: [], conditional: [], [level]: [privilege] };
}

function isAlreadyGranted({ model, roles, ask }: Context, action: string, name?: string, remote?: string): boolean {
  if (levelOf(model, action) === "cluster") return ask({ action }).allowed === true;
  if (name !== undefined) return ask({ action, indices: [name], remote }).allowed === true;
  const privileges = roles.flatMap(({ indices }) => indices).flatMap((entry) => entry.privileges);
  return privileges.some(({ actions }) => matches(actions, action));
}
