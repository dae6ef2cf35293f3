// The refusals for a gateway whose knowledge of the cluster is out of date. Their status tells a client to try again.

import { failure } from "./refusal.js";

/** The message names no index, because the user may not be allowed to know of it. */
export function staleCatalog(): never {
  throw failure(503, "the indices behind a name have changed since the gateway read its catalog: try again shortly");
}

export function staleMappings(problem: string): never {
  throw failure(
    503,
    `the gateway needs current mappings to apply field restrictions, and ${problem}: try again shortly`,
  );
}
