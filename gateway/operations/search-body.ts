// Walks the body of a search, and refuses whatever could read another index: a lookup, a query that hides another,
// a plugin's query or aggregation that is not known here. One pass, as deep as the body.

import type { Json, JsonObject } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import { allowKeys, listAt, objectAt, words } from "../request/json.js";

const SEARCH_KEYS = words(`
  _source aggregations aggs collapse docvalue_fields explain fields from highlight include_named_queries_score
  index_filter knn min_score post_filter profile query rescore runtime_mappings script_fields search_after
  seq_no_primary_term size slice sort stats stored_fields suggest terminate_after timeout track_scores track_total_hits
  version
`);

/** Their keys may be the names of fields, and they hold no query. */
const LEAF_QUERIES = words(`
  combined_fields distance_feature exists fuzzy geo_bounding_box geo_distance geo_grid geo_polygon ids intervals match
  match_all match_bool_prefix match_none match_phrase match_phrase_prefix multi_match parent_id prefix query_string range
  rank_feature regexp script simple_query_string span_term term terms_set wildcard
`);

/** Their keys may be the names of fields too, but below those may lie a lookup or a query. */
const FIELD_QUERIES = words("geo_shape knn shape");

const COMPOUND_QUERIES = words(`
  bool boosting constant_score dis_max field_masking_span function_score has_child has_parent nested script_score
  span_containing span_field_masking span_first span_multi span_near span_not span_or span_within
`);

const COMPOUND_KEYS = words(`
  _name adjust_pure_negative big boost boost_mode clauses dist end exclude exp field field_value_factor filter functions
  gauss ignore_unmapped in_order include inner_hits linear little match max_boost max_children min_children min_score
  minimum_should_match must must_not negative negative_boost parent_type path positive post pre queries query
  random_score score score_mode script script_score should slop tie_breaker type weight
`);

/** Outside a leaf query, an object under one of these keys is a query. */
const QUERY_KEYS = words(`
  background_filter big clauses exclude filter highlight_query include index_filter little match must must_not
  negative nested_filter positive post_filter queries query rescore_query should
`);

/** What a rescorer has under `query`, and a terms aggregation under `include`. */
const NOT_QUERIES = words("query_weight rescore_query rescore_query_weight score_mode num_partitions partition");

/** Lookups, and the parts that run a model or a template. */
const REACHING_KEYS = words("collate indexed_shape learning_to_rank query_vector_builder target_index");

const AGGREGATIONS = words(`
  adjacency_matrix auto_date_histogram avg avg_bucket boxplot bucket_script bucket_selector bucket_sort cardinality
  children composite cumulative_cardinality cumulative_sum date_histogram date_range derivative diversified_sampler
  extended_stats extended_stats_bucket filter filters geo_bounds geo_centroid geo_distance geohash_grid geohex_grid
  geotile_grid global histogram ip_prefix ip_range matrix_stats max max_bucket median_absolute_deviation min min_bucket
  missing moving_fn moving_percentiles multi_terms nested normalize parent percentile_ranks percentiles
  percentiles_bucket range rare_terms rate reverse_nested sampler scripted_metric serial_diff significant_terms
  significant_text stats stats_bucket string_stats sum sum_bucket terms top_hits top_metrics value_count
  variable_width_histogram weighted_avg
`);

/** These see, count or run a script on documents beyond those that the query's filter lets through. */
const FILTER_DEFEATING = words(`
  _script children explain global has_child has_parent intervals knn more_like_this parent profile runtime_mappings script
  script_fields script_score scripted_metric significant_terms significant_text suggest terms_set
`);

/** Gives the name of a part, if there is one, that a filter on the query would not keep to the visible documents. */
export function checkSearchBody(body: JsonObject): string | undefined {
  allowKeys(body, SEARCH_KEYS, "a search");
  const walk = new Walk();
  const { aggs, aggregations, ...rest } = body;
  walk.aggregations(aggs);
  walk.aggregations(aggregations);
  walk.options(rest);
  return walk.defeatsFilter;
}

export function checkQuery(query: Json): void {
  new Walk().query(query);
}

class Walk {
  defeatsFilter: string | undefined;

  query(query: Json): void {
    for (const [type, body] of Object.entries(objectAt(query, "a query"))) {
      this.#note(type);
      if (COMPOUND_QUERIES.has(type)) allowKeys(objectAt(body, quoted(type)), COMPOUND_KEYS, quoted(type));
      if (COMPOUND_QUERIES.has(type) || FIELD_QUERIES.has(type)) this.options(body);
      else if (type === "terms") checkTerms(objectAt(body, "[terms]"));
      else if (type === "more_like_this") checkLikes(objectAt(body, "[more_like_this]"));
      else if (!LEAF_QUERIES.has(type)) unsupported(`the query ${quoted(type)}`);
    }
  }

  aggregations(named: Json | undefined): void {
    for (const aggregation of Object.values(objectAt(named ?? {}, "[aggs]"))) {
      for (const [type, body] of Object.entries(objectAt(aggregation, "an aggregation"))) {
        if (type === "aggs" || type === "aggregations") this.aggregations(body);
        else if (type !== "meta") this.#aggregation(type, body);
      }
    }
  }

  /** Anything that is neither a query nor an aggregation, but may hold a query. */
  options(value: Json): void {
    if (Array.isArray(value)) for (const item of value) this.options(item);
    if (!isObject(value)) return;
    for (const [key, inner] of Object.entries(value)) {
      if (REACHING_KEYS.has(key)) unsupported(`${quoted(key)}, which can reach beyond the request's indices`);
      if (inner !== false) this.#note(key);
      if (!holdsQueries(key, inner)) this.options(inner);
      else for (const item of listAt(inner).flat(Infinity as 1)) if (isObject(item)) this.query(item);
    }
  }

  #aggregation(type: string, body: Json): void {
    if (!AGGREGATIONS.has(type)) unsupported(`the aggregation ${quoted(type)}`);
    this.#note(type);
    // A `filter` aggregation is a `filters` one with a single query.
    const { filters = [], ...rest }: JsonObject =
      type === "filter" ? { filters: [body] } : objectAt(body, quoted(type));
    for (const query of isObject(filters) ? Object.values(filters) : listAt(filters)) this.query(query);
    this.options(rest);
    // Empty buckets show the terms of hidden documents.
    const listsTerms = type === "terms" || type === "multi_terms";
    if (listsTerms && !(Number(rest.min_doc_count ?? 1) >= 1)) this.defeatsFilter ??= "min_doc_count";
  }

  #note(word: string): void {
    if (FILTER_DEFEATING.has(word)) this.defeatsFilter ??= word;
  }
}

function holdsQueries(key: string, value: Json): boolean {
  return QUERY_KEYS.has(key) && !(isObject(value) && Object.keys(value).every((inner) => NOT_QUERIES.has(inner)));
}

function checkTerms(body: JsonObject): void {
  if (Object.values(body).some(isObject)) unsupported("a terms lookup, which reads another index");
}

function checkLikes({ like, unlike }: JsonObject): void {
  if ([...listAt(like), ...listAt(unlike)].some((item) => typeof item !== "string")) {
    unsupported("[more_like_this] with documents, which reads another index");
  }
}
