// Compares what two policies mean. Automata find the few requests that could be decided differently, and the
// evaluator decides them. Whatever is not proved equal or narrower is reported.

import { readCatalog } from "../../bindings/internal.js";
import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import type { Model } from "../../compiler/internal.js";
import { quoteList } from "../words.js";
import { diffApplications } from "./applications.js";
import { Witnesses } from "./evidence/witnesses.js";
import { diffInternalUsers } from "./internal-users.js";
import { diffMappings } from "./mappings.js";
import { Comparison } from "./model/comparison.js";
import { readForRelease, readVersion } from "./model/policy-version.js";
import { both, distinctBy } from "./model/sides.js";
import { needsOfRoles } from "./model/user-values.js";
import { lossesFromGainedRoles } from "./roles/gained-roles.js";
import { changedRoles, type Reassignment, reassignedRoles } from "./roles/role-changes.js";
import { diffRoles } from "./roles/roles.js";
import { diffSettings } from "./settings.js";
import { type Change, type DiffResult, type Effect, type Finding, isChange, type Uncertainty } from "./types.js";
import { diffUnreadText } from "./unmodelled/files.js";
import { diffUnevaluatedParts } from "./unmodelled/grants.js";
import { markingUnusedRoles, refusedByNewRelease } from "./upgrade.js";

export interface DiffOptions extends CompileOptions {
  /** Aliases and data streams, as `policy.setCatalog` takes them. Without it, every name is a plain index. */
  readonly catalog?: unknown;
  /** The release for the new policy, if it differs from `release`. With the same files twice, it previews an upgrade. */
  readonly toRelease?: string;
}

/** The most severe first. */
const EFFECTS: readonly Effect[] = ["widens", "unknown", "narrows"];

/** Finds the changes of meaning between two policies, each with a request that shows it. Throws `PolicyError` as `compile` does.
 * @example diff({ "roles.yml": before }, { "roles.yml": after }).verdict // "narrows" */
export function diff(oldFiles: PolicyFiles, newFiles: PolicyFiles, options: DiffOptions = {}): DiffResult {
  const { catalog, toRelease, ...compileOptions } = options;
  const before = readVersion(oldFiles, compileOptions);
  const after =
    toRelease === undefined
      ? readVersion(newFiles, compileOptions)
      : readForRelease(newFiles, compileOptions, before.model, toRelease);
  const versions = { old: before, new: after };
  const models = both((side) => versions[side].model);
  const comparison = new Comparison(models, catalog == null ? undefined : readCatalog(catalog));

  const { findings, losses } = compareModels(comparison);
  const changes = bySeverity(findings);
  const doubts = [
    ...refusedByNewRelease(versions),
    ...findings.filter((finding) => !isChange(finding)),
    ...diffUnevaluatedParts(comparison, versions, changes, losses),
    ...diffUnreadText(versions),
  ];
  const warnings = [...before.warnings, ...after.warnings];
  const verdict = verdictOf(changes, doubts);
  const releases = both((side) => models[side].release.label);
  if (releases.old === releases.new) return { verdict, changes, doubts, warnings };
  return {
    verdict,
    changes: markingUnusedRoles(changes, models),
    doubts: markingUnusedRoles(doubts, models),
    warnings,
    releases,
  };
}

/** For two models that differ only in what they model, and not in their files' other settings. */
export function diffModels(old: Model, changed: Model, catalog: unknown): Omit<DiffResult, "warnings"> {
  const comparison = new Comparison({ old, new: changed }, catalog == null ? undefined : readCatalog(catalog));
  const { findings } = compareModels(comparison);
  const changes = bySeverity(findings);
  const doubts = findings.filter((finding) => !isChange(finding));
  return { verdict: verdictOf(changes, doubts), changes, doubts };
}

function bySeverity(findings: readonly Finding[]): Change[] {
  return EFFECTS.flatMap((effect) => findings.filter(isChange).filter((change) => change.effect === effect));
}

function compareModels(comparison: Comparison): { findings: Finding[]; losses: Reassignment[] } {
  const witnesses = new Witnesses(comparison);
  const settings = diffSettings(comparison);
  const users = [diffMappings(comparison, witnesses), diffInternalUsers(comparison, witnesses)];
  const reassignments = users.flatMap((each) => each.reassignments);
  const gains = reassignments.filter(({ side }) => side === "new");
  const losses = distinctBy(
    reassignments.filter(({ side }) => side === "old"),
    ({ role }) => role,
  );
  const roleChanges = [...changedRoles(comparison, settings.isAffected), ...reassignedRoles(comparison, losses)];
  const findings = [
    ...settings.uncertainties,
    ...users.flatMap(({ findings }) => findings),
    ...uncertaintiesOfRoleLists(comparison, losses),
    ...diffRoles(comparison, roleChanges, witnesses),
    ...lossesFromGainedRoles(comparison, reassignedRoles(comparison, gains), witnesses),
    ...diffApplications(comparison, witnesses),
  ];
  return { findings, losses };
}

/** A query can use a user's list of roles to hide documents just as well as to show them. */
function uncertaintiesOfRoleLists({ models }: Comparison, losses: readonly Reassignment[]): Uncertainty[] {
  const readers = losses.length === 0 ? [] : models.new.roles.filter((role) => needsOfRoles([role]).roles);
  const lost = quoteList(losses.map(({ role }) => role));
  return readers.map(({ name, place }) => {
    const message = `role \`${name}\` reads the user's list of roles, so it may give more to those who lose ${lost}`;
    return { role: name, message, new: place };
  });
}

function verdictOf(changes: readonly Change[], uncertainties: readonly Uncertainty[]): DiffResult["verdict"] {
  const mostSevere = changes.at(0)?.effect ?? "same";
  return mostSevere !== "widens" && uncertainties.length > 0 ? "unknown" : mostSevere;
}
