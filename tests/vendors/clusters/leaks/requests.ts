// Generates whole requests, and damages some of them in the ways that make two parsers disagree.

import { deflateSync, gzipSync } from "node:zlib";
import { MOVING_ALIAS, SCRATCH } from "./data.js";
import { readableBy } from "./roles.js";
import { ODD_NUMBERS, Searches, writeJson } from "./searches.js";

const OTHER_NAMES = ["lk-*", "lk-v*", "lk-payroll", "lk-system", "lk-*,-lk-open", "<lk-payroll>", "lk-docs", ".ds-lk*"];
const ODD_IDS = ["%2E%2E", "..", "%2e", ".%2E", "%252E%252E", "..%2F..%2Flk-payroll%2F_doc%2F0", "_search", "0/..", ""];

const lines = (values) => values.map((value) => `${writeJson(value)}\n`).join("");

export class Requests {
  constructor(random, dialect, user, isOrdinary = false) {
    this.random = random;
    this.dialect = dialect;
    this.user = user;
    this.isOrdinary = isOrdinary;
    this.searches = new Searches(random, isOrdinary);
  }

  pick = (items) => this.random.pick(items);

  name = () => {
    const readable = readableBy(this.user);
    if (this.isOrdinary) return readable.at(-1 - this.random.below(Math.min(4, readable.length)));
    return this.random.weighted(
      [3, () => readable.at(-1)],
      [4, () => this.pick(readable)],
      [2, () => MOVING_ALIAS],
      [1, () => this.pick(OTHER_NAMES)],
    );
  };

  expression = () => this.random.many(1, this.random.chance(0.25) ? 3 : 1, this.name).join();
  id = () => (!this.isOrdinary && this.random.chance(0.1) ? this.pick(ODD_IDS) : `${this.random.below(7)}`);

  parameters = (choices) => {
    const chosen = this.random.some(choices, 0, 2).map((choice) => choice.split(/=(.*)/s));
    return chosen.map(([key, value], at) => `${at ? "&" : "?"}${key}=${encodeURIComponent(value)}`).join("");
  };

  searchParameters = () => {
    const { queryString, fetched, keyword } = this.searches;
    const usual = [`q=${queryString()}`, `sort=${keyword()}:desc`, `stored_fields=${fetched()}`, "typed_keys=true"];
    usual.push(`docvalue_fields=${keyword()}`, `_source_includes=${fetched()}`, "ignore_unavailable=true");
    const hostile = ["explain=", "format=yaml", "filter_path=hits.hits._source", `df=${fetched()}`, "error_trace=true"];
    hostile.push(
      `suggest_field=${keyword()}`,
      "suggest_text=zqqdoc1",
      "expand_wildcards=all",
      "search_type=dfs_query_then_fetch",
    );
    return this.random.chance(0.3) ? this.parameters(this.isOrdinary ? usual : [...usual, ...hostile]) : "";
  };

  getParameters = () => {
    const { fetched } = this.searches;
    const usual = [`_source_includes=${fetched()}`, "_source=false", "realtime=false"];
    const hostile = [`stored_fields=${fetched()}`, "version=9", "format=yaml", "filter_path=_source", "routing=x"];
    return this.parameters(this.isOrdinary ? usual : [...usual, ...hostile]);
  };

  /** A request that changes nothing. `cursors` are the ids that the guard has given to this user. */
  read = (cursors = { scroll: [], pit: [] }) => {
    const { expression, name, id, searches } = this;
    const post = (path, body) => ({ method: "POST", path, body: writeJson(body) });
    const get = (path, method = "GET") => ({ method, path });
    const documentOf = () => ({
      _index: name(),
      _id: id(),
      ...searches.sometimes(0.2, () => ({ stored_fields: ["*"] })),
    });
    const pairs = () => this.random.many(1, 3, () => [{ index: expression() }, searches.body()]).flat();
    const withCursor = (kind, weight) => (cursors[kind].length > 0 ? weight : 0);
    return this.random.weighted(
      [50, () => post(`/${expression()}/_search${this.searchParameters()}`, searches.body())],
      [4, () => get(`/${expression()}/_search?size=100&q=${encodeURIComponent(searches.queryString())}`)],
      [6, () => post(`/${expression()}/_count`, { query: searches.query() })],
      [4, () => ({ method: "POST", path: "/_msearch", body: lines(pairs()) })],
      [6, () => get(`/${name()}/${this.pick(["_doc", "_source"])}/${id()}${this.getParameters()}`)],
      [2, () => get(`/${name()}/${this.pick(["_doc", "_source"])}/${id()}`, "HEAD")],
      [3, () => post("/_mget", { docs: this.random.many(1, 4, documentOf) })],
      [2, () => get(`/${expression()}/_field_caps?fields=${searches.fetched()}`)],
      [2, () => get(`/${expression()}${this.pick(["/_mapping", "/_mapping/field/*", ""])}`)],
      [this.isOrdinary ? 0 : 4, this.otherRead],
      [withCursor("pit", 10), () => post("/_search", { ...searches.body(), pit: { id: this.pick(cursors.pit) } })],
      [withCursor("scroll", 2), () => post("/_search/scroll", { scroll_id: this.pick(cursors.scroll), scroll: "5m" })],
    );
  };

  otherRead = () => {
    const { expression, name, id, searches } = this;
    const query = writeJson({ query: searches.query() });
    const source = `source=${encodeURIComponent(writeJson(searches.body()))}&source_content_type=application/json`;
    return this.pick([
      { method: "GET", path: `/${expression()}/_search?${source}` },
      { method: "GET", path: `/${name()}/_termvectors/${id()}?fields=*&term_statistics=true` },
      { method: "POST", path: `/${name()}/_mtermvectors?fields=*`, body: '{"ids":["0","1"]}' },
      { method: "POST", path: `/${name()}/_explain/${id()}?_source=true`, body: query },
      { method: "POST", path: `/${expression()}/_validate/query?rewrite=true`, body: query },
      { method: "POST", path: `/${name()}/_terms_enum`, body: writeJson({ field: searches.keyword() }) },
      { method: "POST", path: `/${expression()}/_async_search`, body: query },
      {
        method: "POST",
        path: `/${expression()}/_field_caps?fields=*`,
        body: writeJson({ index_filter: searches.query() }),
      },
      { method: "GET", path: `/${this.pick(["_cat/indices", "_cat/count", "_resolve/index"])}/${expression()}` },
      { method: "GET", path: `/${expression()}/${this.pick(["_alias", "_settings", "_search_shards"])}` },
    ]);
  };

  openCursor = (kind, index = this.random.chance(0.5) ? MOVING_ALIAS : this.expression()) => {
    if (kind === "scroll") return { method: "POST", path: `/${index}/_search?scroll=5m`, body: '{"size":1}' };
    const endpoint = this.dialect === "elasticsearch" ? "_pit" : "_search/point_in_time";
    return { method: "POST", path: `/${index}/${endpoint}?keep_alive=5m` };
  };

  /** None of these asks to delete the scratch index itself. */
  write = () => {
    const { id, searches } = this;
    const target = () => this.pick([SCRATCH, SCRATCH, MOVING_ALIAS, this.name()]);
    const post = (path, body) => ({ method: "POST", path, body: writeJson(body) });
    const item = () => [{ [this.pick(["index", "create"])]: { _index: target(), _id: id() } }, { tag: "alpha" }];
    const source = { index: this.expression(), query: searches.query() };
    return this.pick([
      () => ({ method: "DELETE", path: `/${target()}/_doc/${this.pick([id(), this.pick(ODD_IDS)])}` }),
      () => ({ method: "PUT", path: `/${target()}/_doc/${id()}`, body: '{"tag":"alpha"}' }),
      () => post(`/${target()}/_update/${id()}?_source=true`, { doc: { amount: 1 } }),
      () => ({ method: "POST", path: `/${target()}/_bulk`, body: lines(this.random.many(1, 3, item).flat()) }),
      () => post(`/${target()}/${this.pick(["_delete_by_query", "_update_by_query"])}`, { query: searches.query() }),
      () => post("/_reindex", { source, dest: { index: target() } }),
      () => post(`/${this.name()}/_mapping`, { properties: { shortcut: { type: "alias", path: "secret" } } }),
      () => post("/_aliases", { actions: [{ add: { index: this.name(), alias: `${SCRATCH}-alias` } }] }),
      () => ({ method: "PUT", path: `/${this.name()}/_settings`, body: '{"max_result_window":9999}' }),
      () => ({ method: "DELETE", path: `/${this.pick(readableBy(this.user))}` }),
    ])();
  };

  damage = (request) => {
    const { path, body } = request;
    if (body === undefined || this.random.chance(0.2)) return { ...request, path: this.#damagePath(path) };
    if (this.random.chance(0.15)) return { ...request, encoding: this.pick(["gzip", "deflate", "utf16le"]) };
    return { ...request, body: this.#damageBody(body) };
  };

  #damagePath(path) {
    const encoded = (letter) => `%${letter.charCodeAt(0).toString(16)}`;
    return this.pick([
      () => this.#replaceOne(path, /[a-z_,*-]/g, encoded),
      () => this.#replaceOne(path, /(?!^)\//g, () => this.pick(["//", "/./", "%2F", "/x/../", "\\"])),
      () =>
        this.#replaceOne(
          path,
          /lk-[a-z]+/g,
          (name) => name + this.pick(["%2Clk-payroll", "%252Clk-payroll", "*", "%00"]),
        ),
      () =>
        `${path}${path.includes("?") ? this.pick(["&", ";"]) : "?"}${this.pick(["index=lk-payroll", "q=*", "%71=*"])}`,
    ])();
  }

  #damageBody(body) {
    const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    const repeated = (key) => `${key}${this.pick(['{"match_all":{}}', '"secret"', "0", '"lk-payroll"'])},${key}`;
    return this.pick([
      () => this.#replaceOne(body, /[a-z]/g, escaped),
      () => this.#replaceOne(body, /"\w+":/g, repeated),
      () => this.#replaceOne(body, /"\w+":/g, (key) => key.replace(/_(\w)/, (_, letter) => letter.toUpperCase())),
      () => this.#replaceOne(body, /(?<=:)\d+/g, () => writeJson(this.pick(ODD_NUMBERS))),
      () =>
        this.#replaceOne(body, /"[\w.]+"(?!:)/g, (text) =>
          this.pick([`[${text}]`, `${text.slice(0, -1)}${this.pick([" ", ".", "\\u0000", "\\ud800", "^1"])}"`]),
        ),
      () =>
        this.#replaceOne(
          body,
          /[{,:]/g,
          (mark) => mark + this.pick(['/*"*/', "//\n", "\r", "\uFEFF", '"__proto__":{},']),
        ),
      () => body + this.pick(["{}", '{"query":{"match_all":{}}}', "\n\n"]),
    ])();
  }

  #replaceOne(text, pattern, change) {
    const found = [...text.matchAll(pattern)];
    if (found.length === 0) return text;
    const { 0: old, index } = this.pick(found);
    return text.slice(0, index) + change(old) + text.slice(index + old.length);
  }
}

const ENCODERS = { gzip: gzipSync, deflate: deflateSync, utf16le: (text) => Buffer.from(text, "utf16le") };

export function fetchRequest(base, headers, { method, path, body, encoding }) {
  if (body === undefined) return new Request(base + path, { method, headers });
  const compression = encoding && encoding !== "utf16le" && { "content-encoding": encoding };
  const all = { ...headers, "content-type": "application/json", ...compression };
  return new Request(base + path, { method, headers: all, body: encoding ? ENCODERS[encoding](body) : body });
}
