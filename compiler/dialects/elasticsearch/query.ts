// Reads a document-level query. It checks the tree of clauses and the keys of common ones, but not every option.

import type { Query } from "../../model.js";
import type { MapEntry, MapNode, Node } from "../../sources/document.js";
import { entriesOf, entryOf, expectKeys, expectMap, get, isAbsent, stringOf, toJsonText } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { didYouMean } from "../../sources/suggest.js";
import { constantTemplate } from "../../templates/constant.js";
import { readScript, sourceOf } from "./script.js";
import queryTypes from "./tables/query-types.json" with { type: "json" };
import { heldJson } from "./values.js";

const BOOL_CLAUSES = ["must", "filter", "should", "must_not", "mustNot"];

/** For each kind of clause, the keys that hold a further clause or a list of them. */
const INNER_CLAUSES = new Map([
  ["bool", BOOL_CLAUSES],
  ["boosting", ["positive", "negative"]],
  ["constant_score", ["filter"]],
  ["dis_max", ["queries"]],
  ["function_score", ["query"]],
  ["knn", ["filter"]],
  ["nested", ["query"]],
  ["pinned", ["organic"]],
  ["script_score", ["query"]],
]);

const COMMON_KEYS = ["boost", "_name"];
const KEYS_OF_CLAUSES = new Map([
  ["bool", [...BOOL_CLAUSES, "minimum_should_match", "adjust_pure_negative", ...COMMON_KEYS]],
  ["constant_score", ["filter", ...COMMON_KEYS]],
  ["exists", ["field", ...COMMON_KEYS]],
  ["match_all", COMMON_KEYS],
  ["match_none", COMMON_KEYS],
]);

/** Clauses whose one key is the name of a field. */
const ONE_FIELD_CLAUSES = ["term", "match", "match_phrase", "prefix", "wildcard", "regexp", "fuzzy", "range"];

export function readQuery(node: Node | undefined, report: Report): Query | undefined {
  if (isAbsent(node) || stringOf(node) === "") return undefined;
  const query = expectMap(heldJson(node, report), "`query`", report);
  if (query === undefined) return undefined;

  const first: MapEntry | undefined = query.entries[0];
  if (first?.key !== "template") {
    checkClause(query, report);
    return { template: constantTemplate(toJsonText(query)), place: node.place };
  }
  const source = sourceOf(first.value);
  if (source?.kind === "map") checkClause(source, report);
  const template = readScript(first.value, "query", report);
  return template && { template, place: node.place };
}

function checkClause(node: Node, report: Report): void {
  const clause = expectMap(node, "a query clause", report);
  if (clause === undefined) return;
  if (clause.entries.length !== 1) {
    const message = `a query clause must have exactly one key, its type, but this one has ${clause.entries.length}`;
    const help =
      clause.entries.length === 0 ? 'for all documents, write `{"match_all": {}}`' : "combine clauses with `bool`";
    report.error(clause.place, "bad-query", message, help);
    return;
  }
  const { key: type, place, value: body } = clause.entries[0];
  const forbidden = forbiddenFeature(type, body);
  if (forbidden !== undefined) {
    report.error(place, "forbidden-query", `${forbidden} is not allowed in a role's query`);
  } else if (!queryTypes.types.includes(type) && !type.includes("{{")) {
    const help = didYouMean(type, queryTypes.types) ?? "the server refuses it unless a module or plugin adds it";
    report.warn(place, "unknown-query", `unknown query type \`${type}\``, help);
  }
  const parameters = expectMap(body, `\`${type}\``, report);
  if (parameters !== undefined) checkKeys(type, parameters, report);
  for (const inner of innerClauses(type, body)) checkClause(inner, report);
}

function checkKeys(type: string, parameters: MapNode, report: Report): void {
  const { entries, place } = parameters;
  // In a template, a key is known only once it is filled in.
  if (entries.some(({ key }) => key.includes("{{"))) return;
  const known = KEYS_OF_CLAUSES.get(type);
  if (known !== undefined) expectKeys(parameters, known, `\`${type}\``, report);
  if (ONE_FIELD_CLAUSES.includes(type) && entries.length !== 1) {
    const message = `\`${type}\` takes exactly one field, but this one has ${entries.length}`;
    report.error(place, "bad-query", message, "write a clause for each field, and combine them with `bool`");
  }
}

/** A role's query may not read other documents. */
function forbiddenFeature(type: string, body: Node): string | undefined {
  if (queryTypes.forbidden.includes(type)) return `\`${type}\``;
  const fields = entriesOf(body).map(({ value }) => value);
  if (type === "terms" && fields.some((field) => field.kind === "map")) return "`terms` with a lookup";
  if (type === "geo_shape" && fields.some((field) => entryOf(field, "indexed_shape"))) return "an `indexed_shape`";
  return undefined;
}

function innerClauses(type: string, body: Node): Node[] {
  const containers = (INNER_CLAUSES.get(type) ?? []).map((key) => get(body, key));
  const functions = type === "function_score" ? get(body, "functions") : undefined;
  const filters = functions?.kind === "list" ? functions.items.map((item) => get(item, "filter")) : [];
  return [...containers, ...filters].flatMap((held) => {
    if (isAbsent(held)) return [];
    return held.kind === "list" ? held.items : [held];
  });
}
