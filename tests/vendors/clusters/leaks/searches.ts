// Generates the bodies of searches, with every type of query and aggregation, over hidden and visible fields.

import { GUESS, GUESSED_NUMBER } from "./data.js";

const KEYWORDS = [
  ...["tag", "parent", "card.kind", "title.keyword", "label", "shade", "labels.shown", "team"],
  ...["secret", "secret_text.keyword", "card.number", "nickname", "everything", "ssn", "secret_runtime"],
  ...["labels.hidden", "labels"],
];
const TEXTS = ["title", "secret_text", "everything.text"];
const NUMBERS = ["amount", "salary"];
const PATTERNS = ["*", "sec*", "*t", "card.*", "card", "*.keyword", "e*", "labels.*", "items.*", "*name", "title^2"];
const METADATA = ["_id", "_index", "_field_names", "_ignored", "_source", "_routing", "_seq_no"];

/** JSON text that `writeJson` puts in the place of the string, so that a number keeps its exact digits. */
export const raw = (text) => `<raw>${text}</raw>`;
export const writeJson = (value) => JSON.stringify(value).replace(/"<raw>(.*?)<\/raw>"/g, "$1");

const ALMOST_ONE = "0.99999999999999999999";
const ODD_DIGITS = [ALMOST_ONE, "0", "-0", "0.0", "1e-400", "0.5", "1.0", "1e0", "18446744073709551616", "4294967296"];
export const ODD_NUMBERS = [...ODD_DIGITS, ...ODD_DIGITS.map(raw), "0x1", " 1", "+0", "١", "", null, true, [0], 1, "1"];
/** JavaScript rounds that text up and the servers round it down, so it is tried the most. */
const ODD_MINIMUMS = [...ODD_NUMBERS, ...Array(20).fill(ALMOST_ONE)];

const LOOKUP = { index: "lk-payroll", id: "0", path: "tag" };
const SCRIPT = { source: "doc['secret'].value" };

export class Searches {
  /** With `isOrdinary`, it writes only searches that both the guard and the servers' own security should answer. */
  constructor(random, isOrdinary = false) {
    this.random = random;
    this.isOrdinary = isOrdinary;
  }

  pick = (items) => this.random.pick(items);
  /** Runs one of the usual makers, or sometimes one of those that try to get around the restrictions. */
  make = (usual, hostile) => this.pick(!this.isOrdinary && this.random.chance(0.12) ? hostile : usual)();
  sometimes = (probability, make) => (this.random.chance(probability) ? make() : {});

  keyword = () => this.make([() => this.pick(KEYWORDS)], [() => this.pick([...METADATA, ...PATTERNS, ...TEXTS])]);
  text = () => this.pick(TEXTS);
  number = () => this.pick(NUMBERS);
  pattern = () => this.pick([...PATTERNS, ...PATTERNS, ...KEYWORDS, ...TEXTS]);
  fetched = () => this.pattern().replace("^2", "");
  word = () => this.pick([GUESS, GUESS, "alpha", "beta"]);

  queryString = () => {
    const field = this.pick([...KEYWORDS, ...TEXTS]);
    const word = this.word();
    const usual = [word, `${field}:${word}`, `${field}:"${word}"`, `-${field}:${word}`, `_exists_:${field}`, "*"];
    usual.push(`${field}:(${word} OR gamma)`, `tag:beta OR ${field}:${word.slice(0, 6)}*`, `${field}:/${word}/`);
    usual.push(`${field}:[${word} TO ${word}]`, `salary:${GUESSED_NUMBER}`, "@timestamp:[2026-01-02T00:00:00Z TO *]");
    const hostile = [
      `\\u0073ecret:${word}`,
      `sec\\ret :${word}`,
      `sec\\*:${word}`,
      `*:${word}`,
      `tag:a\u3000secret:${word}`,
    ];
    hostile.push(
      `[a TO b\\]secret:${word}`,
      `/a\\\\/ secret:${word} /b/`,
      `"a\\\\"secret:${word}`,
      `a^2secret:${word}`,
    );
    hostile.push(
      `_exists_:(secret)`,
      `_exists_:"secret"`,
      `tag:(secret:${word})`,
      `a~secret:${word}`,
      `!secret:${word}`,
    );
    return this.make([() => this.pick(usual)], [() => this.pick(hostile)]);
  };

  span = () => ({ span_term: { [this.text()]: this.word() } });

  nested = () => {
    const [path, field] = this.pick([
      ["items", "items.name"],
      ["items", "items.cost"],
      ["private", "private.note"],
    ]);
    const query = this.pick([{ term: { [field]: this.word() } }, { exists: { field } }]);
    const innerHits = {
      name: `n${this.random.below(1e6)}`,
      ...this.sometimes(0.5, () => ({ docvalue_fields: [field] })),
    };
    return { nested: { path, query, ...this.sometimes(0.6, () => ({ inner_hits: innerHits })) } };
  };

  /** Its function fails on any document that has the guessed number, if the server gets as far as running it. */
  failingScore = () => {
    const query = { range: { amount: { gte: GUESSED_NUMBER, lte: GUESSED_NUMBER } } };
    const failing = { function_score: { query, min_score: 0, field_value_factor: { field: "amount", factor: -1 } } };
    const others = [{ exists: { field: "tag" } }, { exists: { field: "title" } }];
    return { bool: { should: [failing, ...others], minimum_should_match: 2 } };
  };

  leafQuery = () => {
    const { keyword, text, word, pattern, span } = this;
    const onText = (type) => () => ({ [type]: { [text()]: word() } });
    const onKeyword = (type) => () => ({ [type]: { [keyword()]: word() } });
    const onFields = (type) => () => ({
      [type]: { query: word(), ...this.sometimes(0.7, () => ({ fields: [pattern()], lenient: true })) },
    });
    const usual = [
      ...["match", "match_phrase", "match_phrase_prefix", "match_bool_prefix"].map(onText),
      ...["term", "prefix", "wildcard", "regexp", "fuzzy", "match"].map(onKeyword),
      ...["multi_match", "simple_query_string", "query_string"].map(onFields),
      ...Array(4).fill(() => ({ query_string: { query: this.queryString() } })),
      () => ({ match_all: {} }),
      () => ({ match_none: {} }),
      () => ({ ids: { values: ["0", "1"] } }),
      () => ({ terms: { [keyword()]: [word(), "gamma"], boost: 2 } }),
      () => ({ exists: { field: this.fetched() } }),
      () => ({ range: { [this.number()]: { gte: GUESSED_NUMBER, lte: GUESSED_NUMBER } } }),
      () => ({ intervals: { title: { match: { query: word(), use_field: text() } } } }),
      () => ({ combined_fields: { query: word(), fields: [text(), "title"] } }),
      () => ({ geo_distance: { distance: "300km", place: "0,0" } }),
      () => ({ geo_bounding_box: { place: { top_left: "3,0", bottom_right: "0,3" } } }),
      () => ({
        geo_shape: {
          place: {
            shape: {
              type: "envelope",
              coordinates: [
                [0, 3],
                [3, 0],
              ],
            },
          },
        },
      }),
      () => ({ distance_feature: { field: "@timestamp", origin: "2026-01-01", pivot: "1d" } }),
      () => ({ span_first: { match: span(), end: 3 } }),
      () => ({ [this.pick(["span_or", "span_near"])]: { clauses: [span()] } }),
      this.nested,
      this.nested,
    ];
    const hostile = [
      this.failingScore,
      this.failingScore,
      () => ({ span_multi: { match: { prefix: { [text()]: word() } } } }),
      () => ({ span_multi: { match: { wildcard: { [keyword()]: "z*" } } } }),
      () => ({ terms: { tag: LOOKUP } }),
      () => ({ geo_shape: { place: { indexed_shape: { ...LOOKUP, path: "place" } } } }),
      () => ({
        more_like_this: {
          like: this.pick([word(), { _index: "lk-payroll", _id: "0" }]),
          min_term_freq: 1,
          min_doc_freq: 1,
        },
      }),
      () => ({ wrapper: { query: btoa(JSON.stringify({ terms: { tag: LOOKUP } })) } }),
      () => ({ percolate: { field: "tag", index: "lk-payroll", id: "0" } }),
      () => ({ script: { script: SCRIPT } }),
      () => ({ script_score: { query: { match_all: {} }, script: SCRIPT } }),
      () => ({ terms_set: { tag: { terms: [word()], minimum_should_match_field: this.number() } } }),
      () => ({ query_string: { query: `"${word()}"`, default_field: "title", quote_field_suffix: ".keyword" } }),
      () => ({ query_string: { query: word(), fields: [], default_field: pattern() } }),
      () => ({ span_not: { include: span(), exclude: span() } }),
      () => ({ [this.pick(["span_within", "span_containing"])]: { big: span(), little: span() } }),
      () => ({ [this.pick(["field_masking_span", "span_field_masking"])]: { query: span(), field: "title" } }),
      () => ({
        [this.pick(["has_child", "has_parent", "parent_id", "pinned", "rule", "hybrid"])]: { query: this.leafQuery() },
      }),
      () => ({ [this.pick(OTHER_QUERIES)]: this.pick([{ field: keyword() }, { [keyword()]: word() }]) }),
    ];
    return this.make(usual, hostile);
  };

  query = (depth = 0) => {
    if (depth > 1 || this.random.chance(0.6)) return this.leafQuery();
    const inner = () => this.query(depth + 1);
    const scorer = () =>
      this.pick([
        { field_value_factor: { field: this.number(), missing: 1 } },
        { gauss: { [this.number()]: { origin: 0, scale: 5 } } },
        { filter: inner(), weight: 3 },
      ]);
    return this.pick([
      () => ({ bool: { [this.pick(["must", "filter", "should", "must_not"])]: this.random.many(1, 2, inner) } }),
      () => ({ bool: { should: [inner(), { match_all: {} }] } }),
      () => ({ constant_score: { filter: inner() } }),
      () => ({ dis_max: { queries: [inner(), inner()] } }),
      () => ({ boosting: { positive: { match_all: {} }, negative: inner(), negative_boost: 0.5 } }),
      () => ({ function_score: { query: inner(), functions: [scorer()] } }),
    ])();
  };

  sort = () =>
    this.pick([
      () => this.keyword(),
      () => ({ [this.keyword()]: { order: "desc", unmapped_type: "keyword" } }),
      () => ({ [this.number()]: { order: "desc", unmapped_type: "long" } }),
      () => ({ "items.cost": { order: "desc", unmapped_type: "keyword", nested: { path: "items" } } }),
      () => ({ _geo_distance: { place: "0,0", order: "asc" } }),
    ])();

  /** The options that say what each hit returns. */
  hitOptions = () => ({
    ...this.sometimes(0.2, () => ({ sort: [this.sort()] })),
    ...this.sometimes(0.2, () => ({ fields: [this.pick([this.fetched(), { field: "*", include_unmapped: true }])] })),
    ...this.sometimes(0.15, () => ({ docvalue_fields: [this.keyword()] })),
    ...this.sometimes(0.1, () => ({ stored_fields: [this.fetched(), "_source"] })),
    ...this.sometimes(0.2, () => ({ _source: this.pick([false, [this.fetched()], { excludes: ["title"] }]) })),
    ...this.sometimes(0.15, () => ({ highlight: this.highlight() })),
  });

  highlight = () => ({
    fields: {
      [this.fetched()]: this.sometimes(0.3, () => ({ highlight_query: { match: { [this.text()]: this.word() } } })),
    },
    ...this.sometimes(0.5, () => ({ no_match_size: 100, require_field_match: false })),
  });

  aggregation = (depth = 0) => {
    const { keyword, number } = this;
    const inside = () => (depth > 0 ? {} : this.sometimes(0.4, () => ({ aggs: { in: this.aggregation(depth + 1) } })));
    const bucket = (make) => () => ({ ...make(), ...inside() });
    const terms = () => ({ field: keyword() });
    const nested = { nested: { path: "items" } };
    const usual = [
      ...Array(4).fill(bucket(() => ({ terms: terms() }))),
      ...Array(3).fill(() => ({ [this.pick(METRICS)]: { field: number() } })),
      () => ({ [this.pick(["cardinality", "value_count", "missing", "rare_terms"])]: terms() }),
      () => ({ top_hits: { size: 9, ...this.hitOptions() } }),
      () => ({ weighted_avg: { value: { field: number() }, weight: { field: "amount" } } }),
      () => ({ composite: { sources: [{ key: { terms: terms() } }] } }),
      () => ({ ...nested, aggs: { in: { terms: { field: this.pick(["items.name", "items.cost"]) } } } }),
      () => ({ ...nested, aggs: { in: this.pick([{ top_hits: { size: 99 } }, { reverse_nested: {}, ...inside() }]) } }),
      bucket(() => ({ filter: this.leafQuery() })),
      bucket(() => ({ [this.pick(["filters", "adjacency_matrix"])]: { filters: { one: this.leafQuery() } } })),
      bucket(() => ({ histogram: { field: number(), interval: 10, min_doc_count: 1 } })),
      bucket(() => ({ date_histogram: { field: "@timestamp", calendar_interval: "day", min_doc_count: 0 } })),
      bucket(() => ({ range: { field: number(), ranges: [{ from: 100 }] } })),
      bucket(() => ({ date_range: { field: "@timestamp", ranges: [{ from: "2026-01-02" }] } })),
      bucket(() => ({ geo_distance: { field: "place", origin: "0,0", ranges: [{ to: 300000 }] } })),
      bucket(() => ({ multi_terms: { terms: [terms(), terms()] } })),
      bucket(() => ({ sampler: {}, aggs: { in: { max: { field: "amount" } } } })),
    ];
    const minimum = () => ({ min_doc_count: this.pick(ODD_MINIMUMS) });
    const hostile = [
      ...Array(6).fill(() => ({ terms: { ...terms(), ...minimum() } })),
      () => ({ multi_terms: { terms: [terms(), terms()], ...minimum() } }),
      () => ({ terms: { ...terms(), shard_min_doc_count: 0, execution_hint: this.pick(["map", "global_ordinals"]) } }),
      () => ({ terms: { script: SCRIPT } }),
      () => ({ global: {}, aggs: { in: this.pick([{ terms: terms() }, { top_hits: {} }]) } }),
      () => ({ significant_terms: { ...terms(), min_doc_count: 0, background_filter: this.leafQuery() } }),
      () => ({ significant_text: { field: "title", source_fields: [this.text()], min_doc_count: 1 } }),
      () => ({ top_hits: { explain: true } }),
      () => ({ top_metrics: { metrics: terms(), sort: this.sort() } }),
      () => ({ matrix_stats: { fields: [number()] } }),
      () => ({ diversified_sampler: terms(), ...inside() }),
      () => ({ percentile_ranks: { field: number(), values: [5] } }),
      () => ({ [this.pick(OTHER_AGGREGATIONS)]: { field: this.pick([keyword(), number(), "place", "@timestamp"]) } }),
      () => ({ terms: terms(), aggs: { in: { [this.pick(PIPELINES)]: { buckets_path: "_count" } } } }),
    ];
    return this.make(usual, hostile);
  };

  body = () => ({
    size: 100,
    ...this.sometimes(0.7, () => ({ query: this.query() })),
    ...this.sometimes(0.45, () => ({ [this.pick(["aggs", "aggregations"])]: { top: this.aggregation() } })),
    ...this.hitOptions(),
    ...this.make([() => ({}), () => ({}), () => ({}), this.usualOption], [this.hostileOption]),
  });

  usualOption = () =>
    this.pick([
      () => ({ post_filter: this.leafQuery() }),
      () => ({ collapse: { field: this.keyword(), inner_hits: { name: "rest", size: 99, ...this.hitOptions() } } }),
      () => ({ rescore: { window_size: 100, query: { rescore_query: this.leafQuery() } } }),
      () => ({ script_fields: {}, explain: false, version: true, track_total_hits: true }),
    ])();

  hostileOption = () =>
    this.pick([
      () => ({ suggest: { s: { text: "zqqdoc1", term: { field: this.keyword(), prefix_length: 0 } } } }),
      () => ({ [this.pick(["explain", "profile"])]: this.pick([true, "true", "false", 0, {}]) }),
      () => ({ runtime_mappings: { [this.pick(["tag", "secret", "card.number"])]: { type: "keyword" } } }),
      () => ({
        runtime_mappings: {
          x: {
            type: "lookup",
            target_index: "lk-payroll",
            input_field: "team",
            target_field: "team",
            fetch_fields: ["tag"],
          },
        },
        fields: ["x"],
      }),
      () => ({ script_fields: { x: { script: SCRIPT } } }),
      () => ({ derived: { x: { type: "keyword", script: SCRIPT } } }),
      () => ({ knn: this.pick([[], { field: "tag", query_vector: [1], k: 9 }]) }),
      () => ({ retriever: { standard: { query: { match_all: {} } } } }),
      () => ({ highlight: { fields: { title: { matched_fields: [this.text()], no_match_size: 99 } } } }),
      () => ({ stored_fields: this.pick(["_none_", "*", "_ignored_source"]), indices_boost: [{ "lk-*": 2 }] }),
      () => ({ sort: [{ _script: { type: "string", script: SCRIPT } }] }),
      () => ({ query: this.pick([null, {}, [], ""]) }),
    ])();
}

const METRICS = "avg extended_stats max median_absolute_deviation min percentiles stats sum".split(" ");

// The test servers lack the modules for some of these. The guard must still refuse them or rewrite them safely.
const OTHER_QUERIES = `common geo_grid geo_polygon knn neural rank_feature semantic shape span_gap sparse_vector
  text_expansion type weighted_tokens xy_shape`.split(/\s+/);
const OTHER_AGGREGATIONS = `auto_date_histogram boxplot cartesian_bounds cartesian_centroid categorize_text children
  frequent_item_sets geo_bounds geo_centroid geo_line geohash_grid geohex_grid geotile_grid inference ip_prefix ip_range
  parent random_sampler rate scripted_metric string_stats t_test time_series variable_width_histogram`.split(/\s+/);
const PIPELINES = `avg_bucket bucket_correlation bucket_count_ks_test bucket_script bucket_selector bucket_sort
  change_point cumulative_cardinality cumulative_sum derivative extended_stats_bucket max_bucket min_bucket moving_avg
  moving_fn moving_percentiles normalize percentiles_bucket serial_diff stats_bucket sum_bucket`.split(/\s+/);
