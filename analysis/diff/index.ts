// Compares what two policies mean. Automata find the few requests that could be decided differently, and the
// evaluator decides them. Whatever is not proved equal or narrower is reported.

import { readCatalog } from "../../bindings/internal.js";
import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { readPolicy } from "../../compiler/internal.js";
import { quoteList } from "../words.js";
import { diffApplications } from "./applications.js";
import { Witnesses } from "./evidence/witnesses.js";
import { diffInternalUsers } from "./internal-users.js";
import { diffMappings } from "./mappings.js";
import { Comparison } from "./model/comparison.js";
import { distinctBy } from "./model/sides.js";
import { needsOfRoles } from "./model/user-values.js";
import { changedRoles, type Loss, lostRoles } from "./roles/role-changes.js";
import { diffRoles } from "./roles/roles.js";
import { diffSettings } from "./settings.js";
import type { Change, DiffResult, Effect, Finding, Uncertainty } from "./types.js";

export interface DiffOptions extends CompileOptions {
  /** Aliases and data streams, as `policy.setCatalog` takes them. Without it, every name is a plain index. */
  readonly catalog?: unknown;
}

const EFFECTS: readonly Effect[] = ["widens", "unknown", "narrows"];

/** Finds the changes of meaning between two policies, each with a request that shows it. Throws `PolicyError` as `compile` does.
 * @example diff({ "roles.yml": before }, { "roles.yml": after }).verdict // "narrows" */
export function diff(oldFiles: PolicyFiles, newFiles: PolicyFiles, options: DiffOptions = {}): DiffResult {
  const { catalog, ...compileOptions } = options;
  const [before, after] = [oldFiles, newFiles].map((files) => readPolicy(files, compileOptions));
  const comparison = new Comparison(
    { old: before.model, new: after.model },
    catalog == null ? undefined : readCatalog(catalog),
  );

  const findings = findAll(comparison);
  const changes = EFFECTS.flatMap((effect) => findings.filter(isChange).filter((change) => change.effect === effect));
  const doubts = findings.filter((finding) => !isChange(finding));
  return { verdict: verdictOf(changes, doubts), changes, doubts, warnings: [...before.warnings, ...after.warnings] };
}

function findAll(comparison: Comparison): Finding[] {
  const witnesses = new Witnesses(comparison);
  const settings = diffSettings(comparison);
  const users = [diffMappings(comparison, witnesses), diffInternalUsers(comparison, witnesses)];
  const losses = distinctBy(
    users.flatMap((each) => each.losses),
    ({ role }) => role,
  );
  const changes = [...changedRoles(comparison, settings.isAffected), ...lostRoles(comparison, losses)];
  return [
    ...settings.doubts,
    ...users.flatMap(({ findings }) => findings),
    ...uncertaintiesOfRoleLists(comparison, losses),
    ...diffRoles(comparison, changes, witnesses),
    ...diffApplications(comparison, witnesses),
  ];
}

/** A query can use a user's list of roles to hide documents just as well as to show them. */
function uncertaintiesOfRoleLists({ models }: Comparison, losses: readonly Loss[]): Uncertainty[] {
  const readers = losses.length === 0 ? [] : models.new.roles.filter((role) => needsOfRoles([role]).roles);
  const lost = quoteList(losses.map(({ role }) => role));
  return readers.map(({ name, place }) => {
    const message = `role \`${name}\` reads the user's list of roles, so it may give more to those who lose ${lost}`;
    return { role: name, message, new: place };
  });
}

function isChange(finding: Finding): finding is Change {
  return "witness" in finding;
}

function verdictOf(changes: readonly Change[], doubts: readonly Uncertainty[]): DiffResult["verdict"] {
  const mostSevere = changes.at(0)?.effect ?? "same";
  return mostSevere !== "widens" && doubts.length > 0 ? "unknown" : mostSevere;
}
