// What `replay` takes and returns.

import type { CompileOptions, Diagnostic, PolicyFiles } from "../../compiler/index.js";
import type { LogOptions, LogSummary, Usage } from "../audit-log/types.js";
import type { UndecidedReason } from "./reasons.js";

/** The options that `replay` and `tighten` share. */
export interface TrafficOptions extends CompileOptions, LogOptions {
  /** Aliases and data streams, as `policy.setCatalog` takes them. */
  readonly catalog?: unknown;
  /** Users by name, or a list of users. The policy's mappings give them their roles, whatever the log says. */
  readonly users?: unknown;
}

export interface ReplayOptions extends TrafficOptions {
  /** The policy that produced the log. It is only used to name the roles that allowed a request. */
  readonly before?: PolicyFiles;
}

/** The requests of one user, for one action, on indices that differ only in their dates. */
export interface RequestGroup extends Usage {
  readonly user: string;
  /** As it was logged. */
  readonly action: string;
  /** As they were logged, with several names of one series folded into `logs-*`. Empty for a cluster action. */
  readonly indices: string[];
  /** Present if the check was whether the user may run as this other user. */
  readonly run_as?: string;
  /** The indices on which the policy does not allow the action. */
  readonly refused_indices?: string[];
  /** The actions that the user lacks, if the server checks others than the logged one. */
  readonly missing_actions?: string[];
  /** The user's roles, if the log lists them. */
  readonly logged_roles?: string[];
  /** The roles that used to allow it, if they are known. */
  readonly allowed_by?: string[];
}

export interface UndecidedGroup extends RequestGroup {
  readonly reason: UndecidedReason;
  /** The reason as a sentence. */
  readonly message: string;
}

/** In each list, the group with the most requests comes first. */
export interface ReplayResult {
  readonly newly_refused: RequestGroup[];
  /** Requests that still succeed, but on fewer indices. */
  readonly narrowed: RequestGroup[];
  readonly newly_allowed: RequestGroup[];
  readonly undecided: UndecidedGroup[];
  readonly log: LogSummary;
  /** What else limits the result, as sentences. */
  readonly notes: string[];
  /** The compiler's warnings. */
  readonly warnings: Diagnostic[];
}
