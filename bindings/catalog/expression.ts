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

/** Replaces a character that a plain name cannot have. Only a wildcard matches either of them. */
const PLACEHOLDER = "\uE000";

const EVERYTHING = /^(_all|\*|)$/;

export type Mode = "narrow-wildcards" | "refuse" | "narrow-all" | "narrow-all-to-empty";

/**
 * Asks about one plain name. Without a name it asks, for `narrow-wildcards`, whether the action is granted on any
 * index, and otherwise whether it is granted on all of them. `beside` are the data streams that the request names.
 */
type Permits = (name?: string, beside?: readonly string[]) => boolean;

/** How the policy's server checks an expression, for one user and action. */
interface Server {
  readonly mode: Mode;
  readonly permits: Permits;
  readonly alwaysNarrows: boolean;
  readonly leavesStreamsUnresolved: boolean;
}

interface Resolution {
  indices: string[];
  allowed: boolean;
}

export function resolveExpression(
  expression: string,
  catalog: Catalog | undefined,
  server: Server,
  options: IndexOptions = {},
): Resolution {
  const { expand_wildcards: reach = ["open"], ignore_unavailable: isLenient = false } = options;
  const isReach = isStrings(reach) && reach.every((state) => /^(open|closed|hidden)$/.test(state));
  demand(isReach, "expand_wildcards", "a list of `open`, `closed` and `hidden`");
  demand(typeof isLenient === "boolean", "ignore_unavailable", "true or false");
  return server.mode === "narrow-wildcards"
    ? resolveByName(expand(expression, catalog, false, reach), server.permits, isLenient)
    : resolveByMembers(expression, catalog, server, reach);
}

/** Elasticsearch narrows wildcards to the granted names. An explicit name must be granted, even if it is then excluded. */
function resolveByName({ names, explicit }: Expansion, permits: Permits, isLenient: boolean): Resolution {
  const needed = new Set(isLenient ? [] : explicit);
  const indices = names.filter((name) => needed.has(name) || permits(name));
  return { indices, allowed: [...needed].every((name) => permits(name)) && (indices.length > 0 || permits()) };
}

/** Search Guard and OpenSearch check every index that a wildcard matches, and narrow only if they are set to. */
function resolveByMembers(
  expression: string,
  catalog: Catalog | undefined,
  { mode, permits, alwaysNarrows, leavesStreamsUnresolved }: Server,
  reach: Reach,
): Resolution {
  const { names, explicit, missing } = expand(expression, catalog, true, reach);
  const isUnresolved = (name: string): boolean =>
    leavesStreamsUnresolved && catalog?.entries.get(name)?.kind === "data_stream";
  const namedStreams = explicit.filter(isUnresolved);
  const isGranted = (name: string): boolean => permits(name, namedStreams);

  if (missing !== undefined || (namedStreams.length > 0 && expression.includes("*"))) {
    // The server then gives up resolving, and matches the grants against each term as if it were a name.
    const terms = termsOf(expression).map((term) => resolveDateMath(term, Date.now()).replace(/^-|\*/g, PLACEHOLDER));
    const allowed = [...terms, ...names].every(isGranted);
    if (allowed || mode === "refuse") return { indices: names, allowed };
    if (missing !== undefined) badRequest(`\`${missing}\` is not in the catalog`);
    badRequest(`the server cannot narrow a wildcard beside the data stream \`${namedStreams[0]}\`: ask for them apart`);
  }

  // The server also checks the hidden indices that a wildcard would not run on, and runs on them once it narrows.
  const { names: checked, streams } = expand(expression, catalog, true, ["open", "hidden"]);
  const allowed = EVERYTHING.test(expression) ? permits() : [...checked, ...streams].every(isGranted);
  const narrows = mode !== "refuse" && (!allowed || alwaysNarrows);
  // It does not check closed indices, but we never list an index that is not granted.
  if (!narrows) return { indices: allowed && reach.includes("closed") ? names.filter(isGranted) : names, allowed };

  const indicesOf = (name: string): string[] => {
    const entry = catalog?.entries.get(name);
    return entry ? concreteIndices(entry).map((index) => index.name) : [name];
  };
  // What the server has not resolved, it keeps whole or drops whole.
  const candidates = namedStreams.length > 0 ? checked.filter(isGranted) : checked;
  const dropped = new Set(streams.filter((name) => isUnresolved(name) && !isGranted(name)).flatMap(indicesOf));
  const kept = candidates.flatMap(indicesOf).filter((name) => !dropped.has(name));
  const indices = [...new Set(kept)].filter(isGranted).sort();
  return { indices, allowed: allowed || indices.length > 0 || mode === "narrow-all-to-empty" };
}

interface Expansion {
  /** The names that the expression stands for, sorted. */
  names: string[];
  /** The names that it includes without a wildcard. */
  explicit: string[];
  /** The data streams that its wildcards match. A server may check their own names as well as their indices. */
  streams: string[];
  /** A name that the catalog lacks, if the expression also has a wildcard. */
  missing?: string;
}

/**
 * Expands an expression, whoever asks. With `byMembers`, as in Search Guard and OpenSearch, a wildcard gives the
 * indices of the aliases and data streams that it matches.
 */
export function expand(expression: string, catalog: Catalog | undefined, byMembers: boolean, reach: Reach): Expansion {
  const isEverything = EVERYTHING.test(expression);
  const names = new Set<string>();
  const explicit: string[] = [];
  const streams = new Set<string>();
  const now = Date.now();
  let wildcards = 0;
  let missing: string | undefined;

  function expandWildcard(term: string, wildcard: string, excludes: boolean): string[] {
    if (!catalog) badRequest(`\`${term}\` needs a catalog, which is the cluster's answer to \`GET _resolve/index/*\``);
    if (++wildcards > MAX_WILDCARDS) badRequest(`\`expression\` is over the limit of ${MAX_WILDCARDS} wildcards`);
    let entries = entriesMatching(catalog, wildcard, reach);
    for (const { name } of entries.filter(({ kind }) => kind === "data_stream")) {
      if (excludes) streams.delete(name);
      else streams.add(name);
    }
    if (byMembers) entries = entries.filter(({ kind }) => !isEverything || kind !== "alias").flatMap(concreteIndices);
    return entries.filter((entry) => isInState(entry, reach)).map(({ name }) => name);
  }

  for (const term of isEverything ? ["*"] : termsOf(expression)) {
    const { name, excludes } = byMembers ? readMemberTerm(term, now, wildcards > 0) : readNameTerm(term, now);
    const withoutSelector = name.replace(/^([^*]+)::\w+$/, "$1");
    if (/^(_|$)|:/.test(withoutSelector)) badRequest(`\`${term}\` is not a local index name`);

    const isWildcard = name.includes("*");
    if (!isWildcard && !excludes) explicit.push(name);
    if (!isWildcard && !catalog?.entries.has(name)) missing = name;
    for (const each of isWildcard ? expandWildcard(term, name, excludes) : [name]) {
      if (excludes) names.delete(each);
      else names.add(each);
    }
  }
  return { names: [...names].sort(), explicit, streams: [...streams], missing: wildcards > 0 ? missing : undefined };
}

interface Term {
  name: string;
  excludes: boolean;
}

/** In Elasticsearch a leading minus always excludes. */
function readNameTerm(term: string, now: number): Term {
  const excludes = term[0] === "-";
  return { name: resolveDateMath(excludes ? term.slice(1) : term, now), excludes };
}

/** Elsewhere it excludes only after a wildcard, and what it excludes is never date math. */
function readMemberTerm(term: string, now: number, followsWildcard: boolean): Term {
  const excludes = term[0] === "-" && followsWildcard;
  return { name: excludes ? term.slice(1) : resolveDateMath(term, now), excludes };
}

function entriesMatching(catalog: Catalog, wildcard: string, reach: Reach): CatalogEntry[] {
  const pieces = wildcard.split("*");
  const showsHidden = reach.includes("hidden") || wildcard[0] === ".";
  return [...catalog.entries.values()].filter(
    (entry) => matches(pieces, entry.name) && (showsHidden || !isHidden(entry)),
  );
}

function isInState({ kind, attributes }: CatalogEntry, reach: Reach): boolean {
  return kind !== "index" || reach.includes(attributes.includes("closed") ? "closed" : "open");
}

function termsOf(expression: string): string[] {
  return expression.replace(/,$/, "").split(",");
}

export function isHidden({ attributes, parents }: CatalogEntry): boolean {
  return attributes.includes("hidden") || parents.some(({ kind }) => kind === "data_stream");
}

/** Only `*` is special in the pattern, as in the servers' own wildcards for indices and fields. */
export function matchesWildcard(pattern: string, name: string): boolean {
  return pattern.includes("*") ? matches(pattern.split("*"), name) : pattern === name;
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
