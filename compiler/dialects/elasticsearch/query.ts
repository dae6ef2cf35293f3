// Reads a document-level query. It checks the tree of clauses, not the parameters of each kind of clause.

import type { Query } from "../../model.js";
import type { MapEntry, Node } from "../../sources/document.js";
import { entriesOf, entryOf, expectMap, get, isAbsent, stringOf, toJsonText } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { didYouMean } from "../../sources/suggest.js";
import { constantTemplate } from "../../templates/constant.js";
import { readScript, sourceOf } from "./script.js";
import queryTypes from "./tables/query-types.json" with { type: "json" };
import { heldJson } from "./values.js";

/** For each kind of clause, the keys that hold a further clause or a list of them. */
const INNER_CLAUSES = new Map([
  ["bool", ["must", "filter", "should", "must_not"]],
  ["boosting", ["positive", "negative"]],
  ["constant_score", ["filter"]],
  ["dis_max", ["queries"]],
  ["function_score", ["query"]],
  ["knn", ["filter"]],
  ["nested", ["query"]],
  ["pinned", ["organic"]],
  ["script_score", ["query"]],
]);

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
    const message = `a query clause has exactly one key, its type, but this one has ${clause.entries.length}`;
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
  expectMap(body, `\`${type}\``, report);
  for (const inner of innerClauses(type, body)) checkClause(inner, report);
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
  const holders = (INNER_CLAUSES.get(type) ?? []).map((key) => get(body, key));
  const functions = type === "function_score" ? get(body, "functions") : undefined;
  const filters = functions?.kind === "list" ? functions.items.map((item) => get(item, "filter")) : [];
  return [...holders, ...filters].flatMap((held) => {
    if (isAbsent(held)) return [];
    return held.kind === "list" ? held.items : [held];
  });
}
