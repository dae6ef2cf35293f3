// One row of the route table.

import type { Dialect } from "../../bindings/index.js";
import type { ReaderName } from "./reader-names.js";

export interface Route {
  /** The name in the vendors' API specifications. */
  readonly api: string;
  /** Such as `GET|POST`. They all make the same request. */
  readonly methods: string;
  /** `[...]` may be left out. Only `{index}` is checked against the policy, and only `{id}` is a document's id. */
  readonly path: string;
  /** The main action that the cluster checks. It is empty if any user may make the request. */
  readonly action: string;
  /** The cluster actions that it checks as well. */
  readonly also: readonly string[];
  /** Reads the request, and finds the checks that depend on it. */
  readonly reader: ReaderName;
  /** `expand_wildcards` where the request has none. The default is `open`. */
  readonly wildcards?: string;
  /** `ignore_unavailable` where the request has none. The default is false. */
  readonly isLenient?: boolean;
  readonly dialects: readonly Dialect[];
  /** A running server has confirmed its actions. */
  readonly isConfirmed: boolean;
}

export type Row = [
  api: string,
  request: string,
  action: string,
  reader: ReaderName,
  more?: Partial<Pick<Route, "also" | "wildcards" | "isLenient" | "dialects">>,
];

/** Each way of writing a route's path. */
export function pathsOf(path: string): string[] {
  const optional = /\[(.*?)\]/;
  return optional.test(path) ? ["", "$1"].flatMap((kept) => pathsOf(path.replace(optional, kept))) : [path];
}
