// Finds the route of a path, and writes a path from its route. `URL` has already removed the dot segments.

import type { Dialect } from "../../bindings/index.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import { pathsOf, ROUTES, type Route } from "../routes/routes.js";
import { percentDecoded } from "./parameters.js";

export type Parts = Readonly<Record<string, string | undefined>>;

export interface Match {
  readonly route: Route;
  /** The decoded values of the `{parts}`. */
  readonly parts: Parts;
}

/** Words such as `_bulk` are never values: to releases with document types, `/a/_doc/_bulk` is a bulk request. */
const ENDPOINT = /^_[a-z_]*$/;

const FORMS = ROUTES.flatMap((route) =>
  pathsOf(route.path).map((path) => ({ route, methods: route.methods.split("|"), segments: segmentsOf(path) })),
);

export function matchRoute(method: string, path: string, dialect: Dialect): Match | undefined {
  const written = segmentsOf(path);
  for (const { route, methods, segments } of FORMS) {
    if (segments.length !== written.length || !methods.includes(method) || (route.only ?? dialect) !== dialect)
      continue;
    if (!segments.every((segment, at) => fits(segment, written[at]))) continue;
    const parts = segments.flatMap((segment, at) => (isPart(segment) ? [[segment.slice(1, -1), written[at]]] : []));
    return { route, parts: Object.fromEntries(parts.map(([name, value]) => [name, percentDecoded(value)])) };
  }
  return undefined;
}

/** Has each optional segment for which there is a value. */
export function writePath(route: Route, parts: Parts): string {
  const path = route.path
    .replace(/\[(\/\{(\w+)\})\]/g, (_, segment, name) => (parts[name] === undefined ? "" : segment))
    .replace(/\{(\w+)\}/g, (_, name) => encodeURIComponent(parts[name] ?? "").replaceAll("%2C", ","));
  return /\/\.{0,2}\/|\/\.\.?$/.test(path) ? unsupported(`the path ${quoted(path)}`) : path;
}

function fits(segment: string, written: string): boolean {
  if (!isPart(segment)) return segment === written;
  const value = percentDecoded(written);
  if (segment === "{index}") return value === "_all" || /^[^_]/.test(value);
  return value !== "" && !ENDPOINT.test(value);
}

function isPart(segment: string): boolean {
  return segment.startsWith("{");
}

function segmentsOf(path: string): string[] {
  return path.replace(/\/$/, "").split("/").slice(1);
}
