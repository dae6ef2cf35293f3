// Removes hidden fields from the documents in a response, and replaces masked values.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { staleCatalog } from "../refusals/stale.js";
import { parseExact, writeExact } from "../request/exact-json.js";
import { listAt, mapValues, membersOf, objectText, unlessEmpty, words } from "../request/json.js";
import type { FieldAccess } from "./field-access.js";
import type { Visibility } from "./field-rules.js";

/** The policy does not say how a server would mask a value, and this shows no more than any mask does. */
const MASK = "***";

/** These say nothing about a field, or hold only values that the rewritten request was allowed to ask for. */
const KEPT_KEYS = words(`
  _id _index _nested _primary_term _routing _score _seq_no _type _version found matched_queries sort
`);

/** Filters the hits of a search, at the top, in `inner_hits` and in `top_hits` aggregations. */
export function filterSearchResponse(response: string, access: FieldAccess): string {
  const members = membersOf(response);
  for (const [key, text] of members) {
    const mayHoldHits = key === "hits" || (key === "aggregations" && text.includes('"hits"'));
    if (mayHoldHits) members.set(key, writeExact(filterHitsIn(parseExact(text), access)));
  }
  return objectText(members);
}

/** Filters a hit, or the response to a get. */
export function filterDocument(document: JsonObject, access: FieldAccess): JsonObject {
  const index = access.rulesIndexOf(String(document._index)) ?? staleCatalog();
  if (!access.rules.restricts(index)) return document;
  return mapValues(document, (value, key) => {
    switch (key) {
      case "_source":
        return filterSource(value, nestedPathOf(document), index, access);
      case "fields":
      case "ignored_field_values":
        return filterFields(value, "", index, access);
      case "highlight":
        return filterHighlights(value, index, access);
      case "_ignored": {
        const shown = listAt(value).filter((field) => access.visibility(index, String(field)) === "shown");
        return shown.length > 0 ? shown : undefined;
      }
      case "inner_hits":
        return filterHitsIn(value, access);
      default:
        return KEPT_KEYS.has(key) ? value : undefined;
    }
  });
}

function filterHitsIn(value: Json, access: FieldAccess): Json {
  if (Array.isArray(value)) return value.map((item) => filterHitsIn(item, access));
  if (!isObject(value)) return value;
  return mapValues(value, (inner, key) => {
    if (key !== "hits" || !Array.isArray(inner)) return filterHitsIn(inner, access);
    return inner.map((hit) => (isObject(hit) ? filterDocument(hit, access) : hit));
  });
}

/** The source of a nested hit is that of the nested object, so its paths start there. */
function nestedPathOf({ _nested: nested }: JsonObject): string {
  return isObject(nested) ? `${nested.field}.${nestedPathOf(nested)}` : "";
}

function filterFields(fields: Json, prefix: string, index: string, access: FieldAccess): Json | undefined {
  if (!isObject(fields)) return undefined;
  const kept = mapValues(fields, (values, key) => {
    const path = prefix + key;
    if (!access.isObject(index, path)) {
      const visibility = access.visibility(index, path);
      if (visibility === "masked") return listAt(values).map(() => MASK);
      return visibility === "shown" ? values : undefined;
    }
    // Elasticsearch groups the fields of a nested object under its path.
    const objects = listAt(values).flatMap((inner) => filterFields(inner, `${path}.`, index, access) ?? []);
    return objects.length > 0 ? objects : undefined;
  });
  return unlessEmpty(kept);
}

/** A highlight tells that the field matched, so a masked field cannot have one. */
function filterHighlights(highlights: Json, index: string, access: FieldAccess): Json | undefined {
  if (!isObject(highlights)) return undefined;
  const kept = mapValues(highlights, (texts, field) =>
    access.visibility(index, field) === "shown" ? texts : undefined,
  );
  return unlessEmpty(kept);
}

function filterSource(source: Json, prefix: string, index: string, { rules }: FieldAccess): Json {
  if (!isObject(source)) return {};
  // A first pass collects the paths, so that the policy is asked once.
  const paths = new Set<string>();
  pruneObject(source, prefix, (path) => {
    paths.add(path);
    return "hidden";
  });
  rules.load(paths, [index]);
  return pruneObject(source, prefix, (path) => rules.visibility(index, path));
}

function pruneObject(object: JsonObject, prefix: string, visibilityOf: (path: string) => Visibility): JsonObject {
  return mapValues(object, (value, key) => prune(value, prefix + key, visibilityOf));
}

/** Returns undefined if nothing is left. An object or a list that loses all its contents is removed too. */
function prune(value: Json, path: string, visibilityOf: (path: string) => Visibility): Json | undefined {
  if (Array.isArray(value) && value.length > 0) {
    const items = value.map((item) => prune(item, path, visibilityOf)).filter((item) => item !== undefined);
    return items.length > 0 ? items : undefined;
  }
  if (isObject(value) && Object.keys(value).length > 0) {
    const kept = pruneObject(value, `${path}.`, visibilityOf);
    return unlessEmpty(kept);
  }
  const visibility = visibilityOf(path);
  if (visibility === "hidden") return undefined;
  return visibility === "masked" ? MASK : value;
}
