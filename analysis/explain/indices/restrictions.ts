// Points to the document and field restrictions on an allowed request, and says which of them have no effect.

import type { IndexGrant } from "../../../compiler/internal.js";
import { type Restriction, restrictionsOf, type Trace, traceRestrictions } from "../../model/restrictions.js";
import { showsNoDocuments } from "../../questions/protected.js";
import { quoteList } from "../../words.js";
import { type Context, noteOn } from "../context.js";
import { emptyValues } from "../templates.js";
import type { Note } from "../types.js";
import type { Need } from "./denials.js";
import type { Entry } from "./entries.js";

/** Adds its probes now, and gives the function that finds the notes for a need that is met. */
export function probeRestrictions(context: Context, entries: readonly Entry[]): (need: Need) => Note[] {
  const kinds = new Set(entries.flatMap(({ grant }) => restrictionsOf(grant)).map(({ kind }) => kind));
  const roles = context.roles.map(({ indices }) => indices);
  const traces = [...kinds].map((kind) => ({ kind, trace: traceRestrictions(context.probes, roles, kind) }));
  return (need) => {
    if (showsNoDocuments(context.model, need.action, need.name)) return [noDocuments(need)];
    const relevant = relevantEntries(context, entries, need);
    return traces.flatMap(({ kind, trace }) => notesOfKind(context, relevant, kind, trace(need.question)));
  };
}

function noDocuments({ name }: Need): Note {
  const message = `\`${name}\` is a system index or a protected one: the server accepts the request, but returns no documents`;
  return { code: "no-documents", message };
}

function relevantEntries({ model }: Context, entries: readonly Entry[], { question }: Need): Entry[] {
  if (!model.switches.restrictionsFollowAction) return entries.filter((entry) => entry.patternFor(question));
  const granting = entries.filter((entry) => entry.grants(question));
  const mergeGroups = new Set(granting.flatMap(({ grant }) => grant.mergeGroup ?? []));
  return entries.filter(
    (entry) => granting.includes(entry) || (entry.grant.mergeGroup && mergeGroups.has(entry.grant.mergeGroup)),
  );
}

function notesOfKind(
  { user }: Context,
  entries: readonly Entry[],
  kind: Restriction["kind"],
  counting: ReturnType<Trace>,
): Note[] {
  if (!counting) return [];
  return entries.flatMap(({ role, grant }) => {
    const restriction = restrictionsOf(grant).find((each) => each.kind === kind);
    if (!restriction) return [];
    const { code, effect } = describe(grant, kind);
    const note = (code: string, but = ""): Note[] => [
      noteOn(role, restriction.place, code, `role \`${role.name}\` ${effect}${but}`),
    ];
    if (counting.includes(grant))
      return [...note(code), ...(kind === "document query" ? emptyValues(role, grant, user) : [])];
    if (counting.length === 0)
      return note("lifted-restriction", ", but another entry without that restriction overrides it");
    return note("lost-restriction", `, but the server keeps only another entry's ${kind}`);
  });
}

function describe({ maskedFields = [] }: IndexGrant, kind: Restriction["kind"]): { code: string; effect: string } {
  if (kind === "document query")
    return { code: "document-restriction", effect: "restricts documents with a query (document-level security)" };
  if (kind === "field restriction")
    return { code: "field-restriction", effect: "restricts fields (field-level security)" };
  return { code: "masked-fields", effect: `masks ${quoteList(maskedFields.map(({ text }) => text))}` };
}
