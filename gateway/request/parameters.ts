// Reads the query of a URL. One list serves all routes on indices, since a server refuses what its route does not take.

import type { Json } from "../../bindings/index.js";
import type { IndexOptions, Reach } from "../../bindings/internal.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";
import type { Route } from "../routes/route.js";
import { words } from "./json.js";
import { expressionAt } from "./names.js";

/**
 * None of these changes what a request reaches, but for those that the operations read. The servers keep the parts of
 * a path in the same map as its parameters, so `index`, `name` and the like must never be listed.
 */
const KNOWN = words(`
  _source _source_exclude_vectors _source_excludes _source_includes actions active_only all_shards allow_closed
  allow_no_indices allow_partial_pit_creation allow_partial_results allow_partial_search_results analyze_wildcard
  analyzer auth_type awareness_attribute batched_reduce_size bytes cancel_after_time_interval cause
  ccs_minimize_roundtrips cluster_manager_timeout completed_only completion_fields conflicts create default_operator
  detailed df docvalue_fields dry_run error_trace expand_wildcards explain features field_statistics fielddata
  fielddata_fields fields file filter_path filters flat_settings flush follow_relocations forbid_closed_indices force
  force_synthetic_source format from full_id group_by groups h health help human if_primary_term if_seq_no
  ignore_throttled ignore_unavailable include_defaults include_empty_fields include_named_queries_score
  include_segment_file_sizes include_source_on_error include_unloaded_segments include_unmapped keep_alive lang lazy
  lenient level local master_timeout max_concurrent_searches max_concurrent_shard_requests max_docs max_num_segments
  min_score next_token nodes offsets only_ancient_segments only_errors only_expunge_deletes only_managed op_type order
  parent_task_id payloads phase_took pipeline positions pre_filter_shard_size preference preserve_existing pretty pri
  primary_only q query realtime refresh reopen request request_cache requests_per_second require_alias
  require_data_stream resource rest_total_hits_as_int retry_on_conflict rewrite routing run_expensive_tasks s scroll
  scroll_id scroll_size search_timeout search_type seq_no_primary_term settings_filter shards size slices sort source
  source_content_type stats status stored_fields suggest_field suggest_mode suggest_size suggest_text summary
  task_execution_timeout term_statistics terminate_after time timeout track_scores track_total_hits ts typed_keys types
  v verbose version version_type wait_for_active_shards wait_for_completion wait_for_events wait_for_metadata_version
  wait_for_no_initializing_shards wait_for_no_relocating_shards wait_for_nodes wait_for_status wait_for_timeout
  wait_if_ongoing write_index_only
`);

/** A cluster action allows its API whatever the parameters, so these take any that does not name an index. */
const CLUSTER_READERS = words("cluster clusterWithBody configureCluster definePipeline");

const STATES = new Map<string, Reach>([
  ["open", ["open"]],
  ["closed", ["closed"]],
  ["hidden", ["hidden"]],
  ["all", ["open", "closed", "hidden"]],
]);

export function readParameters(search: string, { reader }: Route): Map<string, string> {
  const parameters = new Map<string, string>();
  if (search === "") return parameters;
  // Some releases take it for `&`.
  if (search.includes(";")) unsupported("an unescaped [;] in the query");
  for (const [key, value] of parseQuery(search)) {
    if (CLUSTER_READERS.has(reader) ? key === "index" : !KNOWN.has(key)) unsupported(`the parameter ${quoted(key)}`);
    if (parameters.has(key)) malformed(`the parameter ${quoted(key)} is repeated`);
    parameters.set(key, value);
  }
  return parameters;
}

/** `search` starts with its question mark. */
export function parseQuery(search: string): [key: string, value: string][] {
  const pairs = search.slice(1).replaceAll("+", " ").split("&");
  return pairs
    .filter((pair) => pair !== "")
    .map((pair) => {
      const [key, ...rest] = pair.split("=");
      return [percentDecoded(key), percentDecoded(rest.join("="))];
    });
}

export function writeParameters(parameters: ReadonlyMap<string, string>): string {
  const pairs = Array.from(parameters, ([key, value]) => `${encodeURIComponent(key)}=${encodeURIComponent(value)}`);
  return pairs.length === 0 ? "" : `?${pairs.join("&")}`;
}

export function percentDecoded(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return malformed(`${quoted(text)} is not percent-encoded UTF-8`);
  }
}

/** From the values of a URL or of a line of a multi-search. Where there is none, `defaults` holds. */
export function indexOptions(
  expandWildcards: Json | undefined,
  ignoreUnavailable: Json | undefined,
  defaults: IndexOptions = {},
): IndexOptions {
  const options = { ...defaults };
  if (expandWildcards !== undefined) {
    const written = expressionAt(expandWildcards).split(",");
    const states = written.flatMap((word) => STATES.get(word) ?? unsupported(`expand_wildcards ${quoted(word)}`));
    if (states.every((state) => state === "hidden")) unsupported("expand_wildcards [hidden] alone");
    options.expand_wildcards = [...new Set(states)];
  }
  if (ignoreUnavailable !== undefined) options.ignore_unavailable = isTrue(ignoreUnavailable);
  return options;
}

function isTrue(value: Json): boolean {
  if (value === true || value === "true" || value === "") return true;
  return value === false || value === "false" ? false : malformed("ignore_unavailable must be true or false");
}
