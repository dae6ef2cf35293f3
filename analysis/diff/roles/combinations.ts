// Combines a changed role with real roles, and reports what is more severe there than in either role alone.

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
  /** The roles to combine it with, one at a time. */
  readonly partners: readonly RolePair[];
  /** What a synthetic role revealed. If absent, `partners` lists every role that could reveal anything. */
  readonly candidate?: Candidate;
}

const MAX_PAIRS = 3000;

export function compareCombinations(
  comparison: Comparison,
  combinations: readonly RoleCombination[],
  findings: RoleFindings,
): void {
  if (combinations.length === 0) return;
  const pairs = new Set(combinations.flatMap(({ change, partners }) => [change.pair, ...partners]));
  const sandbox = new Sandbox(comparison, [...pairs]);
  // For each role, one example of its most severe effect in a combination is enough.
  const reported = new Map<RoleChange, number>();
  const reportedSeverity = (change: RoleChange): number =>
    reported.get(change) ?? (change.reassignment ? severityOf("narrows") : 0);
  let pairCount = 0;

  function combine({ change, entries }: RoleCombination, partner: RolePair): void {
    pairCount++;
    if (pairCount > MAX_PAIRS) throw new LimitError(`more than the limit of ${MAX_PAIRS} pairs of roles interact`);
    const observeTogether = sandbox.holding(change.pair, partner);
    const observeEach = [sandbox.holding(change.pair), sandbox.holding(partner)];
    const observations = [...sandbox.sampler.of([change.pair, partner], entries)].flatMap((sample) => {
      const unreported = moreSevereThan(reportedSeverity(change), observeTogether(sample));
      if (unreported.length === 0) return [];
      const severityAlone = highestSeverity(observeEach.flatMap((observe) => observe(sample)));
      return moreSevereThan(severityAlone, unreported);
    });
    for (const candidate of candidatesOf(comparison, change, observations)) {
      findings.addCandidate(change, candidate, partner);
      reported.set(change, Math.max(reportedSeverity(change), severityOf(candidate.effect)));
    }
  }

  for (const combination of combinations) {
    const { change, partners, candidate } = combination;
    const needsExample = (): boolean => reportedSeverity(change) < severityOf(candidate?.effect ?? "widens");
    findings.withinBudget(change, () => {
      for (const partner of partners) if (needsExample()) combine(combination, partner);
      if (candidate && needsExample()) findings.addUnconfirmed(change, candidate, partners);
    });
  }
}
