// Explains an index-level action, one name at a time. A name may need several things granted: each action that the
// request is checked as, on each index behind an alias.

import type { Question } from "../../../bindings/index.js";
import { type Catalog, concreteIndices, own } from "../../../bindings/internal.js";
import { matches } from "../../../compiler/internal.js";
import { ANY_NAME, FULL_GRANT } from "../../model/probe.js";
import { actionLabel, type Context, cite, OPEN_ACTION, placeIn, withoutRepeats } from "../context.js";
import type { Check, Grant } from "../types.js";
import { catalogFacts } from "./catalog-facts.js";
import { type Need, probeBlockers, unmetNeed } from "./denials.js";
import { type Entry, probeEntries } from "./entries.js";
import { probeRestrictions } from "./restrictions.js";

/** Past these, the verdict still covers everything, but only the first names are explained, denied ones first. */
const MAX_NAMES = 50;
const MAX_MEMBERS = 50;

export function indexChecks(context: Context, question: Question, action: string): Check[] {
  const common: Question = { action, types: question.types, remote: question.remote };
  const on = (name: string | undefined): Question => (name === undefined ? common : { ...common, indices: [name] });
  const deniedFirst = (names: readonly string[], limit: number): string[] => {
    const denied = new Set(names.filter((name) => !context.ask(on(name)).allowed));
    return [...new Set([...denied, ...names])].slice(0, limit);
  };

  const names = deniedFirst(namesAsked(context, question), MAX_NAMES);
  const entries = probeEntries(context, question.remote !== undefined, relatedNames(context.catalog, names));
  const blockers = probeBlockers(context, question);
  const restrictionNotes = probeRestrictions(context, entries);
  const nobody = context.probes.add({});
  const { checkedAs } = context.model.switches;
  const actions = own(checkedAs, action) ? checkedAs[action] : [action];

  function check(name: string | undefined): Check {
    const allowed = context.ask(on(name)).allowed === true;
    const members = name === undefined ? [undefined] : deniedFirst(namesChecked(context, name), MAX_MEMBERS);
    const needs = members.flatMap((member) =>
      actions.map((each): Need => ({ action: each, name: member, question: { ...on(member), action: each } })),
    );
    const grants = needs.flatMap((need) => entries.flatMap((entry) => grantOf(entry, need.question)));
    const notes = needs.flatMap((need) =>
      allowed ? restrictionNotes(need) : unmetNeed(context, entries, blockers, need),
    );
    const isGranted = (other: string): boolean => context.ask(on(other)).allowed === true;
    if (name !== undefined && question.remote === undefined) notes.push(...catalogFacts(context, name, isGranted));
    const words = `${actionLabel(context, action)} ${targetInWords(context, action, name)}`;
    if (allowed && nobody(on(name)).allowed) return { question: words, allowed, grants: [], notes: [OPEN_ACTION] };
    return { question: words, allowed, grants: withoutRepeats(grants), notes: withoutRepeats(notes) };
  }

  if (names.length > 0) return names.map(check);
  return question.expression === undefined ? [check(undefined)] : [];
}

function targetInWords({ model, part }: Context, action: string, name: string | undefined): string {
  if (name === undefined)
    return matches(model.switches.compositeActions, action) ? "on any index" : "with no index named";
  const pattern = part?.patterns?.get(name);
  return pattern === undefined ? `on \`${name}\`` : `on \`${pattern}\` (for example \`${name}\`)`;
}

function namesAsked({ ask, probes }: Context, question: Question): readonly string[] {
  if (question.expression === undefined) return question.indices ?? [];
  const { allowed, indices = [] } = ask(question);
  if (allowed && indices.length > 0) return indices;
  // What the expression stands for when nothing is forbidden.
  const clusters = question.remote === undefined ? undefined : [ANY_NAME];
  return probes.add({ indices: [{ ...FULL_GRANT, clusters }] })(question).indices ?? [];
}

function namesChecked({ model, catalog }: Context, name: string): string[] {
  const { aliases } = model.switches;
  const entry = aliases === "by-name" ? undefined : catalog?.related.get(name);
  const members = entry ? concreteIndices(entry).map((member) => member.name) : [];
  const isCheckedItself = entry?.kind === "data_stream" && aliases === "by-members-and-streams";
  return isCheckedItself || members.length === 0 ? [name, ...members] : members;
}

function relatedNames(catalog: Catalog | undefined, names: readonly string[]): Set<string> {
  const related = new Set(names.flatMap((name) => [name, name.replace(/::\w+$/, "")]));
  // A set's iterator also visits what is added on the way.
  for (const name of related) {
    const entry = catalog?.related.get(name);
    for (const next of [...(entry?.members ?? []), ...(entry?.parents ?? [])]) related.add(next.name);
  }
  return related;
}

function grantOf(entry: Entry, question: Question): Grant[] {
  if (!entry.grants(question)) return [];
  const { role, grant } = entry;
  const pattern = entry.patternFor(question);
  const privilege = entry.privilegeFor(question);
  return [
    {
      role: role.name,
      privilege: privilege && cite(role, privilege.name, privilege.place),
      pattern: pattern && cite(role, pattern.text, pattern.place),
      place: placeIn(role, grant.place),
    },
  ];
}
