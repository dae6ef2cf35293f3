// Reads `cluster:index` as an index in a remote cluster, as the servers do.

import type { Policy } from "../../bindings/index.js";
import { isStrings, textOf } from "../../bindings/internal.js";
import type { QuestionWarning } from "../warnings/types.js";
import { badQuestion } from "./context.js";
import type { CheckQuestion } from "./types.js";

/** A double colon starts a selector, and date math can have a colon in its time zone. */
const REMOTE_NAME = /^([^:<]+):(?!:)(.+)$/s;

/** Moves the cluster's alias from the question's index names to `remote`. */
export function withRemote(
  policy: Policy,
  question: CheckQuestion,
): { question: CheckQuestion; warnings: QuestionWarning[] } {
  const { indices, expression } = question;
  const terms = typeof expression === "string" ? expression.split(",") : indices;
  const { remote, names } = isStrings(terms) ? splitRemote(terms) : { remote: undefined, names: [] };
  if (remote === undefined) return { question, warnings: [] };
  if (question.remote !== undefined && question.remote !== remote) {
    badQuestion(`the question names two remote clusters, \`${question.remote}\` and \`${remote}\``);
  }

  const local = typeof expression === "string" ? { expression: names.join(",") } : { indices: names };
  const { scope, warnings } = remoteScope(policy, remote);
  return { question: { ...question, ...local, ...scope }, warnings };
}

/** Throws if the names are not all in one cluster. */
export function splitRemote(terms: readonly string[]): { remote?: string; names: string[] } {
  const found = terms.map((term) => REMOTE_NAME.exec(term));
  const clusters = new Set(found.map((match) => match?.[1]));
  if (clusters.size > 1) badQuestion("the indices are in different clusters: ask about one cluster at a time");
  const [remote] = clusters;
  if (remote?.includes("*")) badQuestion(`\`${remote}\` matches several clusters: name one of them`);
  return { remote, names: terms.map((term, position) => found[position]?.[2] ?? term) };
}

/** Only Elasticsearch has grants for remote clusters. The others pass the user on, and the remote cluster decides. */
export function remoteScope(
  policy: Policy,
  remote: string,
): { scope: { remote?: string }; warnings: QuestionWarning[] } {
  if (textOf(policy).questions.includes("remote")) return { scope: { remote }, warnings: [] };
  const warning: QuestionWarning = {
    code: "remote-cluster",
    message: `the remote cluster \`${remote}\` decides with its own roles, so this answer holds only if it runs this policy`,
  };
  return { scope: {}, warnings: [warning] };
}
