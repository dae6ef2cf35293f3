// Compares a replay's report with what a server really did to each request under the new policy.

import { isDeepStrictEqual } from "node:util";

/** `other` is a request that now finds less, fails without a 403, or is refused both times. */
export type Effect = "refused" | "allowed" | "unchanged" | "other";

export function effectsOf(before, after): Record<string, Effect> {
  const effects: Record<string, Effect> = {};
  for (const [id, old] of before.outcomes) {
    const now = after.outcomes.get(id);
    if (old.isRefused !== now.isRefused) effects[id] = now.isRefused ? "refused" : "allowed";
    else effects[id] = isDeepStrictEqual(old, now) && !old.isRefused ? "unchanged" : "other";
  }
  return effects;
}

/** Lists of request ids. A newly refused request counts as found only if the report says that it is refused. */
export function scoreReplay(result, effects: Record<string, Effect>) {
  const idsIn = (groups): Set<string> => new Set(groups.flatMap(({ ids }) => ids));
  const [refused, narrowed, allowed, undecided] = ["newly_refused", "narrowed", "newly_allowed", "undecided"].map(
    (list) => idsIn(result[list]),
  );
  const having = (effect: Effect): string[] => Object.keys(effects).filter((id) => effects[id] === effect);
  const notFound = having("refused").filter((id) => !refused.has(id));
  return {
    found: having("refused").filter((id) => refused.has(id)),
    undecided: notFound.filter((id) => undecided.has(id)),
    missed: notFound.filter((id) => !undecided.has(id)),
    falseAlarms: having("unchanged").filter((id) => refused.has(id) || narrowed.has(id) || allowed.has(id)),
    allowedAndFound: having("allowed").filter((id) => allowed.has(id)),
    allowedButMissed: having("allowed").filter((id) => !allowed.has(id)),
  };
}

/** The log as Elasticsearch writes it by default. */
export function withoutUrls(log: string): string {
  return log.replace(/^.*"authentication_success".*\n/gm, "");
}
