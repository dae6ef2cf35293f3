// Collects the warnings about one request.

import type { DecisionRequest, Policy } from "../../bindings/index.js";
import { isStrings, textOf } from "../../bindings/internal.js";
import { missingCatalogWarnings } from "./missing-catalog.js";
import { checkActionName, checkRoleName } from "./names.js";
import type { OptionSyntax, QuestionWarning } from "./types.js";

/** Reports misspelled names, and answers that depend on a missing catalog. It needs only the compiled policy. */
export function warningsFor(policy: Policy, request: DecisionRequest, syntax?: OptionSyntax): QuestionWarning[] {
  // The request may be malformed. The decision reports that.
  const { action, user, limited_by } = request ?? {};
  const roles = new Set([user?.roles, limited_by].flatMap((names) => (isStrings(names) ? names : [])));
  const nameWarnings = [
    typeof action === "string" ? checkActionName(action, syntax) : undefined,
    ...[...roles].map((role) => checkRoleName(role, textOf(policy).roles)),
  ];
  return [...nameWarnings.filter((each) => each !== undefined), ...missingCatalogWarnings(policy, request, syntax)];
}
