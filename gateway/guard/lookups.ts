// Asks the cluster what the names noted by changing-names.ts stand for now, just before the request is forwarded.

import { type CatalogEntry, isObject, readCatalog } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import type { Target } from "../operations/operation.js";
import { failure } from "../refusals/refusal.js";
import { staleCatalog } from "../refusals/stale.js";
import type { AskCluster } from "../upstream.js";
import { isRestrictedAccess } from "./changing-names.js";
import { encodedNames, MAX_NAMES_LENGTH } from "./wildcards.js";

const ROOM_FOR_EXCLUSIONS = 500;

/** Throws a refusal unless each index that a noted name has gained could be used without restrictions. */
export async function confirmNames(context: Context, ask: AskCluster): Promise<void> {
  const answers = new Map<string, string[]>();
  for (const target of context.unconfirmed.filter(({ wildcards }) => !wildcards)) {
    for (const path of lookupsFor(target.names, context)) {
      const current = answers.get(path) ?? indicesIn(await lookUp(path, ask));
      answers.set(path, current);
      const added = current.filter((index) => !Object.hasOwn(target.access, index));
      if (added.length > 0 && !allowsUnchanged(target, added, context)) staleCatalog();
    }
  }
}

/** The noted wildcards, followed by an exclusion for each name that they match and that was not checked. */
export async function confirmedWildcards(context: Context, ask: AskCluster): Promise<string[] | undefined> {
  const { wildcards, names, access, reach = ["open"] } = context.unconfirmed.find((each) => each.wildcards) ?? {};
  if (!wildcards || !access) return undefined;
  const patterns = encodedNames(wildcards.filter((name) => name.includes("*")));
  const answer = await lookUp(`/_resolve/index/${patterns}?expand_wildcards=${reach.join()}`, ask);

  const checked = new Set([...(names ?? []), ...Object.keys(access)]);
  const added = [...readCatalog({ indices: [], ...answer }).entries.values()].filter(
    ({ name, parents }) => !checked.has(name) && !parents.some((parent) => isCheckedStream(parent, checked)),
  );
  const terms = [...wildcards, ...added.map(({ name }) => `-${name}`)];
  return encodedNames(terms).length > MAX_NAMES_LENGTH + ROOM_FOR_EXCLUSIONS ? staleCatalog() : terms;
}

function isCheckedStream({ name, kind }: CatalogEntry, checked: ReadonlySet<string>): boolean {
  return kind === "data_stream" && checked.has(name);
}

function lookupsFor(names: readonly string[], { catalog }: Context): string[] {
  const isStream = (name: string): boolean => catalog?.entries.get(name)?.kind === "data_stream";
  const streams = names.filter(isStream).map((name) => `/${encodedNames([name])}/_settings/index.uuid`);
  const aliases: string[] = [];
  for (const name of names.filter((each) => !isStream(each))) {
    const last = aliases.length - 1;
    if (last >= 0 && aliases[last].length < MAX_NAMES_LENGTH) aliases[last] += `,${encodedNames([name])}`;
    else aliases.push(`/_alias/${encodedNames([name])}`);
  }
  return [...streams, ...aliases];
}

/** With the status 404, some of the names do not exist, and the answer has the others. */
async function lookUp(target: string, ask: AskCluster): Promise<Record<string, unknown>> {
  const { status, text } = await ask({ method: "GET", target, headers: { accept: "application/json" } });
  const isAnswer = status === 200 || (status === 404 && !target.startsWith("/_resolve/"));
  const answer: unknown = isAnswer ? JSON.parse(text) : undefined;
  if (!isObject(answer)) throw failure(502, `the cluster answered a lookup of index names with the status ${status}`);
  return answer;
}

/** Beside the indices there may be an `error` and a `status`. */
function indicesIn(answer: Record<string, unknown>): string[] {
  const isIndex = (entry: unknown): boolean => isObject(entry) && ("aliases" in entry || "settings" in entry);
  return Object.keys(answer).filter((index) => isIndex(answer[index]));
}

function allowsUnchanged({ action, access, isMetadataOnly }: Target, added: string[], { subject }: Context): boolean {
  const decision = subject.decide({ action, indices: added });
  if (decision.allowed !== true) return false;
  return isMetadataOnly === true || !Object.values({ ...access, ...decision.access }).some(isRestrictedAccess);
}
