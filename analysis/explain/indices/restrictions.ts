// Points to the document and field restrictions that bear on an allowed request, and says which of them do not count.

import type { IndexGrant } from "../../../compiler/internal.js";
import { type Restriction, restrictionsOf, type Trace, traceRestrictions } from "../../model/restrictions.js";
import { quoteList } from "../../words.js";
import { type Context, noteOn } from "../context.js";
import type { Note } from "../types.js";
import type { Need } from "./denials.js";
import type { Entry } from "./entries.js";

/** Adds its probes now, and gives the function that finds the notes for a need that is met. */
export function probeRestrictions(context: Context, entries: readonly Entry[]): (need: Need) => Note[] {
  const kinds = new Set(entries.flatMap(({ grant }) => restrictionsOf(grant)).map(({ kind }) => kind));
  const roles = context.roles.map(({ indices }) => indices);
  const traces = [...kinds].map((kind) => ({ kind, trace: traceRestrictions(context.probes, roles, kind) }));
  return (need) => {
    const bearing = bearingOn(context, entries, need);
    return traces.flatMap(({ kind, trace }) => notesOfKind(bearing, kind, trace(need.question)));
  };
}

function bearingOn({ model }: Context, entries: readonly Entry[], { question }: Need): Entry[] {
  if (!model.switches.restrictionsFollowAction) return entries.filter((entry) => entry.patternFor(question));
  const granting = entries.filter((entry) => entry.grants(question));
  const pools = new Set(granting.flatMap(({ grant }) => grant.pool ?? []));
  return entries.filter((entry) => granting.includes(entry) || (entry.grant.pool && pools.has(entry.grant.pool)));
}

function notesOfKind(entries: readonly Entry[], kind: Restriction["kind"], counting: ReturnType<Trace>): Note[] {
  if (!counting) return [];
  return entries.flatMap(({ role, grant }) => {
    const restriction = restrictionsOf(grant).find((each) => each.kind === kind);
    if (!restriction) return [];
    const { code, effect } = describe(grant, kind);
    const note = (code: string, but = ""): Note[] => [
      noteOn(role, restriction.place, code, `role \`${role.name}\` ${effect}${but}`),
    ];
    if (counting.includes(grant)) return note(code);
    if (counting.length === 0) return note("lifted-restriction", ", but another entry of the user's lifts that");
    return note("lost-restriction", `, but the server keeps only another entry's ${kind}`);
  });
}

function describe({ maskedFields = [] }: IndexGrant, kind: Restriction["kind"]): { code: string; effect: string } {
  if (kind === "document query") return { code: "document-restriction", effect: "limits the documents by a query" };
  if (kind === "field restriction") return { code: "field-restriction", effect: "limits the fields" };
  return { code: "masked-fields", effect: `masks ${quoteList(maskedFields.map(({ text }) => text))}` };
}
