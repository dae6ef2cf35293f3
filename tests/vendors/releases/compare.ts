// Compares what a server answered with what rolecast predicts.

import { isDeepStrictEqual } from "node:util";
import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { KINDS } from "./requests.js";

export const AGREE = "agree";

/** The errors with which rolecast refuses on purpose. docs/compatibility.md lists them. */
const DELIBERATE = [
  [/^ambiguous-restriction/, "refused, because the server may take either of two restrictions"],
  [/cannot narrow a wildcard beside the data stream/, "refused, because a wildcard stands beside a data stream"],
];

/**
 * A suite is `{release, files, catalog, users, cases: [{user, request, observed}]}`. Gives each case with an `outcome`,
 * which is undefined for a difference that nothing explains.
 */
export function compare({ release, files, catalog, users, cases }) {
  const policy = loadPolicy(compile(files, { release }).bytecode);
  policy.setCatalog(catalog);
  return cases.map(({ user, request, observed }) => {
    const predicted = KINDS[request.kind].predict(policy.subject(users[user]), request);
    return { user: users[user], request, observed, predicted, outcome: outcomeOf(observed, predicted) };
  });
}

function outcomeOf(observed, predicted) {
  if (predicted.error === undefined) return isDeepStrictEqual(observed, predicted) ? AGREE : undefined;
  if (observed.allowed === false) return AGREE;
  const { code, message } = predicted.error;
  return DELIBERATE.find(([pattern]) => pattern.test(`${code}: ${message}`))?.[1];
}
