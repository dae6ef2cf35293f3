// Says what a role gains or loses, in the words of its own entries.

import { quoteList } from "../../words.js";
import { type Entry, privilegesFor } from "../model/entries.js";
import type { AttributedDifference, Cause } from "./attribution.js";
import type { Observation } from "./sandbox.js";

const DOCUMENTS = {
  widens: "shows more documents",
  narrows: "shows fewer documents",
  unknown: "has different document queries",
};

/**
 * All of `group` have the same kind of difference and the same cause. `kept` is what both policies allow under that
 * cause, and `counterpart` is the other policy's entry that differs from it only in its pattern.
 */
export function phraseOf(
  group: readonly AttributedDifference[],
  kept: readonly Observation[],
  counterpart?: Entry,
): string {
  const [{ difference, cause, observation }] = group;
  const { aspect, effect } = difference;
  if (aspect === "access") {
    if (cause === undefined) return derivedPhrase(group[0]);
    return accessPhrase(group, cause.entry, kept) + (counterpart ? patternChange(cause, counterpart) : "");
  }

  const where = whereOf(cause?.entry ?? observation.sample.entry);
  if (aspect === "documents") {
    return `${DOCUMENTS[effect]} ${where}${effect === "unknown" ? ", which may show more or fewer documents" : ""}`;
  }
  const fields = quoteList(group.flatMap((each) => each.difference.fields ?? []));
  const verbs = aspect === "fields" ? ["shows", "hides"] : ["unmasks", "masks"];
  return `${verbs[effect === "widens" ? 0 : 1]} fields ${where}, such as ${fields}`;
}

function patternChange({ side, entry }: Cause, counterpart: Entry): string {
  if (entry.area !== "indices") return "";
  return ` (${side === "new" ? "was" : "now"} \`${counterpart.pattern.text}\`)`;
}

function accessPhrase(group: readonly AttributedDifference[], entry: Entry, kept: readonly Observation[]): string {
  const [{ difference, observation }] = group;
  const isGain = difference.effect === "widens";
  const verb = isGain ? "gains" : "loses";
  const text = `\`${entry.pattern.text}\``;
  if (entry.area === "tenants") return `${verb} ${tenantAccessOf(observation)} the tenant ${text}`;

  const partly = isGain ? "more of " : "some of ";
  const share = kept.length === 0 ? "" : partly;
  if (entry.area === "run_as") return `${verb} ${share}\`run_as\` of ${text}`;
  const excludes = isGain ? "no longer excludes" : "now excludes";
  if (entry.area === "cluster") {
    return entry.isExclusion ? `${excludes} ${text} on the cluster` : `${verb} ${share}${text} on ${clusterOf(entry)}`;
  }

  const privileges = group.flatMap((each) =>
    each.cause ? privilegesFor(each.cause.entry, each.observation.question).slice(0, 1) : [],
  );
  const names = quoteList(privileges.map(({ name }) => name));
  if (entry.isExclusion) return `${excludes} ${names} ${whereOf(entry)}`;
  // An action that is checked without an index stays allowed through any other entry, so it says nothing about this one.
  const keptHere = kept.filter(({ isClusterLevel }) => !isClusterLevel);
  const isPartial = keptHere.some(({ question }) => privilegesFor({ ...entry, privileges }, question).length > 0);
  return `${verb} ${isPartial ? share : ""}${names} ${whereOf(entry)}`;
}

function derivedPhrase({ difference, observation }: AttributedDifference): string {
  const { action, indices, tenant } = observation.question;
  const verb = difference.effect === "widens" ? "gains" : "loses";
  if (tenant !== undefined) return `${verb} ${tenantAccessOf(observation)} the tenant \`${tenant}\``;
  return `${verb} \`${action}\` ${indices ? whereOf(observation.sample.entry) : "in a request that names no index"}`;
}

function tenantAccessOf({ decisions }: Observation): string {
  const levels = [decisions.old.tenant, decisions.new.tenant];
  if (!levels.includes(null)) return "write access to";
  return levels.includes("RW") ? "read and write access to" : "read access to";
}

function whereOf(entry: Entry): string {
  return `on \`${entry.pattern.text}\`${entry.clusters ? ` in ${clusterOf(entry)}` : ""}`;
}

function clusterOf({ clusters }: Entry): string {
  return clusters ? `the remote cluster ${quoteList(clusters.map(({ text }) => text))}` : "the cluster";
}
