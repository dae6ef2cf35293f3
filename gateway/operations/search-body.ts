// Walks the body of a search once. It refuses whatever could read another index: a lookup, a query that wraps another
// in a string, or a plugin's query or aggregation that is not known here. It also finds the parts that a filter on the
// query would not restrict.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import { allowKeys, listAt, objectAt, words } from "../request/json.js";
import { canFilterScoreFunctions } from "../restrictions/score-functions.js";
import { asksForNothing, PIPELINE_AGGREGATIONS } from "../restrictions/search-keys.js";

const SEARCH_KEYS = words(`
  _source aggregations aggs collapse docvalue_fields explain fields from highlight include_named_queries_score
  index_filter indices_boost knn min_score post_filter profile query rescore runtime_mappings script_fields search_after
  seq_no_primary_term size slice sort stats stored_fields suggest terminate_after timeout track_scores track_total_hits
  version
`);

/** These hold no other query, and their keys may be field names. */
const LEAF_QUERIES = words(`
  combined_fields common distance_feature exists fuzzy geo_bounding_box geo_distance geo_grid geo_polygon ids intervals
  match match_all match_bool_prefix match_none match_phrase match_phrase_prefix multi_match parent_id prefix
  query_string range rank_feature regexp script semantic simple_query_string span_gap span_term sparse_vector term
  terms_set text_expansion type weighted_tokens wildcard
`);

/** Their keys are field names, with a lookup below. */
const SHAPE_QUERIES = words("geo_shape shape xy_shape");

const COMPOUND_QUERIES = words(`
  bool boosting constant_score dis_max field_masking_span function_score has_child has_parent nested pinned script_score
  span_containing span_field_masking span_first span_multi span_near span_not span_or span_within
`);

const COMPOUND_KEYS = words(`
  _name adjust_pure_negative big boost boost_mode clauses dist docs end exclude exp field field_value_factor filter
  functions gauss ids ignore_unmapped in_order include inner_hits linear little match max_boost max_children
  min_children min_score minimum_should_match must must_not negative negative_boost organic parent_type path positive
  post pre queries query random_score score score_mode script script_score should slop tie_breaker type weight
`);

/** Outside a leaf query, an object under one of these keys is a query. */
const QUERY_KEYS = words(`
  background_filter big clauses exclude filter highlight_query include index_filter little match must must_not
  negative nested_filter organic positive post_filter queries query rescore_query should
`);

/** What a rescorer has under `query`, and a terms aggregation under `include`. */
const NOT_QUERIES = words("query_weight rescore_query rescore_query_weight score_mode num_partitions partition");

/** The keys of an object under one of these are names that the caller chose, such as a field called `parent`. */
const KEYS_OF_NAMES = words(`
  after buckets_path exp fields gauss indices_boost linear order params runtime_mappings script_fields sort sources
  suggest
`);

/** Lookups, and the parts that run a template or call a model of the caller's choice. */
const LOOKUP_KEYS = words("collate indexed_shape learning_to_rank query_vector_builder target_index");

const DOCUMENT_AGGREGATIONS = words(`
  adjacency_matrix auto_date_histogram avg boxplot cardinality cartesian_bounds cartesian_centroid categorize_text
  children composite date_histogram date_range diversified_sampler extended_stats filter filters frequent_item_sets
  geo_bounds geo_centroid geo_distance geo_line geohash_grid geohex_grid geotile_grid global histogram ip_prefix
  ip_range matrix_stats max median_absolute_deviation min missing multi_terms nested parent percentile_ranks percentiles
  random_sampler range rare_terms rate reverse_nested sampler scripted_metric significant_terms significant_text stats
  string_stats sum t_test terms time_series top_hits top_metrics value_count variable_width_histogram weighted_avg
`);

// These see, count or run a script on documents that the query does not match. On a field without positions,
// `span_multi` fails with an error that quotes a term from any document.
const UNFILTERED_QUERIES = words("has_child has_parent knn more_like_this script script_score span_multi");
const UNFILTERED_AGGREGATIONS = words("children global parent scripted_metric significant_terms significant_text");
const UNFILTERED_OPTIONS = words("explain knn profile runtime_mappings script script_fields script_score suggest");

/**
 * Returns the name of a part that a filter on the query would not restrict, if there is one.
 * `body` must come from `parseExactObject`, or a number could be checked as one value and forwarded as another.
 */
export function checkSearchBody(body: JsonObject): string | undefined {
  allowKeys(body, SEARCH_KEYS, "a search");
  const walk = new Walk();
  for (const [key, value] of Object.entries(body)) {
    if (key === "aggs" || key === "aggregations") walk.aggregations(value);
    else walk.option(key, value);
  }
  const { unfilteredPart, scoreFunctions } = walk;
  if (unfilteredPart !== undefined || scoreFunctions.length === 0) return unfilteredPart;
  return canFilterScoreFunctions(body, scoreFunctions) ? undefined : "function_score";
}

export function checkQuery(query: Json): void {
  new Walk().query(query);
}

class Walk {
  unfilteredPart: string | undefined;
  readonly scoreFunctions: Json[] = [];

  query(query: Json): void {
    for (const [type, body] of Object.entries(objectAt(query, "a query"))) {
      this.#noteUnfiltered(type, body);
      if (LEAF_QUERIES.has(type)) continue;
      if (COMPOUND_QUERIES.has(type)) this.#compoundQuery(type, body);
      else if (SHAPE_QUERIES.has(type)) this.#named(body);
      else if (type === "knn") this.#knnQuery(objectAt(body, "[knn]"));
      else if (type === "terms") checkTerms(objectAt(body, "[terms]"));
      else if (type === "more_like_this") checkMoreLikeThis(objectAt(body, "[more_like_this]"));
      else unsupported(`the query ${quoted(type)}`);
    }
  }

  aggregations(named: Json): void {
    for (const aggregation of Object.values(objectAt(named ?? {}, "[aggs]"))) {
      for (const [type, body] of Object.entries(objectAt(aggregation, "an aggregation"))) {
        if (type === "aggs" || type === "aggregations") this.aggregations(body);
        else if (type !== "meta" && !PIPELINE_AGGREGATIONS.has(type)) this.#aggregation(type, body);
      }
    }
  }

  /** Checks a key that is neither a query nor an aggregation, but may hold a query. */
  option(key: string, value: Json): void {
    if (LOOKUP_KEYS.has(key)) unsupported(`${quoted(key)}, which can reach beyond the request's indices`);
    if (UNFILTERED_OPTIONS.has(key) && !asksForNothing(key, value)) this.unfilteredPart ??= key;

    if (holdsQueries(key, value)) this.#queries(value);
    else if (KEYS_OF_NAMES.has(key)) this.#named(value);
    else this.#options(value);
  }

  #noteUnfiltered(type: string, body: Json): void {
    if (UNFILTERED_QUERIES.has(type)) this.unfilteredPart ??= type;
    if (type === "function_score") this.scoreFunctions.push(body);
    if (type === "intervals" || type === "terms_set") this.#findScripts(body);
  }

  #options(value: Json): void {
    if (Array.isArray(value)) for (const item of value) this.#options(item);
    else if (isObject(value)) for (const [key, inner] of Object.entries(value)) this.option(key, inner);
  }

  #named(value: Json): void {
    if (Array.isArray(value)) for (const item of value) this.#named(item);
    else if (isObject(value)) this.#options(Object.values(value));
  }

  #queries(value: Json): void {
    if (Array.isArray(value)) for (const item of value) this.#queries(item);
    else if (isObject(value)) this.query(value);
  }

  #compoundQuery(type: string, body: Json): void {
    allowKeys(objectAt(body, quoted(type)), COMPOUND_KEYS, quoted(type));
    this.#options(body);
  }

  /** Elasticsearch has the options directly in the query, and OpenSearch has them under the field's name. */
  #knnQuery(body: JsonObject): void {
    if (typeof body.field === "string") this.#options(body);
    else this.#named(body);
  }

  #aggregation(type: string, body: Json): void {
    if (!DOCUMENT_AGGREGATIONS.has(type)) unsupported(`the aggregation ${quoted(type)}`);
    if (UNFILTERED_AGGREGATIONS.has(type)) this.unfilteredPart ??= type;
    if (type === "filter") {
      this.query(body);
      return;
    }
    const { filters = [], ...options } = objectAt(body, quoted(type));
    for (const query of isObject(filters) ? Object.values(filters) : listAt(filters)) this.query(query);
    this.#options(options);

    // Empty buckets show the terms of hidden documents.
    const { min_doc_count: minimum = 1 } = options;
    const listsTerms = type === "terms" || type === "multi_terms";
    if (listsTerms && !isPositiveInteger(minimum)) this.unfilteredPart ??= "min_doc_count";
  }

  #findScripts(value: Json): void {
    if (typeof value !== "object" || value === null) return;
    for (const [key, inner] of Object.entries(value)) {
      if (key === "script" || key === "minimum_should_match_script") this.unfilteredPart ??= "script";
      this.#findScripts(inner);
    }
  }
}

/** Only plain digits count, in a number or a string, since every parser reads those alike. */
function isPositiveInteger(value: Json): boolean {
  return (typeof value === "number" || typeof value === "string") && /^[1-9]\d{0,14}$/.test(String(value));
}

function holdsQueries(key: string, value: Json): boolean {
  if (!QUERY_KEYS.has(key)) return false;
  return !isObject(value) || Object.keys(value).some((inner) => !NOT_QUERIES.has(inner));
}

function checkTerms(body: JsonObject): void {
  if (Object.values(body).some(isObject)) unsupported("a terms lookup, which reads another index");
}

function checkMoreLikeThis({ like, unlike }: JsonObject): void {
  if ([...listAt(like), ...listAt(unlike)].some((item) => typeof item !== "string")) {
    unsupported("[more_like_this] with documents, which reads another index");
  }
}
