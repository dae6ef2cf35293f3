// Decides an index expression as each kind of server does: which names the request runs on, and whether it is allowed.

import { badRequest, demand } from "../error.js";
import { isStrings } from "../values.js";
import { type Catalog, concreteIndices } from "./catalog.js";
import { resolveDateMath } from "./date-math.js";
import { EVERYTHING, type Expansion, expand, type Reach, termsOf } from "./expand.js";

export interface IndexOptions {
  expand_wildcards?: Reach;
  ignore_unavailable?: boolean;
}

/** Replaces a character that a plain name cannot have. Only a wildcard matches either of them. */
const PLACEHOLDER = "\uE000";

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
    badRequest(
      `the server cannot narrow a wildcard beside the data stream \`${namedStreams[0]}\`; ask about each separately`,
    );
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
