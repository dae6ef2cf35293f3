// Tries a changed role beside real roles, for what it does there that is graver than what either does alone.

import { LimitError } from "../../../compiler/internal.js";
import { type Claim, claimsOf } from "../evidence/candidates.js";
import { gravityOf } from "../evidence/differences.js";
import { graverThan, gravityIn, Lab } from "../evidence/sandbox.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import type { Trial } from "./role-changes.js";
import type { RoleFindings } from "./role-findings.js";

export interface Suspicion {
  readonly trial: Trial;
  readonly entries: readonly Entry[];
  readonly partners: readonly RolePair[];
  /** What a made-up role showed. Without it, the partners are all that could show anything. */
  readonly claim?: Claim;
}

const MAX_PAIRINGS = 3000;

export function settleSuspicions(
  comparison: Comparison,
  suspicions: readonly Suspicion[],
  findings: RoleFindings,
): void {
  if (suspicions.length === 0) return;
  const lab = new Lab(comparison, [...new Set(suspicions.flatMap(({ trial, partners }) => [trial.pair, ...partners]))]);
  // One example of the gravest that a role does in company is enough.
  const shown = new Map<Trial, number>();
  const gravityShown = (trial: Trial): number => shown.get(trial) ?? (trial.loss ? gravityOf("narrows") : 0);
  let pairings = 0;

  function tryBeside({ trial, entries }: Suspicion, partner: RolePair): void {
    if (++pairings > MAX_PAIRINGS)
      throw new LimitError(`there are more than the limit of ${MAX_PAIRINGS} pairs of roles to try`);
    const { pair, changed } = trial;
    const observeBoth = lab.holding(pair, partner);
    const observeEach = [lab.holding(pair), lab.holding(partner)];
    const observations = [...lab.spots.of([pair, partner], entries)].flatMap((spot) => {
      const news = graverThan(gravityShown(trial), observeBoth(spot));
      if (news.length === 0) return news;
      return graverThan(Math.max(...observeEach.map((observe) => gravityIn(observe(spot)))), news);
    });
    for (const claim of claimsOf(comparison, pair, changed, observations)) {
      findings.addClaim(trial, claim, partner);
      shown.set(trial, Math.max(gravityShown(trial), gravityOf(claim.effect)));
    }
  }

  for (const suspicion of suspicions) {
    const { trial, partners, claim } = suspicion;
    const isOpen = (): boolean => gravityShown(trial) < gravityOf(claim?.effect ?? "widens");
    findings.withinBudget(trial, () => {
      for (const partner of partners) if (isOpen()) tryBeside(suspicion, partner);
      if (claim && isOpen()) findings.addUnsettled(trial, claim, partners);
    });
  }
}
