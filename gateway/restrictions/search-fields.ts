// Rewrites the body of a search so that it uses no hidden or masked field. Every key must be known here, since an
// unknown one might name a field. What the hits return is filtered afterwards, by `hits.ts`.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import { listAt, mapValues, objectAt, stringAt, words } from "../request/json.js";
import { type FieldAccess, hiddenInSome, type IndexGroup, unmappedName } from "./field-access.js";
import { cannotRestrict, rewriteLeaf } from "./leaf-queries.js";
import { asksForNothing, PIPELINE_AGGREGATIONS, PLAIN_OPTIONS, RESTRICTABLE_AGGREGATIONS } from "./search-keys.js";

const COMPOUND_QUERIES = words("bool boosting constant_score dis_max function_score pinned");
const SPAN_QUERIES = words(`
  field_masking_span span_containing span_field_masking span_first span_multi span_near span_not span_or span_within
`);
const SPAN_CLAUSES = words("big clauses exclude include little match query");
const GEO_SORT_OPTIONS = words("distance_type ignore_unmapped mode order unit validation_method");

export function restrictFields(body: JsonObject, access: FieldAccess): JsonObject {
  return new Rewriter(access).options(body);
}

class Rewriter {
  readonly #access: FieldAccess;

  constructor(access: FieldAccess) {
    this.#access = access;
  }

  options(value: Json): JsonObject {
    return mapValues(objectAt(value, "a part of the search"), (inner, key) => this.#option(key, inner));
  }

  #option(key: string, value: Json): Json | undefined {
    if (PLAIN_OPTIONS.has(key)) return value;
    switch (key) {
      case "field":
        return this.#field(value);
      case "matched_fields":
        return listAt(value).map((field) => this.#field(field));
      case "path":
        return this.#nestedPath(value);
      case "background_filter":
      case "filter":
      case "highlight_query":
      case "index_filter":
      case "must":
      case "must_not":
      case "negative":
      case "organic":
      case "positive":
      case "post_filter":
      case "queries":
      case "query":
      case "rescore_query":
      case "should":
        return mapEach(value, (query) => this.#query(query));
      case "collapse":
      case "field_value_factor":
      case "functions":
      case "inner_hits":
      case "knn":
      case "metrics":
      case "nested":
      case "random_score":
      case "slice":
      case "terms":
        return mapEach(value, (inner) => this.options(inner));
      case "value":
      case "weight":
        return isObject(value) ? this.options(value) : value;
      case "exp":
      case "gauss":
      case "linear":
        return this.#decayFunction(value);
      case "aggregations":
      case "aggs":
        return this.#aggregations(value);
      case "sources":
        return mapEach(value, (named) => this.#aggregations(named));
      case "filters":
        return isObject(value) ? mapValues(value, (query) => this.#query(query)) : this.#option("filter", value);
      case "docvalue_fields":
      case "fields":
        return listAt(value).flatMap((field) => this.#fetchedFields(field));
      case "stored_fields":
        return this.#storedFields(value);
      case "highlight":
        return this.#highlight(value);
      case "rescore":
        return mapEach(value, (rescorer) => this.#rescorer(rescorer));
      case "sort":
        return listAt(value).map((entry) => this.#sort(entry));
      default:
        return asksForNothing(key, value) ? value : cannotRestrict(key);
    }
  }

  #field(name: Json): string {
    return this.#access.nameForAllIndices(stringAt(name, "a field"));
  }

  #nestedPath(value: Json): string {
    const path = stringAt(value, "[path]");
    const { showing, isEverywhere } = this.#groupsShowing(path);
    if (showing.length === 0) return unmappedName(path);
    return isEverywhere ? path : hiddenInSome(path);
  }

  /** Even counting the objects of a nested field says something, so one of their fields must be shown. */
  #groupsShowing(path: string): { showing: IndexGroup[]; isEverywhere: boolean } {
    const inside = this.#access.expand(`${path}.*`);
    const groups = this.#access.groupsFor(inside);
    const showing = groups.filter(({ isUsable }) => inside.some(isUsable));
    return { showing, isEverywhere: showing.length === groups.length };
  }

  #query(query: Json): JsonObject {
    const entries = Object.entries(objectAt(query, "a query"));
    if (entries.length !== 1) unsupported("a query that does not have exactly one type");
    const [type, value] = entries[0];
    const body = objectAt(value, quoted(type));
    if (SPAN_QUERIES.has(type)) return this.#spanQuery(query);
    if (type === "nested") return this.#nestedQuery(body);
    return COMPOUND_QUERIES.has(type) ? { [type]: this.options(body) } : this.#leafQuery(type, body);
  }

  #nestedQuery({ path, ...options }: JsonObject): JsonObject {
    const query = { nested: { path, ...this.options(options) } };
    const { showing, isEverywhere } = this.#groupsShowing(stringAt(path, "[path]"));
    if (showing.length === 0) return { match_none: {} };
    if (isEverywhere) return query;
    return { bool: { must: query, filter: { bool: { should: showing.map(({ selector }) => selector) } } } };
  }

  /** Where the indices hide different fields, each group of them gets its own version of the query. */
  #leafQuery(type: string, body: JsonObject): JsonObject {
    const access = this.#access;
    const named = new Set<string>();
    const collect = (field: string): boolean => {
      named.add(field);
      return true;
    };
    rewriteLeaf(type, body, { access, isUsable: collect });

    const groups = access.groupsFor([...named]);
    const versions = groups.map(({ isUsable }) => rewriteLeaf(type, body, { access, isUsable }));
    if (versions.length === 1) return versions[0];
    const should = groups.map(({ selector }, at) => ({ bool: { must: versions[at], filter: selector } }));
    return { bool: { should } };
  }

  /** A span query can hold only other span queries, so its clauses cannot be split by index. */
  #spanQuery(query: Json): JsonObject {
    const access = this.#access;
    const isUsable = (field: string): boolean => access.nameForAllIndices(field) === field;
    const parts = Object.entries(objectAt(query, "a query")).map(([type, value]) => {
      const body = objectAt(value, quoted(type));
      if (!SPAN_QUERIES.has(type)) return rewriteLeaf(type, body, { access, isUsable });
      const rewritePart = (inner: Json, key: string): Json | undefined =>
        SPAN_CLAUSES.has(key) ? mapEach(inner, (clause) => this.#spanQuery(clause)) : this.#option(key, inner);
      return { [type]: mapValues(body, rewritePart) };
    });
    return Object.assign({}, ...parts);
  }

  #decayFunction(value: Json): JsonObject {
    const entries = Object.entries(objectAt(value, "a decay function"));
    return Object.fromEntries(entries.map(([key, inner]) => [isObject(inner) ? this.#field(key) : key, inner]));
  }

  #aggregations(named: Json): JsonObject {
    return mapValues(objectAt(named, "[aggs]"), (aggregation) =>
      mapValues(objectAt(aggregation, "an aggregation"), (body, type) => this.#aggregationPart(type, body)),
    );
  }

  #aggregationPart(type: string, body: Json): Json {
    if (type === "meta" || PIPELINE_AGGREGATIONS.has(type)) return body;
    if (type === "aggs" || type === "aggregations") return this.#aggregations(body);
    if (type === "filter") return this.#query(body);
    if (!RESTRICTABLE_AGGREGATIONS.has(type)) cannotRestrict(type);
    if (type !== "matrix_stats") return this.options(body);

    const { fields, ...options } = objectAt(body, quoted(type));
    return { ...this.options(options), fields: listAt(fields).map((field) => this.#field(field)) };
  }

  /** A field that is masked, or that only some of the indices hide, is fetched and then dealt with in each hit. */
  #returnedFields(pattern: Json | undefined): string[] {
    return this.#access.returnedSomewhere(this.#access.expand(stringAt(pattern, "a field")));
  }

  #fetchedFields(written: Json): Json[] {
    if (!isObject(written)) return this.#returnedFields(written);
    const { field: pattern, include_unmapped: _, ...rest } = written;
    const options = this.options(rest);
    return this.#returnedFields(pattern).map((field) => ({ ...this.#fetchOptions(field, options), field }));
  }

  /** A `format` can fail on some values and quote them, so it must not be applied to a masked or hidden one. */
  #fetchOptions(field: string, options: JsonObject): JsonObject {
    if (options.format === undefined || this.#access.isShownEverywhere(field)) return options;
    return this.#access.shownSomewhere([field]).length === 0 ? {} : hiddenInSome(field);
  }

  #storedFields(value: Json): Json {
    const isKeyword = (name: Json): name is string => name === "_none_" || name === "_source";
    return listAt(value).flatMap((name) => (isKeyword(name) ? name : this.#returnedFields(name)));
  }

  #highlight(value: Json): JsonObject {
    const { fields: written, ...options } = objectAt(value, "[highlight]");
    const fields = new Map<string, Json>();
    for (const entry of listAt(written)) {
      for (const [pattern, settings] of Object.entries(objectAt(entry, "[highlight.fields]"))) {
        const rewritten = this.options(settings);
        for (const field of this.#highlightedFields(pattern)) fields.set(field, rewritten);
      }
    }
    return { ...this.options(options), fields: Object.fromEntries(fields) };
  }

  /** As on the server, a wildcard highlights only text and keywords. */
  #highlightedFields(pattern: string): string[] {
    const isText = (field: string): boolean => /text|keyword/.test(this.#access.mappedTypes.get(field) ?? "");
    const shown = this.#access.shownSomewhere(this.#access.expand(pattern));
    return shown.filter((field) => field === pattern || isText(field));
  }

  #rescorer(value: Json): JsonObject {
    const rescorer = objectAt(value, "[rescore]");
    return mapValues(rescorer, (inner, key) => (key === "query" ? this.options(inner) : this.#option(key, inner)));
  }

  #sort(entry: Json): Json {
    const fields = isObject(entry) ? Object.entries(entry) : [[stringAt(entry, "[sort]"), {}] as const];
    return Object.fromEntries(fields.map(([field, order]) => this.#sortBy(field, order)));
  }

  /** As on the servers, sorting by a hidden field finds no values instead of failing. */
  #sortBy(field: string, order: Json): [string, Json] {
    if (field === "_script") cannotRestrict(field);
    if (field === "_geo_distance") return [field, this.#geoSort(order)];
    const name = this.#field(field);
    const options = isObject(order) ? this.options(order) : { order };
    return [name, name === field ? options : { unmapped_type: "keyword", ...options }];
  }

  #geoSort(value: Json): JsonObject {
    const entries = Object.entries(objectAt(value, "[_geo_distance]")).map(([key, inner]): [string, Json] => {
      if (key === "nested") return [key, this.options(inner)];
      const isOption = GEO_SORT_OPTIONS.has(key) && typeof inner !== "object";
      return [isOption ? key : this.#field(key), inner];
    });
    return Object.fromEntries(entries);
  }
}

/** Many options take either one value or a list. */
function mapEach(value: Json, change: (item: Json) => Json): Json {
  return Array.isArray(value) ? value.map(change) : change(value);
}
