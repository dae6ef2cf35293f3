// Removes hidden fields from the responses that list fields: mappings and field capabilities.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject, withParents } from "../../bindings/internal.js";
import { staleCatalog } from "../refusals/stale.js";
import { listAt, mapValues, unlessEmpty, words } from "../request/json.js";
import type { FieldAccess } from "./field-access.js";

/** The other sections of a mapping, such as `dynamic_templates`, can name hidden fields. */
const KEPT_SECTIONS = words(`
  _data_stream_timestamp _meta _routing date_detection dynamic dynamic_date_formats enabled numeric_detection subobjects
`);

const LISTED_METADATA = words(`
  _data_stream_timestamp _doc_count _feature _field_names _id _ignored _ignored_source _index _index_mode _nested_path
  _routing _seq_no _source _tier _version
`);

const NO_VALUES = words("nested object passthrough unmapped");

/** Filters the response to `GET /_mapping` or `GET /index`. */
export function filterMappings(response: JsonObject, access: FieldAccess): JsonObject {
  return forEachMapping(response, access, (mapping, listed) =>
    mapValues(mapping, (section, key) => {
      if (key === "properties" || key === "runtime") return filterProperties(section, "", listed);
      return KEPT_SECTIONS.has(key) ? section : undefined;
    }),
  );
}

/** Filters the response to `GET /_mapping/field`, in which each field is under the last part of its name. */
export function filterFieldMappings(response: JsonObject, access: FieldAccess): JsonObject {
  return forEachMapping(response, access, (mapping, listed) =>
    mapValues(mapping, (entry, name) => {
      // The mapping of `_source` may list hidden fields.
      if (LISTED_METADATA.has(name)) return name === "_source" ? { full_name: name, mapping: {} } : entry;
      if (!listed.has(name) || !isObject(entry) || !isObject(entry.mapping)) return undefined;
      return { full_name: name, mapping: mapValues(entry.mapping, (field) => filterField(field, name, listed)) };
    }),
  );
}

export function filterFieldCapabilities(response: JsonObject, access: FieldAccess): JsonObject {
  const listedByIndex = new Map<string, Set<string>>();
  for (const index of listAt(response.indices).map(String)) {
    listedByIndex.set(index, access.listedIn(access.rulesIndexOf(index) ?? staleCatalog()));
  }

  function filterTypes(types: Json, name: string): Json | undefined {
    if (LISTED_METADATA.has(name)) return types;
    const isListedIn = (index: Json): boolean => listedByIndex.get(String(index))?.has(name) ?? false;
    if (!isObject(types) || ![...listedByIndex.keys()].some(isListedIn)) return undefined;
    return mapValues(types, (capabilities, type) => {
      if (type === "unmapped" || !isObject(capabilities)) return capabilities;
      if (listAt(capabilities.indices).length > 0 && !listAt(capabilities.indices).some(isListedIn)) return undefined;
      return mapValues(capabilities, (value, key) =>
        key.endsWith("indices") ? listAt(value).filter(isListedIn) : value,
      );
    });
  }
  const fields = isObject(response.fields) ? mapValues(response.fields, filterTypes) : {};
  return { ...response, fields: withoutEmptyObjects(fields) };
}

/** An object is listed because a field inside it matches, so it must go when that field does. */
function withoutEmptyObjects(fields: JsonObject): JsonObject {
  const holdsValues = (name: string): boolean => Object.keys(fields[name] ?? {}).some((type) => !NO_VALUES.has(type));
  const needed = new Set(Object.keys(fields).filter(holdsValues).flatMap(withParents));
  return mapValues(fields, (types, name) => (needed.has(name) ? types : undefined));
}

function forEachMapping(
  response: JsonObject,
  access: FieldAccess,
  filter: (mapping: JsonObject, listed: ReadonlySet<string>) => JsonObject,
): JsonObject {
  return mapValues(response, (entry, name) => {
    const index = access.rulesIndexOf(name) ?? staleCatalog();
    if (!access.rules.restricts(index) || !isObject(entry) || !isObject(entry.mappings)) return entry;
    return { ...entry, mappings: filter(entry.mappings, access.listedIn(index)) };
  });
}

function filterProperties(properties: Json, prefix: string, listed: ReadonlySet<string>): Json | undefined {
  if (!isObject(properties)) return undefined;
  const kept = mapValues(properties, (field, key) => filterField(field, prefix + key, listed));
  return unlessEmpty(kept);
}

function filterField(field: Json, name: string, listed: ReadonlySet<string>): Json | undefined {
  if (!listed.has(name) || !isObject(field)) return undefined;
  return mapValues(field, (value, key) => {
    if (key === "properties" || key === "fields") return filterProperties(value, `${name}.`, listed);
    if (key !== "copy_to") return value;
    const targets = listAt(value).filter((target) => listed.has(String(target)));
    return targets.length > 0 ? targets : undefined;
  });
}
