// Points to the document and field restrictions that bear on an allowed request, and says which of them were lifted.

import type { Access, Decision } from "../../bindings/types.js";
import type { Place } from "../../compiler/diagnostics.js";
import { hidesFields } from "../fields.js";
import { quoteList } from "../words.js";
import type { Entry } from "./index-entries.js";
import type { Need } from "./index-refusals.js";
import { type Inquiry, noteOn } from "./inquiry.js";
import type { Note } from "./types.js";

export function restrictionNotes(
  inquiry: Inquiry,
  entries: readonly Entry[],
  needs: readonly Need[],
  decision: Decision,
): Note[] {
  const access = Object.values(decision.access ?? {});
  if (access.length === 0) return [];
  return needs.flatMap((need) => bearingOn(inquiry, entries, need)).flatMap((entry) => describe(entry, access));
}

function bearingOn({ model }: Inquiry, entries: readonly Entry[], { question }: Need): Entry[] {
  if (!model.switches.restrictionsFollowAction) return entries.filter((entry) => entry.patternFor(question));
  const granting = entries.filter((entry) => entry.grants(question));
  const pools = new Set(granting.flatMap(({ grant }) => grant.pool ?? []));
  return entries.filter((entry) => granting.includes(entry) || (entry.grant.pool && pools.has(entry.grant.pool)));
}

function describe({ role, grant }: Entry, access: readonly Access[]): Note[] {
  const { query, fields, maskedFields = [] } = grant;
  const limitsDocuments = access.some(({ queries }) => queries);
  const limitsFields = access.some(({ restricts_fields }) => restricts_fields);
  const notes: Note[] = [];

  function add(place: Place, code: string, what: string, applies: boolean): void {
    const message = `role \`${role.name}\` ${what}`;
    const lifted = `${message}, but another entry of the user's lifts that`;
    notes.push(applies ? noteOn(role, place, code, message) : noteOn(role, place, "lifted-restriction", lifted));
  }

  if (query) add(query.place, "document-restriction", "limits the documents by a query", limitsDocuments);
  if (fields && hidesFields(fields)) add(fields.place, "field-restriction", "limits the fields", limitsFields);
  if (maskedFields.length > 0) {
    add(
      maskedFields[0].place,
      "masked-fields",
      `masks ${quoteList(maskedFields.map(({ text }) => text))}`,
      limitsFields,
    );
  }
  return notes;
}
