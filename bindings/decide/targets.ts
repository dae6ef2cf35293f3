// Says, from the catalog, what the evaluator has to judge when a request names an index, an alias or a data stream.

import { GRANT_ACTIONS, GRANT_FAILURE_ACTIONS, GRANT_PLAIN_ACTIONS } from "../../assembly/layout.js";
import { type CatalogEntry, concreteIndices } from "../catalog/catalog.js";
import { badRequest } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";

export interface Target {
  /** A grant on any of these counts. */
  readonly names: readonly string[];
  /** The field of a grant that has its actions for this kind of index. */
  readonly actionsField: number;
  /** The concrete indices that it reaches. */
  readonly indices: readonly string[];
  readonly filters: number;
}

/** Whether the text is a wildcard, a list, an exclusion, date math or a word for all indices. */
export function isExpression(text: string): boolean {
  return /^[-<]|[*,]|^(_all)?$/.test(text);
}

export function targetsOf({ text, catalog }: Evaluator, asked: string): Target[] {
  const [name, selector = "data", excess] = text.selectors ? asked.split("::") : [asked];
  if (isExpression(name)) {
    badRequest(
      `\`${asked}\` is not a plain name. Give one index, alias or data stream; wildcards, lists and date math need an index expression`,
    );
  }
  if (!/^(data|failures)$/.test(selector) || excess !== undefined) {
    badRequest(`\`${asked}\` has an unknown selector; use \`::data\` or \`::failures\``);
  }

  const entry = catalog?.related.get(name);
  const members = entry ? concreteIndices(entry) : [];
  if (entry && text.aliases !== "by-name" && members.length > 0) {
    const isJudgedItself = entry.kind === "data_stream" && text.aliases === "by-members-and-streams";
    return (isJudgedItself ? [entry, ...members] : members).map((each) => ({
      names: allNames(each),
      actionsField: GRANT_ACTIONS,
      indices: each.kind === "index" ? [each.name] : [],
      filters: each.filters,
    }));
  }

  const stream = entry?.kind === "data_stream" ? entry : entry?.parents.find(({ kind }) => kind === "data_stream");
  if (selector === "failures") return [{ names: [name], actionsField: GRANT_FAILURE_ACTIONS, indices: [], filters: 0 }];
  const names = stream ? [name, stream.name] : [name];
  const indices = entry ? members.map((member) => member.name) : [name];
  return [{ names, actionsField: stream ? GRANT_ACTIONS : GRANT_PLAIN_ACTIONS, indices, filters: 0 }];
}

/** Whether the server checks a data stream by its own name, without resolving it to its indices. */
export function leavesStreamsUnresolved({ text }: Evaluator): boolean {
  return text.aliases === "by-members-and-streams" && !text.resolvesStreams;
}

/** Such a server fails to resolve a list that names a data stream, and so checks the aliases in it by name too. */
export function unresolvedAliases(evaluator: Evaluator, names: readonly string[]): Target[] {
  const ofKind = (kind: string): string[] =>
    names.filter((name) => evaluator.catalog?.related.get(name)?.kind === kind);
  if (!leavesStreamsUnresolved(evaluator) || ofKind("data_stream").length === 0) return [];
  return ofKind("alias").map((name) => ({ names: [name], actionsField: GRANT_ACTIONS, indices: [], filters: 0 }));
}

/** The names for which `targetsOf` gives more than the name itself. Undefined for none. */
export function linkedNames({ text, catalog }: Evaluator): Set<string> | undefined {
  const linked = [...(catalog?.related.values() ?? [])].filter(
    ({ kind, parents }) =>
      kind !== "index" || text.aliases !== "by-name" || parents.some((parent) => parent.kind === "data_stream"),
  );
  return linked.length > 0 ? new Set(linked.map(({ name }) => name)) : undefined;
}

/** Its own, and then those of what holds it. */
export function allNames(entry: CatalogEntry): string[] {
  return [entry.name, ...entry.parents.flatMap(allNames)];
}
