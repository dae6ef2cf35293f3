// Compares what roles grant, in three steps. Each changed role is compared alone. It is then combined with synthetic
// roles, to see whether a second role could reveal anything more. Last, it is combined with the real roles that could.

import { listIn } from "../../../compiler/internal.js";
import { ANY_NAME } from "../../model/probe.js";
import { type Candidate, candidatesOf } from "../evidence/candidates.js";
import { severityOf } from "../evidence/differences.js";
import { highestSeverity, moreSevereThan, type Observation, Sandbox } from "../evidence/sandbox.js";
import type { Witnesses } from "../evidence/witnesses.js";
import { allEntriesOf, type Comparison, type RolePair } from "../model/comparison.js";
import { type Entry, mayRestrict } from "../model/entries.js";
import type { Finding } from "../types.js";
import { compareCombinations, type RoleCombination } from "./combinations.js";
import { Displacements } from "./displacement.js";
import { mergeGroupCombinations } from "./merge-groups.js";
import type { RoleChange } from "./role-changes.js";
import { RoleFindings } from "./role-findings.js";
import { realRolesLike, type SyntheticRole, syntheticRolesIn } from "./synthetic-roles.js";
import { uncertaintyOfVariables } from "./variables.js";

/** What the evaluator showed about one changed role. */
interface Observed {
  readonly alone: readonly Observation[];
  /** For each synthetic role and changed entry, the differences that are more severe than those of the role alone. */
  readonly combined: ReadonlyMap<SyntheticRole, ReadonlyMap<Entry, readonly Observation[]>>;
}

/** How many real roles are tried for each difference that a synthetic role revealed. */
const MAX_PARTNERS = 3;

export function diffRoles(comparison: Comparison, changes: readonly RoleChange[], witnesses: Witnesses): Finding[] {
  if (changes.length === 0) return [];
  const syntheticRoles = syntheticRolesIn(comparison);
  const pairs = [...changes, ...syntheticRoles].map(({ pair }) => pair);
  const sandbox = new Sandbox(comparison, pairs);
  const displacements = new Displacements(comparison);
  const findings = new RoleFindings(witnesses);
  const combinations: RoleCombination[] = [];
  const withoutGain = new Set(changes);

  for (const change of changes) {
    findings.withinBudget(change, () => {
      const observed = observe(sandbox, change, syntheticRoles);
      const candidates = candidatesOf(comparison, change, observed.alone);
      for (const candidate of candidates) findings.addCandidate(change, candidate);
      if (candidates.some(({ effect }) => effect !== "narrows")) withoutGain.delete(change);
      findings.addUncertainty(uncertaintyOfVariables(comparison, change));
      findings.addUncertainty(displacements.uncertaintyOf(change));
      combinations.push(...combinationsToTry(comparison, change, observed, candidates));
    });
  }
  combinations.push(...mergeGroupCombinations(comparison, [...withoutGain]));
  compareCombinations(comparison, combinations, findings);
  return findings.all;
}

function observe(sandbox: Sandbox, change: RoleChange, syntheticRoles: readonly SyntheticRole[]): Observed {
  const { pair, changed, reassignment } = change;
  const onlyGrants = !allEntriesOf([pair]).some(mayRestrict);
  const withSynthetic = syntheticRoles
    .filter(({ affectsPlainRoles }) => affectsPlainRoles || !onlyGrants)
    .map((synthetic) => ({
      synthetic,
      observer: sandbox.holding(pair, synthetic.pair),
      byEntry: new Map<Entry, Observation[]>(),
    }));
  const observeAlone = sandbox.holding(pair);
  const alone: Observation[][] = [];

  for (const sample of sandbox.sampler.of([pair], [...changed.new, ...changed.old])) {
    // The loss of a role has already been reported as narrowing.
    const observations = reassignment ? [] : observeAlone(sample);
    const severity = reassignment ? severityOf("narrows") : highestSeverity(observations);
    alone.push(observations);
    if (severity === severityOf("widens")) continue;
    for (const { synthetic, observer, byEntry } of withSynthetic) {
      if (synthetic.area !== sample.entry.area) continue;
      listIn(byEntry, sample.entry).push(...moreSevereThan(severity, observer(sample)));
    }
  }
  const combined = new Map(withSynthetic.map(({ synthetic, byEntry }) => [synthetic, byEntry]));
  return { alone: alone.flat(), combined };
}

/** `reported` are the changes that the role shows alone. */
function combinationsToTry(
  comparison: Comparison,
  change: RoleChange,
  { combined }: Observed,
  reported: readonly Candidate[],
): RoleCombination[] {
  const isNew = ({ isDerived, effect }: Candidate): boolean =>
    !isDerived || reported.every((each) => each.effect !== effect);
  const combinations: RoleCombination[] = [];
  for (const [synthetic, byEntry] of combined) {
    for (const [entry, observations] of byEntry) {
      for (const candidate of candidatesOf(comparison, change, observations).filter(isNew)) {
        const partners = partnersFor(comparison, change, synthetic, entry, candidate);
        if (partners.length > 0) combinations.push({ change, entries: [entry], partners, candidate });
      }
    }
  }
  return combinations;
}

function partnersFor(
  comparison: Comparison,
  { pair, reassignment }: RoleChange,
  synthetic: SyntheticRole,
  entry: Entry,
  candidate: Candidate,
): RolePair[] {
  const { action, indices } = candidate.asked[0].question;
  // A request that names no index is not limited to the entry's pattern.
  const namesNoIndex = entry.area === "indices" && indices === undefined;
  const target = { name: pair.name, action, entry: namesNoIndex ? { ...entry, pattern: ANY_NAME } : entry };
  const partners: RolePair[] = [];
  for (const partner of realRolesLike(comparison, synthetic, target)) {
    if (reassignment && partner.name === pair.name) continue;
    partners.push(partner);
    if (partners.length === MAX_PARTNERS) break;
  }
  return partners;
}
