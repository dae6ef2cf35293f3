import { describe, expect, test } from "vitest";
import { lines } from "../support.js";
import { guardOf, MAPPING } from "./support.js";

const send = guardOf("elasticsearch");
const search = (body, index = "people") => send("fields", `POST /${index}/_search`, body);
const TEXT_FIELDS = ["region", "title", "title.raw", "name", "ssn", "card.kind", "items.name"];

describe("a query", () => {
  test.each(["region", "title.raw", "name", "card.kind", "labels.public", "_id"])("may use %s", async (field) => {
    expect((await search({ query: { term: { [field]: 1 } } })).body.query).toEqual({ term: { [field]: 1 } });
  });

  test.each([
    ["secret", "is hidden"],
    ["secret.raw", "is a multi-field of a hidden field"],
    ["nickname", "is an alias of one"],
    ["all", "has a copy of one"],
    ["copies", "may get a copy from a dynamic template"],
    ["computed", "has a script"],
    ["labels", "has a hidden key"],
    ["labels.private", "is that key"],
    ["card", "is an object"],
    ["_field_names", "lists hidden fields"],
    ["newer", "is not in the mappings yet"],
  ])("finds nothing in %s, which %s", async (field) => {
    const { body } = await search({ query: { term: { [field]: 1 } } });
    expect(body.query).toEqual({ term: { [`_hidden_.${field}`]: 1 } });
  });

  test.each([
    [{ multi_match: { query: "a" } }, { multi_match: { query: "a", fields: TEXT_FIELDS, lenient: true } }],
    [{ multi_match: { query: "a", fields: "*.raw^2" } }, { multi_match: { query: "a", fields: ["title.raw^2"] } }],
    [{ simple_query_string: { fields: ["sec*"] } }, { simple_query_string: { fields: ["_hidden_.none"] } }],
    [{ exists: { field: "card" } }, { exists: { field: "card.kind" } }],
    [
      { query_string: { query: "_exists_:card", fields: "name" } },
      { query_string: { query: "_exists_:card.kind", fields: ["name"] } },
    ],
    [{ terms: { boost: 2, secret: [1] } }, { terms: { boost: 2, "_hidden_.secret": [1] } }],
    [
      { intervals: { title: { match: { use_field: "all" } } } },
      { intervals: { title: { match: { use_field: "_hidden_.all" } } } },
    ],
  ])("%j lists its fields", async (query, expected) => {
    expect((await search({ query })).body.query).toEqual(expected);
  });

  test("is split where only some indices hide its field", async () => {
    const { body } = await search({ query: { term: { secret: 1 } } }, "open,people");
    expect(body.query.bool.should).toEqual([
      { bool: { must: { term: { secret: 1 } }, filter: { terms: { _index: ["open"] } } } },
      { bool: { must: { term: { "_hidden_.secret": 1 } }, filter: { terms: { _index: ["people"] } } } },
    ]);
  });
});

test("every other part of a search is rewritten", async () => {
  const body = {
    sort: ["secret", { region: "desc" }],
    aggs: { a: { composite: { sources: [{ b: { terms: { field: "nickname" } } }] } } },
    docvalue_fields: ["card.*"],
    fields: [{ field: "*.raw", include_unmapped: true }],
    highlight: { fields: { "*.raw": {}, secret: {} } },
  };
  const sent = await send("fields", "POST /people/_search?stored_fields=sec*,region&filter_path=hits", body);
  expect(sent.lines).toEqual(["POST /people/_search"]);
  expect(sent.body).toEqual({
    sort: [{ "_hidden_.secret": { unmapped_type: "keyword" } }, { region: { order: "desc" } }],
    aggs: { a: { composite: { sources: [{ b: { terms: { field: "_hidden_.nickname" } } }] } } },
    docvalue_fields: ["card.kind"],
    fields: [{ field: "title.raw" }],
    highlight: { fields: { "title.raw": {} } },
    stored_fields: ["region"],
  });
});

test.each([
  ["POST /people/_search", { query: { script: { script: "a" } } }, "[script] for a user with field restrictions"],
  ["POST /people/_search", { aggs: { a: { terms: { script: "a" } } } }, "[script]"],
  ["POST /people/_search", { runtime_mappings: { a: { type: "keyword" } } }, "[runtime_mappings]"],
  ["POST /people/_search", { query: { more_like_this: { like: "a" } } }, "[more_like_this]"],
  [
    "POST /people/_search",
    { query: { query_string: { query: "a", quote_field_suffix: "t" } } },
    "[quote_field_suffix]",
  ],
  ["POST /people/_search", { aggs: { a: { significant_text: { field: "title" } } } }, "[significant_text]"],
  ["POST /people/_search?suggest_field=secret", { aggs: { a: { global: {} } } }, "[suggest]"],
  ["POST /people/_search?explain", {}, "[explain]"],
  ["POST /open,people/_search", { sort: "secret" }, "only some of the indices hide"],
  ["POST /people/_update_by_query", {}, "rewriting documents"],
  ["POST /_reindex", { source: { index: "people" }, dest: { index: "open" } }, "copying"],
  ["PUT /people/_mapping", { properties: { a: { type: "alias", path: "secret" } } }, "a mapping with [alias]"],
  ["GET /people/_termvectors/1", undefined, "restrictions"],
])("%s %j is refused", async (line, body, reason) => {
  expect(await send("fields", line, body)).toMatchObject({
    status: 403,
    sent: [],
    reason: expect.stringContaining(reason),
  });
});

describe("a response", () => {
  const _source = { region: "a", secret: "b", "card.number": 1, card: { kind: [] }, items: [{ secret: 1 }], ssn: 123 };
  const shown = { region: "a", card: { kind: [] }, ssn: 123 };
  const nested = { _index: "people", _nested: { field: "items" }, _source: { name: 1, secret: 2 } };
  const hit = (_index = "people") => ({ _index, _source, _ignored: ["secret"], fields: { all: [1], ssn: [2] } });
  const hits = (...all) => ({ hits: { hits: all } });

  test("loses the hidden fields of every hit", async () => {
    const answer = () => ({
      ...hits({ ...hit(), inner_hits: { items: hits(nested) } }, hit("open")),
      aggregations: { a: { buckets: [{ top: hits(hit()) }] } },
    });
    const { json } = await guardOf("elasticsearch", { answer })("fields", "GET /open,people/_search");
    const filtered = { _index: "people", _source: shown, fields: { ssn: [2] } };
    expect(json).toEqual({
      ...hits({ ...filtered, inner_hits: { items: hits({ ...nested, _source: { name: 1 } }) } }, hit("open")),
      aggregations: { a: { buckets: [{ top: hits(filtered) }] } },
    });
  });

  test("is filtered in a get, a multi-search and each page of a scroll", async () => {
    const answer = ({ line }) => {
      if (line.includes("_doc")) return { ...hit(), found: true };
      return line.includes("_msearch") ? { responses: [hits(hit())] } : { _scroll_id: "S", ...hits(hit()) };
    };
    const ask = guardOf("elasticsearch", { answer });
    expect((await ask("fields", "GET /people/_source/1")).json).toEqual(shown);
    const { responses } = (
      await ask("fields", "POST /_msearch", lines({ index: "payroll" }, {}, { index: "people" }, {}))
    ).json;
    expect(responses[1].hits.hits[0]._source).toEqual(shown);
    let page = await ask("fields", "GET /people/_search?scroll=1m");
    for (let count = 0; count < 2; count++) {
      page = await ask("fields", "POST /_search/scroll", { scroll_id: page.json._scroll_id });
      expect(page.json.hits.hits[0]._source).toEqual(shown);
    }
  });

  test("keeps the digits of its numbers", async () => {
    const text = '{"hits":{"hits":[{"_index":"people","_source":{"region":[9007199254740993,1.10,-0]}}]}}';
    const ask = guardOf("elasticsearch", { answer: () => new Response(text) });
    expect((await ask("fields", "GET /people/_search")).text).toBe(text);
  });

  test("has masks in place of values, which cannot be searched or aggregated", async () => {
    const ask = guardOf("opensearch", { answer: () => hits(hit()) });
    const { json, body } = await ask("fields", "POST /people/_search", { query: { term: { ssn: 123 } } });
    expect(json.hits.hits).toEqual([{ _index: "people", _source: { ...shown, ssn: "***" }, fields: { ssn: ["***"] } }]);
    expect(body.query).toEqual({ term: { "_hidden_.ssn": 123 } });
    expect((await ask("fields", "POST /people/_search", { sort: "ssn" })).reason).toContain("masked");
  });

  test("has no `format` applied to a masked or hidden value, since its error could quote the value", async () => {
    const formatted = (field) => ({ field, format: "pyyyy" });
    const ask = guardOf("opensearch", { answer: () => hits(hit()) });
    const { body } = await ask("fields", "POST /people/_search", { fields: ["ssn", "region"].map(formatted) });
    expect(body.fields).toEqual([{ field: "ssn" }, formatted("region")]);
    const mixed = { docvalue_fields: [formatted("card.number")] };
    const { reason } = await guardOf("elasticsearch")("fields", "POST /people,open/_search", mixed);
    expect(reason).toContain("only some of the indices hide");
  });

  test("from a new backing index is filtered like the others, and from any other index is refused", async () => {
    const from = (index) =>
      guardOf("elasticsearch", { answer: () => hits(hit(index)) })("fields", "GET /events/_search");
    expect((await from(".ds-events-2026.01.02-000002")).json.hits.hits[0]._source).toEqual(shown);
    expect((await from("payroll")).status).toBe(503);
  });

  test("lists no hidden field", async () => {
    const types = {
      _id: "_id",
      all: "text",
      card: "object",
      "card.kind": "keyword",
      items: "nested",
      "items.secret": "keyword",
    };
    const capabilities = Object.fromEntries(Object.entries(types).map(([name, type]) => [name, { [type]: {} }]));
    const answer = ({ line }) =>
      line.includes("_field_caps") ? { indices: ["people"], fields: capabilities } : { people: { mappings: MAPPING } };
    const ask = guardOf("elasticsearch", { answer });
    expect(Object.keys((await ask("fields", "GET /people/_field_caps?fields=*")).json.fields)).toEqual([
      "_id",
      "card",
      "card.kind",
    ]);
    const { text, json } = await ask("fields", "GET /people/_mapping");
    expect(Object.keys(json.people.mappings.properties)).toEqual(["region", "title", "name", "ssn", "card", "items"]);
    expect(text).not.toMatch(/secret|number|copies/);
  });
});

test.each([
  [undefined, 403, "without [mappings]"],
  [() => undefined, 503, "it has none yet"],
  [() => ({ indices: { people: { mappings: MAPPING } }, expiresAt: Date.now() - 1 }), 503, "too old"],
  [() => ({ indices: { people: { mappings: MAPPING } } }), 503, "too old"],
  [() => ({ indices: {}, expiresAt: Date.now() + 60_000 }), 503, "none for [people]"],
])("without current mappings, only unrestricted indices can be read (%#)", async (mappings, status, reason) => {
  const ask = guardOf("elasticsearch", { mappings });
  expect(await ask("fields", "GET /people/_search")).toMatchObject({
    status,
    sent: [],
    reason: expect.stringContaining(reason),
  });
  expect((await ask("fields", "GET /open/_search")).status).toBe(200);
});
