// Says what the reader of a tightened policy should check.

import { quoteList } from "../words.js";
import type { Job } from "./plan-roles.js";
import type { RoleChange } from "./types.js";
import type { Verifier } from "./verify.js";

export function notesOnTraffic(
  { traffic, checks }: Job,
  { notGranted }: Verifier,
  changes: readonly RoleChange[],
): string[] {
  const notes: string[] = [];
  const { policy } = traffic;
  const unknown = checks.filter((check) => !policy.callerOf(check).isKnown).map(({ user }) => user);
  if (unknown.length > 0 && !changes.some(({ status }) => status === "created")) {
    notes.push(
      `the roles of ${quoteList(unknown)} are unknown, so every role keeps what they used; give a list of users to tighten further`,
    );
  }
  if (notGranted > 0) {
    notes.push(
      `the policy already refuses ${notGranted} of the distinct checks that the log shows as granted; check that it is the policy that produced the log`,
    );
  }
  const removed = changes.filter(({ status }) => status === "removed").map(({ role }) => role);
  const mapped = removed.filter((role) => policy.model.mappings.some(({ roles }) => roles.includes(role)));
  if (mapped.length > 0) notes.push(`role mappings still name the removed roles ${quoteList(mapped)}`);
  if (checks.some(({ usesApiKey }) => usesApiKey)) {
    notes.push(
      "API keys keep their privileges until they are updated or created again; their requests count as their owners'",
    );
  }
  return notes;
}
