// An entry's document and field restrictions, and which of them count beside other entries. One can be overridden by an
// entry without it, or lost to one with its own. To tell, each is swapped for a tracer, which shows in the evaluator's
// answer only if it counts.

import type { Access, Question } from "../../bindings/index.js";
import { constantTemplate, type IndexGrant, literal, type Place } from "../../compiler/internal.js";
import { hidesFields } from "./fields.js";
import type { RoleProbes } from "./probe.js";

export interface Restriction {
  readonly kind: "document query" | "field restriction" | "field mask";
  readonly place: Place;
}

type Kind = Restriction["kind"];

/** The entries whose restriction counts on the question's indices. Undefined if the question is refused. */
export type Trace = (question: Question) => IndexGrant[] | undefined;

/** A field that no tracer names. */
const UNTRACED = "untraced";

export function restrictionsOf({ query, fields, maskedFields = [] }: IndexGrant): Restriction[] {
  const restrictions: Restriction[] = [];
  if (query) restrictions.push({ kind: "document query", place: query.place });
  if (fields && hidesFields(fields)) restrictions.push({ kind: "field restriction", place: fields.place });
  if (maskedFields.length > 0) restrictions.push({ kind: "field mask", place: maskedFields[0].place });
  return restrictions;
}

function hasRestriction(grant: IndexGrant, kind: Kind): boolean {
  return restrictionsOf(grant).some((each) => each.kind === kind);
}

/** `roles` has the entries of each role that the user holds. */
export function traceRestrictions(probes: RoleProbes, roles: readonly (readonly IndexGrant[])[], kind: Kind): Trace {
  const restricted = roles.flat().filter((grant) => hasRestriction(grant, kind));
  const tracers = new Map(restricted.map((grant, position) => [grant, `tracer${position}`]));
  const probe = probes.add(
    ...roles.map((grants) => ({ indices: grants.map((grant) => withTracer(grant, kind, tracers.get(grant))) })),
  );
  return (question) => {
    const { access } = probe({ ...question, fields: [...tracers.values(), UNTRACED] });
    if (!access) return undefined;
    const counts = ([grant, tracer]: [IndexGrant, string]): boolean =>
      Object.values(access).some((each) => showsTracer(each, grant, kind, tracer));
    return [...tracers].filter(counts).map(([grant]) => grant);
  };
}

function withTracer(grant: IndexGrant, kind: Kind, tracer: string | undefined): IndexGrant {
  const { query: _query, fields, maskedFields: _maskedFields, ...bare } = grant;
  if (tracer === undefined) return kind === "field restriction" ? { ...bare, fields } : bare;

  const { place } = grant;
  const syntax = literal(tracer);
  if (kind === "field mask") return { ...bare, maskedFields: [{ text: tracer, syntax, place }] };
  if (kind === "document query") return { ...bare, query: { template: constantTemplate(`{"${tracer}":{}}`), place } };
  return { ...bare, fields: { ...(fields?.hidden ? { hidden: syntax } : { shown: syntax }), written: [], place } };
}

function showsTracer(access: Access, grant: IndexGrant, kind: Kind, tracer: string): boolean {
  const { queries = [], fields = [], masked = [] } = access;
  if (kind === "document query") return queries.some((query) => tracer in query);
  if (kind === "field mask") return masked.includes(tracer);
  const showsOthers = fields.includes(UNTRACED);
  return grant.fields?.hidden ? showsOthers && !fields.includes(tracer) : !showsOthers && fields.includes(tracer);
}
