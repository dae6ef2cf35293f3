// Expands what a URL holds, such as `logs-*,-logs-old`, to names. Each wildcard reads the whole catalog once.

import { badRequest } from "../error.js";
import { type Catalog, type CatalogEntry, concreteIndices } from "./catalog.js";
import { resolveDateMath } from "./date-math.js";

const MAX_WILDCARDS = 100;

/** The states of index that wildcards reach, as in `expand_wildcards`. */
export type Reach = readonly ("open" | "closed" | "hidden")[];

export const EVERYTHING = /^(_all|\*|)$/;

export interface Expansion {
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
    const streamNames = entries.filter(({ kind }) => kind === "data_stream").map(({ name }) => name);
    update(streams, streamNames, excludes);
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
    update(names, isWildcard ? expandWildcard(term, name, excludes) : [name], excludes);
  }
  return { names: [...names].sort(), explicit, streams: [...streams], missing: wildcards > 0 ? missing : undefined };
}

function update(set: Set<string>, names: readonly string[], excludes: boolean): void {
  for (const name of names) {
    if (excludes) set.delete(name);
    else set.add(name);
  }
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

export function termsOf(expression: string): string[] {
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
