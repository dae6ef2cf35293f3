// The fields of a document that a query tests, as far as its usual kinds of clause tell.

import { isObject } from "../../bindings/internal.js";
import { outlineOf, type Query } from "../../compiler/internal.js";

/** Clauses whose keys are fields, as in `{"term": {"team": "a"}}`. */
const KEYED_BY_FIELD =
  /^(?:terms?|terms_set|match|match_phrase|match_phrase_prefix|match_bool_prefix|range|prefix|wildcard|regexp|fuzzy)$/;
/** No field rule keeps these from a query. */
const METADATA_FIELD = /^_(?:id|uid|type|index|routing|field_names|ignored|seq_no|version)$/;
const CLAUSE_OPTIONS = ["boost", "_name"];
/** Replaces a user's value inside a string. A field whose name has it, or a wildcard, is not one field. */
const UNKNOWN = "*";

export function fieldsReadBy({ template }: Query): string[] {
  try {
    const fields = new Set(fieldsIn(JSON.parse(outlineOf(template, UNKNOWN))));
    return [...fields].filter((field) => !field.includes(UNKNOWN) && !METADATA_FIELD.test(field));
  } catch (error) {
    // A query that is JSON only with some users' values.
    if (error instanceof SyntaxError) return [];
    throw error;
  }
}

function fieldsIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(fieldsIn);
  if (!isObject(value)) return [];
  return Object.entries(value).flatMap(([type, body]) => {
    if (!isObject(body)) return fieldsIn(body);
    if (KEYED_BY_FIELD.test(type)) return Object.keys(body).filter((key) => !CLAUSE_OPTIONS.includes(key));
    return type === "exists" && typeof body.field === "string" ? [body.field] : fieldsIn(body);
  });
}
