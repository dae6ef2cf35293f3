// What `whatCan` gives.

import type { JsonObject } from "../../bindings/index.js";
import type { Place } from "../../compiler/internal.js";
import type { HeldRole } from "../explain/types.js";
import type { QuestionWarning } from "../warnings/types.js";

export interface WhatCanResult {
  roles: HeldRole[];
  cluster: Permission[];
  indices: IndexPermission[];
  /** `privileges` is `RW` or `RO`. */
  tenants: Permission[];
  run_as: Permission[];
  /** `targets` are the resources. */
  applications: (Permission & { application: string })[];
  /** These are denied, whatever the other lists say. One without `targets` is for the cluster. */
  exclusions: Permission[];
  /** With a catalog: the indices, aliases and data streams on which the user may do anything, by name. */
  catalog?: ReachableIndex[];
  warnings: QuestionWarning[];
}

/** One entry of one role. */
export interface Permission {
  role: string;
  /** Absent for a built-in role. */
  place?: Place;
  /** Privileges, action groups or action patterns, as the role writes them. */
  privileges: string[];
  /** Patterns of indices, tenants, users or resources, with the user's values in place of variables. */
  targets: string[];
  /** What limits the entry, in words, such as "only in the remote clusters `east`". */
  notes: string[];
}

export interface Restrictions {
  /** Document-level security: a document is visible if it matches any of these. */
  queries?: JsonObject[];
  /** Field-level security: no other field is readable. */
  only_fields?: string[];
  hidden_fields?: string[];
  masked_fields?: string[];
}

/** Its restrictions are the entry's own. Where entries overlap, the server combines them. */
export interface IndexPermission extends Permission, Restrictions {}

export interface ReachableIndex {
  name: string;
  kind: "index" | "alias" | "data_stream";
  /** The user's privileges whose every action is allowed here. */
  privileges: string[];
  /** Those that an entry grants here, but of which the server or an exclusion denies some actions. */
  partial: string[];
  /** What a search is restricted to, with all roles combined, and on which concrete indices. */
  restrictions: (Restrictions & { indices: string[] })[];
}
