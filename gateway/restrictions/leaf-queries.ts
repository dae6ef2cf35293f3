// Rewrites the queries that name fields and hold no other query. A hidden field gets a name that is not mapped, and a
// wildcard becomes the list of the fields that the user may search, so the cluster never expands one.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";
import { allowKeys, listAt, mapValues, stringAt, words } from "../request/json.js";
import { type FieldAccess, unmappedName } from "./field-access.js";
import { type FieldNames, rewriteQueryString } from "./query-string.js";

/** The fields that a leaf query may use in one group of indices. */
export interface LeafFields {
  readonly access: FieldAccess;
  isUsable(field: string): boolean;
}

type Rewrite = (type: string, body: JsonObject, fields: LeafFields) => JsonObject;

const GEO_OPTIONS = "_name boost ignore_unmapped";

/** These take a field's name as a key. The keys listed for each are options instead, if they hold a plain value. */
const OPTIONS_BESIDE_FIELD = new Map<string, ReadonlySet<string>>([
  ...[
    ...words(`
      fuzzy intervals match match_bool_prefix match_phrase match_phrase_prefix prefix range regexp span_gap span_term
      term terms_set wildcard
    `),
  ].map((type) => [type, new Set<string>()] as const),
  ["terms", words("_name boost")],
  ["geo_bounding_box", words(`${GEO_OPTIONS} validation_method`)],
  ["geo_distance", words(`${GEO_OPTIONS} distance distance_type validation_method`)],
  ["geo_polygon", words(`${GEO_OPTIONS} validation_method`)],
  ["geo_shape", words(GEO_OPTIONS)],
  ["shape", words(GEO_OPTIONS)],
]);

const KEYS_BESIDE_FIELD = words("_name boost field linear log origin pivot saturation sigmoid");

const TEXT_QUERY_KEYS = words(`
  _name allow_leading_wildcard analyze_wildcard analyzer auto_generate_synonyms_phrase_query boost default_field
  default_operator enable_position_increments fields flags fuzziness fuzzy_max_expansions fuzzy_prefix_length
  fuzzy_rewrite fuzzy_transpositions lenient max_determinized_states max_expansions minimum_should_match operator
  phrase_slop prefix_length query quote_analyzer rewrite slop tie_breaker time_zone type zero_terms_query
`);

/** A wildcard in a text query skips these, as it does on the server. */
const NOT_SEARCHED_AS_TEXT = /^(binary|completion|geo_|histogram|join|point|rank_|shape|xy_)|_vector$/;

const REWRITES = new Map<string, Rewrite>([
  ...Array.from(OPTIONS_BESIDE_FIELD.keys(), (type) => [type, keyedByField] as const),
  ...["ids", "match_all", "match_none"].map((type) => [type, withoutFields] as const),
  ...["distance_feature", "rank_feature"].map((type) => [type, withFieldOption] as const),
  ...["combined_fields", "multi_match", "query_string", "simple_query_string"].map(
    (type) => [type, textQuery] as const,
  ),
  ["exists", exists],
]);

export function cannotRestrict(what: string): never {
  unsupported(`${quoted(what)} for a user with field restrictions, because it could read a hidden field`);
}

export function rewriteLeaf(type: string, body: JsonObject, fields: LeafFields): JsonObject {
  const rewrite = REWRITES.get(type) ?? cannotRestrict(type);
  return rewrite(type, body, fields);
}

function nameOf(field: string, { isUsable }: LeafFields): string {
  return isUsable(field) ? field : unmappedName(field);
}

function withoutFields(type: string, body: JsonObject): JsonObject {
  return { [type]: body };
}

function keyedByField(type: string, body: JsonObject, fields: LeafFields): JsonObject {
  const entries = Object.entries(body).map(([key, value]): [string, Json] => {
    const isOption = OPTIONS_BESIDE_FIELD.get(type)?.has(key) && typeof value !== "object";
    if (isOption) return [key, value];
    const namesMoreFields = type === "intervals" || type === "terms_set";
    return [nameOf(key, fields), namesMoreFields ? withInnerFields(value, fields) : value];
  });
  return { [type]: Object.fromEntries(entries) };
}

function withInnerFields(value: Json, fields: LeafFields): Json {
  if (Array.isArray(value)) return value.map((item) => withInnerFields(item, fields));
  if (!isObject(value)) return value;
  return mapValues(value, (inner, key) => {
    if (key.endsWith("script")) cannotRestrict(key);
    return key.endsWith("field") ? nameOf(stringAt(inner, quoted(key)), fields) : withInnerFields(inner, fields);
  });
}

function withFieldOption(type: string, body: JsonObject, fields: LeafFields): JsonObject {
  allowKeys(body, KEYS_BESIDE_FIELD, quoted(type));
  return { [type]: { ...body, field: nameOf(stringAt(body.field, "[field]"), fields) } };
}

function exists(type: string, body: JsonObject, fields: LeafFields): JsonObject {
  allowKeys(body, KEYS_BESIDE_FIELD, quoted(type));
  const { field, ...options } = body;
  const names = existingNames(stringAt(field, "[field]"), fields);
  if (names.length === 1) return { exists: { ...options, field: names[0] } };
  const should = names.map((name) => ({ exists: { field: name } }));
  return { constant_score: { ...options, filter: { bool: { should } } } };
}

/** An object exists if any field inside it does. */
function existingNames(pattern: string, { access, isUsable }: LeafFields): string[] {
  const inside = access.mappedTypes.has(pattern) ? [] : access.expand(`${pattern}.*`);
  const usable = [...access.expand(pattern), ...inside].filter(isUsable);
  return usable.length > 0 ? usable : [unmappedName(pattern)];
}

function textQuery(type: string, body: JsonObject, fields: LeafFields): JsonObject {
  allowKeys(body, TEXT_QUERY_KEYS, `${quoted(type)} under field restrictions`);
  const { fields: listed, default_field: defaultField = "*", ...options } = body;
  const written = listAt(listed).length > 0 ? listAt(listed) : [defaultField];
  const patterns = written.map((pattern) => stringAt(pattern, "a field"));
  const searched = patterns.flatMap((pattern) => searchedFields(type, pattern, fields));
  // With no field listed, the server would search all of them.
  const rewritten: JsonObject = { ...options, fields: searched.length > 0 ? searched : [unmappedName("none")] };

  const isOnAllFields = patterns.includes("*");
  if (isOnAllFields && type !== "combined_fields") rewritten.lenient ??= true;
  if (type === "query_string") {
    const text = typeof options.query === "number" ? String(options.query) : stringAt(options.query, "[query]");
    const matchesAll = isOnAllFields && text.trim() === "*";
    rewritten.query = matchesAll ? "*:*" : rewriteQueryString(text, namesInQueryString(fields));
  }
  return { [type]: rewritten };
}

function namesInQueryString(fields: LeafFields): FieldNames {
  return { nameOf: (field) => nameOf(field, fields), existing: (field) => existingNames(field, fields) };
}

/** `written` may have a wildcard and a boost, as in `title.*^2`. */
function searchedFields(type: string, written: string, { access, isUsable }: LeafFields): string[] {
  const [, pattern, boost = ""] =
    /^([^^]*)(\^[\d.]+)?$/.exec(written) ?? malformed(`${quoted(written)} is not a field`);
  const isSearchable = (field: string): boolean => {
    const fieldType = access.mappedTypes.get(field) ?? "";
    if (field === pattern) return true;
    return type === "combined_fields" ? fieldType === "text" : !NOT_SEARCHED_AS_TEXT.test(fieldType);
  };
  const fields = access.expand(pattern).filter(isSearchable).filter(isUsable);
  return fields.map((field) => field + boost);
}
