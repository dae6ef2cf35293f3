// What the search for near misses starts from.

import type { User } from "../../../bindings/index.js";
import type { Mapping, Model } from "../../../compiler/internal.js";
import type { HeldRole } from "../types.js";

/** A denied request, or a user whose roles were asked for. */
export interface Denial {
  readonly model: Model;
  readonly user: User;
  readonly held: readonly HeldRole[];
  /** The mappings whose rule matches the user, disabled ones too. */
  readonly matching: ReadonlySet<Mapping>;
  /** Whether these further roles would change the answer. */
  readonly wouldHelp: (roles: readonly string[]) => boolean;
}
