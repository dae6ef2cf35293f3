// What `tighten` takes and returns.

import type { Diagnostic, PolicyFiles } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";
import type { LogSummary } from "../audit-log/types.js";
import type { TrafficOptions } from "../replay/types.js";

export interface TightenOptions extends TrafficOptions {
  /** Change only these roles. */
  readonly roles?: readonly string[];
  /** Change no role, but add one named `role` that has what `user` used. */
  readonly newRole?: { readonly user: string; readonly role: string };
  /** Also tighten the roles of users who call `_has_privileges`, although the log does not show what they ask about. */
  readonly ignoreHasPrivileges?: boolean;
}

export interface IndexEntry {
  readonly names: string[];
  readonly privileges: string[];
}

export interface EntryChange {
  /** Null in a new role. */
  readonly before: IndexEntry | null;
  /** Empty if the entry was removed. It is split if its patterns were used in different ways. */
  readonly after: IndexEntry[];
  /** The patterns through which nothing was used. */
  readonly unused_names: string[];
}

export interface ListChange {
  readonly before: string[];
  readonly after: string[];
}

export interface RoleChange {
  readonly role: string;
  readonly status: "removed" | "tightened" | "created";
  /** Where the role is in the old policy, or in the new one if it was created. */
  readonly place: Place;
  /** These two are absent if they did not change. */
  readonly cluster?: ListChange;
  readonly run_as?: ListChange;
  /** Only the entries that changed. */
  readonly indices: EntryChange[];
}

/** A change that was checked like the others, but that the user has to make. */
export interface ProposedChange extends RoleChange {
  /** Why the role's file cannot be edited, as a clause that can follow "because". */
  readonly reason: string;
}

/** A role, or a part of one, that was kept although the log shows no use of it. */
export interface KeptGrant {
  readonly role: string;
  readonly message: string;
}

export interface TightenResult {
  /** The whole new policy, under the names of the old files. */
  readonly files: PolicyFiles;
  readonly changes: RoleChange[];
  readonly proposals: ProposedChange[];
  readonly kept: KeptGrant[];
  readonly log: LogSummary;
  /** What else limits the result, as sentences. */
  readonly notes: string[];
  /** The compiler's warnings about the old policy. */
  readonly warnings: Diagnostic[];
}
