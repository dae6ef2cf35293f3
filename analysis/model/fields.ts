// Which fields a field rule or a decision lets a user read.

import type { Access } from "../../bindings/index.js";
import { withParents } from "../../bindings/internal.js";
import { ANY_STRING, complement, type FieldRule, isSubset, NOTHING, type Syntax } from "../../compiler/internal.js";

export function readableFields(rule: FieldRule | undefined): Syntax {
  if (!rule) return ANY_STRING;
  return rule.hidden ? complement(rule.hidden) : (rule.shown ?? NOTHING);
}

/** False for a rule such as `grant: ["*"]`. */
export function hidesFields(rule: FieldRule): boolean {
  return !isSubset(ANY_STRING, readableFields(rule));
}

/** The fields, and every object that contains one of them. */
export function withParentFields(fields: readonly string[]): string[] {
  return [...new Set(fields.flatMap(withParents))].filter((field) => field !== "");
}

/**
 * The access with only those fields that appear in `_source`, where excluding an object also removes its contents. The
 * question must have listed the parents of its fields.
 */
export function inSource(access: Access): Access {
  if (!access.excludes_fields) return access;
  const readable = new Set(access.fields);
  const isShown = (field: string): boolean => withParentFields([field]).every((each) => readable.has(each));
  return { ...access, fields: access.fields?.filter(isShown) };
}
