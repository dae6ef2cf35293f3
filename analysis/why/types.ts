// What `why` answers.

import type { DecisionRequest, JsonObject } from "../../bindings/index.js";
import type { Diagnostic } from "../../compiler/index.js";
import type { Place } from "../../compiler/internal.js";
import type { Explanation, Note } from "../explain/types.js";
import type { Assignment } from "../who-can/types.js";

export interface WhyResult {
  /** One for each user and action that the text mentions. */
  readonly refusals: ExplainedRefusal[];
  /** The new content of each file that the fixes change. */
  readonly changedFiles: Record<string, string | Uint8Array>;
  /** The compiler's. */
  readonly warnings: Diagnostic[];
}

export interface ExplainedRefusal {
  /** The server's words. */
  readonly message: string;
  /** `unknown` means that the message says too little; `notes` tell what is missing. */
  readonly verdict: "refused" | "allowed" | "unknown";
  /** What the message was taken to mean. It has no question if the message names no index. */
  readonly request: DecisionRequest;
  readonly explanation: Explanation;
  readonly notes: Note[];
  readonly fix?: Fix;
}

/** A change after which the policy allows the request. It has been compiled and asked again. */
export interface Fix {
  readonly role: string;
  /** Where the role is defined. Absent for a new role, which the user must also be given. */
  readonly place?: Place;
  /** The change in one sentence. */
  readonly summary: string;
  /** What to add to the role, with the keys that the server uses. */
  readonly add: JsonObject;
  /** Why the fix is not part of `changedFiles`. Absent if it is. */
  readonly notEditable?: string;
  /** The actions that the server will ask for next. The fix covers them. */
  readonly followUps: string[];
  /** Everyone who has the role, and so gains as well. */
  readonly holders: Assignment[];
  readonly warnings: Note[];
}
