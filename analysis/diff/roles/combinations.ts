// Tries a changed role beside real roles, for what it does there that is graver than what either does alone.

import { LimitError } from "../../../compiler/internal.js";
import { type Candidate, candidatesOf } from "../evidence/candidates.js";
import { severityOf } from "../evidence/differences.js";
import { highestSeverity, moreSevereThan, Sandbox } from "../evidence/sandbox.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import type { RoleChange } from "./role-changes.js";
import type { RoleFindings } from "./role-findings.js";

export interface RoleCombination {
  readonly change: RoleChange;
  readonly entries: readonly Entry[];
  readonly partners: readonly RolePair[];
  /** What a made-up role showed. Without it, the partners are all that could show anything. */
  readonly candidate?: Candidate;
}

const MAX_PAIRINGS = 3000;

export function compareCombinations(
  comparison: Comparison,
  combinations: readonly RoleCombination[],
  findings: RoleFindings,
): void {
  if (combinations.length === 0) return;
  const sandbox = new Sandbox(comparison, [
    ...new Set(combinations.flatMap(({ change, partners }) => [change.pair, ...partners])),
  ]);
  // One example of the mostSevere that a role does in company is enough.
  const shown = new Map<RoleChange, number>();
  const severityShown = (change: RoleChange): number => shown.get(change) ?? (change.loss ? severityOf("narrows") : 0);
  let pairings = 0;

  function tryBeside({ change, entries }: RoleCombination, partner: RolePair): void {
    if (++pairings > MAX_PAIRINGS)
      throw new LimitError(`there are more than the limit of ${MAX_PAIRINGS} pairs of roles to try`);
    const { pair, changed } = change;
    const observeBoth = sandbox.holding(pair, partner);
    const observeEach = [sandbox.holding(pair), sandbox.holding(partner)];
    const observations = [...sandbox.sampler.of([pair, partner], entries)].flatMap((sample) => {
      const news = moreSevereThan(severityShown(change), observeBoth(sample));
      if (news.length === 0) return news;
      return moreSevereThan(Math.max(...observeEach.map((observe) => highestSeverity(observe(sample)))), news);
    });
    for (const candidate of candidatesOf(comparison, pair, changed, observations)) {
      findings.addCandidate(change, candidate, partner);
      shown.set(change, Math.max(severityShown(change), severityOf(candidate.effect)));
    }
  }

  for (const combination of combinations) {
    const { change, partners, candidate } = combination;
    const isOpen = (): boolean => severityShown(change) < severityOf(candidate?.effect ?? "widens");
    findings.withinBudget(change, () => {
      for (const partner of partners) if (isOpen()) tryBeside(combination, partner);
      if (candidate && isOpen()) findings.addUnconfirmed(change, candidate, partners);
    });
  }
}
