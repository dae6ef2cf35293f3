// Says what the reader of a tightened policy should check.

import { quoteList } from "../words.js";
import type { Job } from "./job.js";
import type { RoleChange } from "./types.js";

export function notesOnTraffic({ traffic, checks, verifier }: Job, changes: readonly RoleChange[]): string[] {
  const notes: string[] = [];
  const { policy } = traffic;
  const unknown = checks.filter((check) => !policy.callerOf(check).isKnown).map(({ user }) => user);
  if (unknown.length > 0 && !changes.some(({ status }) => status === "created")) {
    notes.push(
      `the roles of ${quoteList(unknown)} are unknown, so every role keeps what they used; give a list of users to tighten further`,
    );
  }
  if (verifier.notGranted.size > 0) {
    notes.push(
      `the policy already refuses ${verifier.notGranted.size} of the distinct checks that the log shows as granted; check that it is the policy that produced the log`,
    );
  }
  const removed = changes.filter(({ status }) => status === "removed").map(({ role }) => role);
  const mapped = removed.filter((role) => policy.model.mappings.some(({ roles }) => roles.includes(role)));
  if (mapped.length > 0) notes.push(`role mappings still name the removed roles ${quoteList(mapped)}`);
  const held = new Set(checks.flatMap((check) => policy.callerOf(check).user.roles));
  const stillHeld = removed.filter((role) => held.has(role));
  if (stillHeld.length > 0) {
    notes.push(
      `active users hold the removed roles ${quoteList(stillHeld)}; keep them assigned if a document query or a setting such as \`restapi.roles_enabled\` refers to their names`,
    );
  }
  if (checks.some(({ usesApiKey }) => usesApiKey)) {
    notes.push(
      "API keys keep their privileges until they are updated or created again; their requests count as their owners'",
    );
  }
  return notes;
}
