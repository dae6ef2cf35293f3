// Compares what roles give: each changed role alone and beside made-up roles, and then beside the real ones that these
// or its pools point to.

import { listIn } from "../../../compiler/internal.js";
import { ANY_NAME } from "../../model/probe.js";
import { type Claim, claimsOf } from "../evidence/candidates.js";
import { gravityOf } from "../evidence/differences.js";
import { graverThan, gravityIn, Lab, type Observation } from "../evidence/sandbox.js";
import type { Witnesses } from "../evidence/witnesses.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import { type Entry, mayHoldBack } from "../model/entries.js";
import type { Finding } from "../types.js";
import { type Suspicion, settleSuspicions } from "./combinations.js";
import { Displacements } from "./displacement.js";
import { poolSuspicions } from "./merge-groups.js";
import { doubtOfVariables, type Trial } from "./role-changes.js";
import { RoleFindings } from "./role-findings.js";
import { type Companion, companionsIn, realCompanions } from "./synthetic-roles.js";

/** What a made-up role showed, on the names of one entry, that the role does not show alone. */
interface Hint {
  readonly companion: Companion;
  readonly entry: Entry;
  readonly claim: Claim;
}

/** How many real roles are tried for a hint. */
const MAX_PARTNERS = 3;

export function diffRoles(comparison: Comparison, trials: readonly Trial[], witnesses: Witnesses): Finding[] {
  if (trials.length === 0) return [];
  const companions = companionsIn(comparison);
  const lab = new Lab(comparison, [...trials.map(({ pair }) => pair), ...companions.map(({ madeUp }) => madeUp)]);
  const displacements = new Displacements(comparison);
  const findings = new RoleFindings(witnesses);
  const suspicions: Suspicion[] = [];
  const mayYetWiden = new Set(trials);

  for (const trial of trials) {
    findings.withinBudget(trial, () => {
      const { claims, hints } = observe(comparison, lab, trial, companions);
      for (const claim of claims) findings.addClaim(trial, claim);
      if (claims.some(({ effect }) => effect !== "narrows")) mayYetWiden.delete(trial);
      findings.addDoubt(doubtOfVariables(comparison, trial));
      findings.addDoubt(displacements.doubtOf(trial));
      suspicions.push(...hints.flatMap((hint) => suspicionOf(comparison, trial, hint)));
    });
  }
  settleSuspicions(comparison, [...suspicions, ...poolSuspicions(comparison, [...mayYetWiden])], findings);
  return findings.all;
}

function observe(
  comparison: Comparison,
  lab: Lab,
  { pair, changed, loss }: Trial,
  companions: readonly Companion[],
): { claims: Claim[]; hints: Hint[] } {
  const isPlain = !allEntriesOf([pair]).some(mayHoldBack);
  const inCompany = companions
    .filter(({ bearsOnPlainRoles }) => bearsOnPlainRoles || !isPlain)
    .map((companion) => ({
      companion,
      observer: lab.holding(pair, companion.madeUp),
      seen: new Map<Entry, Observation[]>(),
    }));
  const observeAlone = lab.holding(pair);
  const alone: Observation[][] = [];

  for (const spot of lab.spots.of([pair], [...changed.new, ...changed.old])) {
    // A lost role has been reported as narrowing already.
    const observations = loss ? [] : observeAlone(spot);
    const gravity = loss ? gravityOf("narrows") : gravityIn(observations);
    alone.push(observations);
    if (gravity === gravityOf("widens")) continue;
    for (const { companion, observer, seen } of inCompany) {
      if (companion.area === spot.entry.area) listIn(seen, spot.entry).push(...graverThan(gravity, observer(spot)));
    }
  }

  const claims = claimsOf(comparison, pair, changed, alone.flat());
  const isNews = ({ isDerived, effect }: Claim): boolean =>
    !isDerived || claims.every((claim) => claim.effect !== effect);
  const hints = inCompany.flatMap(({ companion, seen }) =>
    [...seen].flatMap(([entry, observations]) =>
      claimsOf(comparison, pair, changed, observations)
        .filter(isNews)
        .map((claim) => ({ companion, entry, claim })),
    ),
  );
  return { claims, hints };
}

function suspicionOf(comparison: Comparison, trial: Trial, { companion, entry, claim }: Hint): Suspicion[] {
  const { action, indices } = claim.asked[0].question;
  // A request that names no index is not bound to the entry's pattern.
  const isBound = entry.area !== "indices" || indices !== undefined;
  const suspect = { name: trial.pair.name, action, entry: isBound ? entry : { ...entry, pattern: ANY_NAME } };
  const partners: RolePair[] = [];
  for (const partner of realCompanions(comparison, companion, suspect)) {
    if (trial.loss && partner.name === trial.pair.name) continue;
    partners.push(partner);
    if (partners.length === MAX_PARTNERS) break;
  }
  return partners.length === 0 ? [] : [{ trial, entries: [entry], partners, claim }];
}
