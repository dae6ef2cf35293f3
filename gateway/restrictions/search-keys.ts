// The parts of a search that are known to be safe under restrictions.

import type { Json } from "../../bindings/index.js";
import { isObject } from "../../bindings/internal.js";
import { words } from "../request/json.js";

/** These work on the buckets of other aggregations and never see a document, even with a script. */
export const PIPELINE_AGGREGATIONS = words(`
  avg_bucket bucket_correlation bucket_count_ks_test bucket_script bucket_selector bucket_sort change_point
  cumulative_cardinality cumulative_sum derivative extended_stats_bucket max_bucket min_bucket moving_avg moving_fn
  moving_percentiles normalize percentiles_bucket serial_diff stats_bucket sum_bucket
`);

/** These read only the fields that their options name. */
export const RESTRICTABLE_AGGREGATIONS = words(`
  adjacency_matrix auto_date_histogram avg boxplot cardinality cartesian_bounds cartesian_centroid composite
  date_histogram date_range diversified_sampler extended_stats filters geo_bounds geo_centroid geo_distance geohash_grid
  geohex_grid geotile_grid global histogram ip_prefix ip_range matrix_stats max median_absolute_deviation min missing
  multi_terms nested percentile_ranks percentiles random_sampler range rare_terms rate reverse_nested sampler
  significant_terms stats string_stats sum terms top_hits top_metrics value_count variable_width_histogram weighted_avg
`);

/** No value of these options names a field or holds a query or a script. `_source` is filtered in the response. */
export const PLAIN_OPTIONS = words(`
  _name _source adjust_pure_negative after append_prefix_length boost boost_mode boundary_chars boundary_max_scan
  boundary_scanner boundary_scanner_locale bounds buckets calendar_interval chi_square collect_mode compression dist
  distance_type docs encoder end exclude execution_hint extended_bounds factor fixed_interval force_source format
  fragment_offset fragment_size fragmenter from gnd hard_bounds hdr id ids ignore_unmapped in_order include
  include_named_queries_score indices_boost initial_buffer interval is_ipv6 jlh k keyed max max_analyzed_offset
  max_analyzer_offset max_boost max_children max_concurrent_group_searches max_doc_count max_docs_per_value
  min_doc_count min_score minimum_interval minimum_should_match missing missing_bucket missing_order mode modifier
  mutual_information name negative_boost no_match_size num_candidates number_of_fragments numeric_type offset order
  origin other_bucket other_bucket_key percentage percents phrase_limit pit post post_tags pre pre_tags precision
  precision_threshold prefix_length probability query_vector query_weight ranges require_field_match
  rescore_query_weight rescore_vector score_mode search_after seed separator seq_no_primary_term shard_min_doc_count
  shard_size show_distribution show_term_doc_count_error sigma similarity size slop stats tags_schema tdigest
  terminate_after tie_breaker time_zone timeout track_scores track_total_hits type unit unmapped_type value_type values
  version window_size wrap_longitude
`);

/** Query builders add these options whether or not they are used. */
export function asksForNothing(key: string, value: Json): boolean {
  if (key === "explain" || key === "profile") return value === false;
  const isDefinitions = key === "runtime_mappings" || key === "script_fields";
  return isDefinitions && isObject(value) && Object.keys(value).length === 0;
}
