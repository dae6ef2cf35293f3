// What is special about comparing two releases.

import type { Model } from "../../compiler/internal.js";
import type { PolicyVersion } from "./model/policy-version.js";
import { type Both, SIDES } from "./model/sides.js";
import type { Uncertainty } from "./types.js";

/** The comparison leaves these entries out, but a real cluster may instead fail their users' requests. */
export function refusedByNewRelease({ old: before, new: after }: Both<PolicyVersion>): Uncertainty[] {
  const { label } = after.model.release;
  if (label === before.model.release.label) return [];
  const refusedBefore = new Set(before.dropped.map(({ message }) => message));
  return after.dropped
    .filter(({ message }) => !refusedBefore.has(message))
    .map(({ message, help, file, line, column }) => ({
      message: `${label} would refuse to load this: ${message}${help === undefined ? "" : `; ${help}`}`,
      new: { file, line, column },
    }));
}

/** A new release changes dozens of built-in roles. This marks the findings about those that nobody is known to have. */
export function markingUnusedRoles<T extends Uncertainty>(findings: readonly T[], models: Both<Model>): T[] {
  const all = SIDES.map((side) => models[side]);
  const used = new Set([
    ...all.flatMap(({ roles }) => roles.filter(({ builtIn }) => !builtIn).map(({ name }) => name)),
    ...all.flatMap(({ mappings }) => mappings.flatMap(({ roles }) => roles)),
    ...all.flatMap(({ login }) => login.internalUsers.flatMap(({ roles }) => roles)),
  ]);
  const isUnused = ({ role }: T): boolean => role !== undefined && !used.has(role);
  return findings.map((finding) => (isUnused(finding) ? { ...finding, unused_built_in: true } : finding));
}
