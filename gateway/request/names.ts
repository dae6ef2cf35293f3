// Index names as requests write them.

import type { Json } from "../../bindings/index.js";
import { resolveDateMath } from "../../bindings/internal.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import { listAt, stringAt } from "./json.js";

/** What no index can be called, or what a server would read as more than a name: a wildcard, a list, a cluster. */
const NOT_A_NAME = /^(\.\.?)?$|^[-+_]|[\\/*?"<>|,#:\s\p{Cc}\p{Cs}]/u;

/** The servers' way of naming no index, where an empty list would name them all. */
const NO_INDEX = "*,-*";

/** One index, alias or data stream. Its date math is filled in once, so that the name checked is the name sent. */
export function plainName(written: Json | undefined): string {
  return checkName(resolveDateMath(stringAt(written, "an index name"), Date.now()));
}

export function expressionAt(written: Json | undefined): string {
  return listAt(written)
    .map((term) => stringAt(term, "an index name"))
    .join(",");
}

export function expressionOf(names: readonly string[]): string {
  return names.length === 0 ? NO_INDEX : names.map(checkName).join(",");
}

export function hasWildcard(expression: string): boolean {
  return /\*|^(_all)?$/.test(expression);
}

export function checkName(name: string): string {
  return NOT_A_NAME.test(name) ? unsupported(`the name ${quoted(name)} here`) : name;
}
