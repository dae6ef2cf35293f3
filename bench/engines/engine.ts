// What every timed engine offers.

import type { Contender } from "../measure.js";
import type { WorkloadRequest } from "../workload.js";

export interface Engine {
  /** Decides for a user whose roles it has worked out before. */
  readonly known: Contender;
  /** Maps the user's groups, then decides. */
  readonly fresh: Contender;
}

/** For each request, what `prepare` made of its user. It is called once for each user. */
export function preparedByUser<T>(
  requests: readonly WorkloadRequest[],
  prepare: (user: WorkloadRequest["user"]) => T,
): T[] {
  const byName = new Map<string, T>();
  return requests.map(({ user }) => {
    const prepared = byName.get(user.username) ?? prepare(user);
    byName.set(user.username, prepared);
    return prepared;
  });
}
