// What `explain` answers.

import type { Place, Release } from "../../compiler/internal.js";
import type { Answer } from "../questions/types.js";
import type { QuestionWarning } from "../warnings/types.js";

export interface Explanation {
  /** What `policy.decide` gives, with more detail for a privilege or a REST call. */
  decision: Answer;
  /** One for each of `decision.roles`. */
  roles: HeldRole[];
  /** One for each index of the request, or one for the whole of any other question. */
  checks: Check[];
  /** For a denial: mappings and roles that would have allowed it, nearest first. */
  misses: Note[];
  /** Misspelled names in the request, and answers that depend on a missing catalog. */
  warnings: QuestionWarning[];
  /** The server release whose behaviour the answer follows. */
  release: Release;
}

export interface HeldRole {
  name: string;
  defined: "policy" | "built-in" | "nowhere";
  place?: Place;
  /** The key of the user that names the role itself. */
  direct?: "roles" | "backend_roles";
  mappings: MappingMatch[];
}

export interface MappingMatch {
  name: string;
  place: Place;
  /** The parts of its rule that match the user. */
  conditions: { message: string; place: Place }[];
}

export interface Check {
  /** In words, such as "`indices:data/read/search` on `logs-1`". */
  question: string;
  /** The evaluator's answer to this part, asked alone. */
  allowed: boolean;
  /** For a REST call, this completes "also needed if ...". Such a check does not decide the verdict. */
  condition?: string;
  grants: Grant[];
  /** The restrictions that apply, or the reasons for a denial. */
  notes: Note[];
}

/** An entry of a role that grants the question, or a part of it. A built-in role's entries have no place. */
export interface Grant {
  role: string;
  /** The privilege, action group or action pattern. */
  privilege?: Citation;
  /** The pattern that matched the index, the user to run as or the tenant. */
  pattern?: Citation;
  place?: Place;
}

export interface Citation {
  text: string;
  place?: Place;
}

export interface Note {
  /** Stable, in kebab case, such as `case-differs`. */
  code: string;
  message: string;
  help?: string;
  role?: string;
  mapping?: string;
  place?: Place;
}
