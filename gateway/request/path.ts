// Finds the route of a path in a tree of segments, and writes a path from its route. As on the servers, a fixed word
// is tried before a `{part}`.

import type { Dialect } from "../../bindings/index.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import { pathsOf, type Route } from "../routes/route.js";
import { routesFor } from "../routes/routes.js";
import { words } from "./json.js";
import { percentDecoded } from "./parameters.js";

export type Parts = Readonly<Record<string, string | undefined>>;

export interface Match {
  readonly route: Route;
  /** The decoded values of the `{parts}`. */
  readonly parts: Parts;
}

/** Of a route's path: a fixed word, or the name of a part. */
interface Segment {
  readonly word: string | undefined;
  readonly part: string | undefined;
  readonly isOptional: boolean;
}

interface Node {
  readonly byWord: Map<string, Node>;
  /** Where any value leads. */
  part?: Node;
  /** The routes that end here, by method, each with the names of the parts on the way. */
  readonly ends: Map<string, { route: Route; names: readonly string[] }>;
}

/** A server may have a route for such a word that the table lacks, so it is not taken for a name. */
const ENDPOINT = /^_[a-z_]*$/;
const SPECIAL_NAMES = words("_all _cluster_manager _current _local _master");

/** Releases with document types read `/a/_doc/_bulk` as a bulk request for the type `_doc`. */
const TYPE_ENDPOINTS = words(`
  _bulk _count _create _delete_by_query _explain _graph _knn_search _mapping _mappings _mget _msearch _mtermvectors
  _rollup_search _search _source _termvector _termvectors _update _update_by_query _validate _xpack
`);

const NEEDS_NO_ENCODING = /^[\w.,*-]+$/;

const trees = new Map<Dialect, Node>();
const templates = new Map<string, readonly Segment[]>();

export function matchRoute(method: string, path: string, dialect: Dialect): Match | undefined {
  const tree = trees.get(dialect) ?? treeOf(dialect);
  return find(tree, method, segmentsOf(path), 0, []);
}

/** Has each optional segment for which there is a value. */
export function writePath(route: Route, parts: Parts): string {
  let path = "";
  for (const { word, part, isOptional } of templateOf(route.path)) {
    const value = part === undefined ? word : parts[part];
    if (value === undefined && isOptional) continue;
    if (!value || value === "." || value === "..") unsupported(`${quoted(value ?? "")} as a part of a path`);
    path += `/${NEEDS_NO_ENCODING.test(value) ? value : encodeURIComponent(value).replaceAll("%2C", ",")}`;
  }
  return path || "/";
}

function templateOf(path: string): readonly Segment[] {
  let template = templates.get(path);
  if (!template) {
    const segments = path.matchAll(/(\[?)\/(?:\{(\w+)\}|([^/[]+))/g);
    template = Array.from(segments, ([, bracket, part, word]) => ({ word, part, isOptional: bracket !== "" }));
    templates.set(path, template);
  }
  return template;
}

function find(node: Node, method: string, segments: string[], at: number, values: string[]): Match | undefined {
  if (at === segments.length) return matchAt(node, method, values);
  const word = node.byWord.get(segments[at]);
  const match = word && find(word, method, segments, at + 1, values);
  if (match || !node.part) return match;
  const value = percentDecoded(segments[at]);
  // The guard encodes a value anew, which would turn `%73tats` into the word `stats` and so into another route.
  if (!word && node.byWord.has(value)) return undefined;
  return find(node.part, method, segments, at + 1, [...values, value]);
}

function matchAt({ ends }: Node, method: string, values: readonly string[]): Match | undefined {
  const end = ends.get(method);
  if (!end) return undefined;
  const parts: Record<string, string> = {};
  for (let at = 0; at < values.length; at++) {
    const name = end.names[at];
    if (!fits(name, values[at])) return undefined;
    parts[name] = values[at];
  }
  return { route: end.route, parts };
}

function fits(name: string, value: string): boolean {
  if (value === "") return false;
  if (name === "index") return value === "_all" || !value.startsWith("_");
  if (name === "id") return !TYPE_ENDPOINTS.has(value);
  return !ENDPOINT.test(value) || SPECIAL_NAMES.has(value);
}

function treeOf(dialect: Dialect): Node {
  const root = newNode();
  for (const route of routesFor(dialect)) {
    for (const path of pathsOf(route.path)) {
      const segments = segmentsOf(path);
      const { ends } = segments.reduce(childOf, root);
      const names = segments.filter(isPart).map((segment) => segment.slice(1, -1));
      for (const method of route.methods.split("|")) if (!ends.has(method)) ends.set(method, { route, names });
    }
  }
  trees.set(dialect, root);
  return root;
}

function childOf(node: Node, segment: string): Node {
  const child = (isPart(segment) ? node.part : node.byWord.get(segment)) ?? newNode();
  if (isPart(segment)) node.part = child;
  else node.byWord.set(segment, child);
  return child;
}

function newNode(): Node {
  return { byWord: new Map(), ends: new Map() };
}

function isPart(segment: string): boolean {
  return segment.startsWith("{");
}

function segmentsOf(path: string): string[] {
  const end = path.endsWith("/") ? -1 : undefined;
  return path === "/" ? [] : path.slice(1, end).split("/");
}
