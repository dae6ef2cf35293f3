import { describe, expect, test } from "vitest";
import { lines, NORTH } from "../support.js";
import { guardOf } from "./support.js";

const send = guardOf("elasticsearch");
const FILTER = { bool: { must: [{ match_all: {} }], filter: [NORTH] } };
const filtered = (query) => ({ bool: { must: [query], filter: [FILTER] } });

describe("min_doc_count", () => {
  const search = (type, minimum) => `{"aggs":{"a":{"${type}":{"field":"f","min_doc_count":${minimum}}}}}`;
  const UNSAFE = ['"0.99999999999999999999"', "0.99999999999999999999", "0", '"1e0"', '"0x1"', '" 1"', "true", "[1]"];

  test.each(UNSAFE)("%s is refused, since a server may read it as 0", async (minimum) => {
    for (const type of ["terms", "multi_terms"]) {
      const { reason } = await send("documents", "POST /people/_search", search(type, minimum));
      expect(reason).toContain("[min_doc_count]");
    }
    const batch = await send("documents", "POST /_msearch", `{"index":"people"}\n${search("terms", minimum)}\n`);
    expect([batch.sent, batch.json.responses[0].status]).toEqual([[], 403]);
  });

  test.each(["1", '"25"'])("%s is forwarded", async (minimum) => {
    const { sent } = await send("documents", "POST /people/_search", search("terms", minimum));
    expect(sent[0].body).toContain(`"min_doc_count":${minimum}}`);
  });
});

describe("function_score, whose errors quote a document's values,", () => {
  const scored = (query) => ({ function_score: { query, min_score: 0, field_value_factor: { field: "a" } } });
  const term = { term: { a: 1 } };
  const searchWith = (inner) => ({
    query: { bool: { should: [inner, { dis_max: { queries: [inner] } }] } },
    rescore: [{ query: { rescore_query: inner } }],
  });

  test("runs on the visible documents alone", async () => {
    const { body } = await send("documents", "POST /people/_search", searchWith(scored(scored(undefined))));
    const expected = searchWith(scored(filtered(scored(filtered({ match_all: {} })))));
    expect(body).toEqual({ ...expected, query: filtered(expected.query) });
  });

  test.each([
    { query: { nested: { path: "a", query: scored(term) } } },
    { query: scored(term), aggs: { a: { filter: scored(term) } } },
    { sort: { "a.b": { nested: { path: "a", filter: scored(term) } } } },
    // A key that only looks like the query must not make up for one that gets no filter.
    { query: { nested: { path: "a", query: scored(term) } }, rescore: { function_score: {} } },
  ])("is refused where the filter cannot go: %j", async (body) => {
    expect((await send("documents", "POST /people/_search", body)).reason).toContain("[function_score]");
  });
});

describe("a search", () => {
  test("has its [q] moved into the filtered query", async () => {
    const { lines, body } = await send("documents", "GET /people/_search?q=a:b&df=c&lenient&sort=d:desc&size=1");
    expect(lines).toEqual(["POST /people/_search?size=1"]);
    const query = filtered({ query_string: { query: "a:b", default_field: "c", lenient: true } });
    expect(body).toEqual({ query, sort: [{ d: "desc" }] });
  });

  test.each([
    { script_fields: {}, runtime_mappings: {}, explain: false },
    { sort: [{ parent: "asc" }, { query: { order: "asc" } }] },
    { aggs: { a: { bucket_script: { buckets_path: { script: "b" }, script: "params.script" } } } },
    { aggs: { a: { composite: { sources: [{ global: { terms: { field: "a" } } }], after: { global: 1 } } } } },
    { aggs: { a: { random_sampler: { probability: 0.1 } }, b: { categorize_text: { field: "a" } } } },
    { post_filter: { pinned: { ids: ["1"], organic: { semantic: { field: "a", query: "b" } } } } },
    { post_filter: { intervals: { a: { match: { query: "b" } } } }, indices_boost: [{ people: 2 }] },
  ])("may have %j", async (body) => {
    expect((await send("documents", "POST /people/_search", body)).body).toEqual({
      ...body,
      query: filtered({ match_all: {} }),
    });
  });

  test.each([
    [{ script_fields: { a: { script: "b" } } }, "[script_fields]"],
    [{ query: { span_or: { clauses: [{ span_multi: { match: { wildcard: { a: "*" } } } }] } } }, "[span_multi]"],
    [{ sort: { _script: { script: "b" } } }, "[script]"],
    [{ query: { intervals: { a: { match: { filter: { script: {} } } } } } }, "[script]"],
    [{ query: { terms_set: { a: { minimum_should_match_script: {} } } } }, "[script]"],
    [{ query: { pinned: { organic: { terms: { a: { index: "payroll" } } } } } }, "terms lookup"],
    [{ query: { knn: { sort: { filter: { terms: { a: { index: "payroll" } } } } } } }, "terms lookup"],
  ])("may not have %j", async (body, reason) => {
    expect((await send("documents", "POST /people/_search", body)).reason).toContain(reason);
  });

  test("does not highlight the role's query", async () => {
    const { body } = await send("documents", "POST /people/_search", { query: { term: { a: 1 } }, highlight: {} });
    expect(body.highlight).toEqual({ highlight_query: { term: { a: 1 } } });
  });
});

test("a request by query runs on the visible documents", async () => {
  const query = { term: { a: 1 } };
  const removal = await send("documents", "POST /people/_delete_by_query", { query, max_docs: 5 });
  expect(removal.body).toEqual({ query: filtered(query), max_docs: 5 });
  const copy = await send("documents", "POST /_reindex", {
    source: { index: "people", query },
    dest: { index: "open" },
  });
  expect(copy.body.source).toEqual({ index: ["people"], query: filtered(query) });
  expect(await send("documents", "POST /people/_delete_by_query", {})).toMatchObject({ status: 400, sent: [] });
});

test("fields are listed, without the options that test hidden documents", async () => {
  expect((await send("documents", "GET /people/_mapping")).lines).toEqual(["GET /people/_mapping"]);
  const body = { fields: ["*"], index_filter: { range: { a: { gte: 1 } } } };
  const { sent } = await send("documents", "POST /people/_field_caps?include_empty_fields=false", body);
  expect(sent).toMatchObject([{ line: "POST /people/_field_caps", body: '{"fields":["*"]}' }]);
});

describe("a get", () => {
  const stored = (_id, _seq_no = 1) => ({ _index: "people", _id, _version: 1, _seq_no, _primary_term: 1 });
  const found = (_id, _seq_no) => ({ ...stored(_id, _seq_no), found: true, _source: { text: _id } });
  const missing = (_id) => ({ _index: "people", _id, found: false });

  /** The document `seen` matches the filter, and `hidden` does not. */
  function cluster({ line, body }) {
    if (line.includes("/_search")) {
      const { filter, should } = JSON.parse(body).query.bool;
      expect(should).toEqual({ constant_score: { filter: FILTER } });
      return { hits: { hits: filter.ids.values.map((id) => ({ ...stored(id), _score: Number(id === "seen") })) } };
    }
    const conflict = { error: { type: "version_conflict_engine_exception" } };
    if (body) return { docs: JSON.parse(body).docs.map(({ _id, version }) => (version ? conflict : found(_id))) };
    if (line.includes("version=")) return Response.json(conflict, { status: 409 });
    return found(/_doc\/(\w+)/.exec(line)[1]);
  }
  const get = guardOf("elasticsearch", { answer: cluster });

  test.each([
    ["GET /people/_doc/seen", 200, found("seen")],
    ["GET /people/_doc/hidden?filter_path=_source&format=yaml", 404, missing("hidden")],
    ["GET /people/_source/seen", 200, { text: "seen" }],
    ["GET /people/_source/hidden", 404, expect.objectContaining({ status: 404 })],
    ["HEAD /people/_doc/seen", 200, undefined],
    ["HEAD /people/_doc/hidden", 404, undefined],
    ["GET /people/_doc/seen?version=9", 409, { error: expect.anything() }],
    ["GET /people/_doc/hidden?version=9", 404, missing("hidden")],
  ])("%s", async (line, status, json) => {
    const answer = await get("documents", line);
    expect([answer.status, answer.json]).toEqual([status, json]);
  });

  test("in a multi-get, each document is checked", async () => {
    const docs = [{ _id: "seen" }, { _index: "payroll", _id: "a" }, { _id: "hidden" }, { _id: "hidden", version: 9 }];
    const { json } = await get("documents", "POST /people/_mget", { docs });
    const refused = expect.objectContaining({ error: expect.anything() });
    expect(json.docs).toEqual([found("seen"), refused, missing("hidden"), missing("hidden")]);
  });

  test("a version that the search has not seen is never returned", async () => {
    const answer = (sent) => (sent.line.startsWith("GET") ? found("seen", 2) : sent.body ? cluster(sent) : {});
    const { status, lines } = await guardOf("elasticsearch", { answer })("documents", "GET /people/_doc/seen");
    expect([status, lines[2]]).toEqual([503, "POST /people/_refresh"]);
  });

  test("fails if the check does", async () => {
    const answer = ({ body }) => (body ? new Response("{}", { status: 429 }) : found("seen"));
    expect((await guardOf("elasticsearch", { answer })("documents", "GET /people/_doc/seen")).status).toBe(502);
  });
});

describe("OpenSearch's security index shows no documents, even to an administrator", () => {
  const INDEX = ".opendistro_security";
  const document = { _index: INDEX, _id: "roles", found: true, _source: { hash: "secret" } };
  const answer = ({ line }) => (line.includes("_mget") ? { docs: [document] } : line.includes("_doc") ? document : {});
  const ask = guardOf("opensearch", { answer });

  test.each([`GET /${INDEX}/_search`, `GET /${INDEX}/_search?scroll=1m`, "GET /.open*,open/_count"])(
    "%s",
    async (line) => {
      expect((await ask("everything", line)).sent[0].body).toContain("match_none");
    },
  );

  test("other reads", async () => {
    expect((await ask("everything", `GET /${INDEX}/_doc/roles`)).status).toBe(404);
    expect((await ask("everything", `POST /${INDEX}/_mget`, { ids: ["roles"] })).text).not.toContain("secret");
    expect((await ask("everything", "POST /_msearch", lines({ index: INDEX }, {}))).sent[0].body).toContain(
      "match_none",
    );
    expect(await ask("everything", `GET /${INDEX}/_termvectors/roles`)).toMatchObject({ status: 403, sent: [] });
  });

  test("a search that no filter can restrict leaves it out", async () => {
    const { lines } = await ask("everything", `POST /${INDEX},open/_search`, { aggs: { a: { global: {} } } });
    expect(lines).toEqual(["POST /open/_search"]);
  });
});
