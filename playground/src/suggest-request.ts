// Makes up a first request for a policy that has just been opened, so that the picture has something to show.

import { findUser, plainName, SEARCH, withAffixes } from "../../analysis/internal.js";
import type { DecisionRequest, Policy } from "../../bindings/index.js";
import type { Model } from "../../compiler/internal.js";

const MAX_MAPPINGS_TRIED = 20;

/** Prefers a search that is allowed with restrictions, then one that is allowed. */
export function suggestRequest(model: Model, policy: Policy): DecisionRequest {
  const requests = model.mappings.slice(0, MAX_MAPPINGS_TRIED).flatMap(({ rule, roles }) => {
    const found = findUser(rule, model);
    if (typeof found === "string") return [];
    const grants = model.roles.filter(({ name }) => roles.includes(name)).flatMap(({ indices }) => indices);
    const names = grants
      .flatMap(({ names }) => withAffixes(names).slice(0, 1))
      .flatMap(({ syntax }) => plainName(syntax) ?? []);
    return names.map((name) => ({ user: found.user, action: SEARCH, indices: [name] }));
  });
  const allowed = requests.filter((request) => policy.decide(request).allowed);
  const restricted = allowed.find((request) =>
    Object.values(policy.decide(request).access ?? {}).some(({ queries }) => queries),
  );
  return restricted ?? allowed[0] ?? { user: { username: "ann" }, action: SEARCH, indices: ["logs-1"] };
}
