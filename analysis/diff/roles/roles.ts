// Compares what roles give: each changed role alone and beside made-up roles, and then beside the real ones that these
// or its mergeGroups point to.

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
import { type RoleChange, uncertaintyOfVariables } from "./role-changes.js";
import { RoleFindings } from "./role-findings.js";
import { realRolesLike, type SyntheticRole, syntheticRolesIn } from "./synthetic-roles.js";

/** What a made-up role showed, on the names of one entry, that the role does not show alone. */
interface Hint {
  readonly synthetic: SyntheticRole;
  readonly entry: Entry;
  readonly candidate: Candidate;
}

/** How many real roles are tried for a hint. */
const MAX_PARTNERS = 3;

export function diffRoles(comparison: Comparison, changes: readonly RoleChange[], witnesses: Witnesses): Finding[] {
  if (changes.length === 0) return [];
  const syntheticRoles = syntheticRolesIn(comparison);
  const sandbox = new Sandbox(comparison, [
    ...changes.map(({ pair }) => pair),
    ...syntheticRoles.map(({ madeUp }) => madeUp),
  ]);
  const displacements = new Displacements(comparison);
  const findings = new RoleFindings(witnesses);
  const combinations: RoleCombination[] = [];
  const mayYetWiden = new Set(changes);

  for (const change of changes) {
    findings.withinBudget(change, () => {
      const { candidates, hints } = observe(comparison, sandbox, change, syntheticRoles);
      for (const candidate of candidates) findings.addCandidate(change, candidate);
      if (candidates.some(({ effect }) => effect !== "narrows")) mayYetWiden.delete(change);
      findings.addUncertainty(uncertaintyOfVariables(comparison, change));
      findings.addUncertainty(displacements.uncertaintyOf(change));
      combinations.push(...hints.flatMap((hint) => combinationsFor(comparison, change, hint)));
    });
  }
  compareCombinations(comparison, [...combinations, ...mergeGroupCombinations(comparison, [...mayYetWiden])], findings);
  return findings.all;
}

function observe(
  comparison: Comparison,
  sandbox: Sandbox,
  { pair, changed, loss }: RoleChange,
  syntheticRoles: readonly SyntheticRole[],
): { candidates: Candidate[]; hints: Hint[] } {
  const isPlain = !allEntriesOf([pair]).some(mayRestrict);
  const inCompany = syntheticRoles
    .filter(({ affectsPlainRoles }) => affectsPlainRoles || !isPlain)
    .map((synthetic) => ({
      synthetic,
      observer: sandbox.holding(pair, synthetic.madeUp),
      seen: new Map<Entry, Observation[]>(),
    }));
  const observeAlone = sandbox.holding(pair);
  const alone: Observation[][] = [];

  for (const sample of sandbox.sampler.of([pair], [...changed.new, ...changed.old])) {
    // A lost role has been reported as narrowing already.
    const observations = loss ? [] : observeAlone(sample);
    const severity = loss ? severityOf("narrows") : highestSeverity(observations);
    alone.push(observations);
    if (severity === severityOf("widens")) continue;
    for (const { synthetic, observer, seen } of inCompany) {
      if (synthetic.area === sample.entry.area)
        listIn(seen, sample.entry).push(...moreSevereThan(severity, observer(sample)));
    }
  }

  const candidates = candidatesOf(comparison, pair, changed, alone.flat());
  const isNews = ({ isDerived, effect }: Candidate): boolean =>
    !isDerived || candidates.every((candidate) => candidate.effect !== effect);
  const hints = inCompany.flatMap(({ synthetic, seen }) =>
    [...seen].flatMap(([entry, observations]) =>
      candidatesOf(comparison, pair, changed, observations)
        .filter(isNews)
        .map((candidate) => ({ synthetic, entry, candidate })),
    ),
  );
  return { candidates, hints };
}

function combinationsFor(
  comparison: Comparison,
  change: RoleChange,
  { synthetic, entry, candidate }: Hint,
): RoleCombination[] {
  const { action, indices } = candidate.asked[0].question;
  // A request that names no index is not bound to the entry's pattern.
  const isBound = entry.area !== "indices" || indices !== undefined;
  const suspect = { name: change.pair.name, action, entry: isBound ? entry : { ...entry, pattern: ANY_NAME } };
  const partners: RolePair[] = [];
  for (const partner of realRolesLike(comparison, synthetic, suspect)) {
    if (change.loss && partner.name === change.pair.name) continue;
    partners.push(partner);
    if (partners.length === MAX_PARTNERS) break;
  }
  return partners.length === 0 ? [] : [{ change, entries: [entry], partners, candidate }];
}
