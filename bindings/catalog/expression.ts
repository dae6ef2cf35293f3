// Resolves what a URL holds, such as `logs-*,-logs-old`, to the names that a request runs on.
// Each wildcard costs one pass over the catalog.

import { badRequest, demand } from "../error.js";
import { isStrings } from "../values.js";
import { type Catalog, type CatalogEntry, concreteIndices } from "./catalog.js";
import { resolveDateMath } from "./date-math.js";

const MAX_WILDCARDS = 100;

/** The states of index that wildcards reach, as in `expand_wildcards`. */
export type Reach = readonly ("open" | "closed" | "hidden")[];

export interface IndexOptions {
  expand_wildcards?: Reach;
  ignore_unavailable?: boolean;
}

/** For a character that a plain name cannot have. Like it, only a wildcard matches it. */
const STAND_IN = "\uE000";

const EVERYTHING = /^(_all|\*|)$/;

/**
 * `permits` asks about one plain name. Without a name it asks, for `narrow-wildcards`, whether the action is granted
 * on any index, and otherwise whether it is granted on all of them.
 */
export function resolveExpression(
  expression: string,
  catalog: Catalog | undefined,
  mode: "narrow-wildcards" | "refuse" | "narrow-all" | "narrow-all-to-empty",
  permits: (name?: string) => boolean,
  options: IndexOptions = {},
): { indices: string[]; allowed: boolean } {
  const { expand_wildcards: reach = ["open"], ignore_unavailable: isLenient = false } = options;
  const isReach = isStrings(reach) && reach.every((state) => /^(open|closed|hidden)$/.test(state));
  demand(isReach, "expand_wildcards", "a list of `open`, `closed` and `hidden`");
  demand(typeof isLenient === "boolean", "ignore_unavailable", "true or false");

  const byMembers = mode !== "narrow-wildcards";
  const { names, spelt, missing } = expand(expression, catalog, byMembers, reach);
  if (!byMembers) {
    // A name that is spelt out must be granted even if it is then excluded.
    const needed = new Set(isLenient ? [] : spelt);
    const indices = names.filter((name) => needed.has(name) || permits(name));
    return { indices, allowed: [...needed].every((name) => permits(name)) && (indices.length > 0 || permits()) };
  }

  if (missing !== undefined) {
    // These engines then give up resolving, and match the grants against each term as if it were a name.
    const terms = termsOf(expression).map((term) => resolveDateMath(term, Date.now()).replace(/^-|\*/g, STAND_IN));
    const allowed = [...terms, ...names].every((name) => permits(name));
    if (!allowed && mode !== "refuse") badRequest(`\`${missing}\` is not in the catalog`);
    return { indices: names, allowed };
  }

  // These engines also check the hidden indices that a wildcard would not run on, and run on them once they narrow.
  const checked = expand(expression, catalog, true, ["open", "hidden"]).names;
  const allowed = EVERYTHING.test(expression) ? permits() : checked.every((name) => permits(name));
  // They do not check closed indices, but what is not granted is never listed as allowed.
  if (allowed) return { indices: reach.includes("closed") ? names.filter((name) => permits(name)) : names, allowed };
  if (mode === "refuse") return { indices: names, allowed };
  const concrete = checked.flatMap((name) => {
    const entry = catalog?.entries.get(name);
    return entry ? concreteIndices(entry).map((index) => index.name) : name;
  });
  const indices = [...new Set(concrete)].filter((name) => permits(name)).sort();
  return { indices, allowed: indices.length > 0 || mode === "narrow-all-to-empty" };
}

/**
 * The sorted names that an expression stands for, whoever asks, those that it spells out, and one of
 * those that the catalog lacks, if that stands beside a wildcard.
 * With `byMembers`, a wildcard gives the indices of the aliases and data streams that it matches.
 */
export function expand(
  expression: string,
  catalog: Catalog | undefined,
  byMembers: boolean,
  reach: Reach,
): { names: string[]; spelt: string[]; missing?: string } {
  const isEverything = EVERYTHING.test(expression);
  const names = new Set<string>();
  const spelt: string[] = [];
  const hasState = ({ kind, attributes }: CatalogEntry): boolean =>
    kind !== "index" || reach.includes(attributes.includes("closed") ? "closed" : "open");
  const now = Date.now();
  let wildcards = 0;
  let missing: string | undefined;

  for (const term of isEverything ? ["*"] : termsOf(expression)) {
    // By members, a minus excludes only after a wildcard, and what it excludes is never date math.
    const excludes = term[0] === "-" && (!byMembers || wildcards > 0);
    const written = excludes ? term.slice(1) : term;
    const name = excludes && byMembers ? written : resolveDateMath(written, now);
    if (/^(_|$)|:/.test(name.replace(/^([^*]+)::\w+$/, "$1"))) badRequest(`\`${term}\` is not a local index name`);

    let found = [name];
    if (name.includes("*")) {
      if (!catalog) badRequest(`\`${term}\` needs a catalog`);
      if (++wildcards > MAX_WILDCARDS) badRequest(`\`expression\` is over the limit of ${MAX_WILDCARDS} wildcards`);
      const pieces = name.split("*");
      const showsHidden = reach.includes("hidden") || name[0] === ".";
      found = [...catalog.entries.values()]
        .filter((entry) => matches(pieces, entry.name) && (showsHidden || !isHidden(entry)))
        .filter((entry) => !(byMembers && isEverything && entry.kind === "alias"))
        .flatMap((entry) => (byMembers ? concreteIndices(entry) : entry))
        .filter(hasState)
        .map((entry) => entry.name);
    } else {
      if (!excludes) spelt.push(name);
      if (!catalog?.entries.has(name)) missing = name;
    }
    for (const each of found) excludes ? names.delete(each) : names.add(each);
  }
  return { names: [...names].sort(), spelt, missing: wildcards > 0 ? missing : undefined };
}

function termsOf(expression: string): string[] {
  return expression.replace(/,$/, "").split(",");
}

function isHidden({ attributes, holders }: CatalogEntry): boolean {
  return attributes.includes("hidden") || holders.some(({ kind }) => kind === "data_stream");
}

/** `pieces` are the texts around the stars. Taking each at its first place needs no backtracking. */
function matches(pieces: readonly string[], name: string): boolean {
  // Most names fail here.
  if (!name.startsWith(pieces[0])) return false;
  let end = 0;
  return pieces.every((piece, position) => {
    const start = position < pieces.length - 1 ? name.indexOf(piece, end) : name.length - piece.length;
    const fits = start >= end && name.startsWith(piece, start);
    end = start + piece.length;
    return fits;
  });
}
