// Explains a question for one set of roles, by its kind.

import type { Question } from "../../../bindings/index.js";
import { levelOf } from "../../actions/privileges.js";
import type { CheckQuestion } from "../../questions/types.js";
import type { Context } from "../context.js";
import { indexChecks } from "../indices/checks.js";
import type { Check } from "../types.js";
import { clusterCheck } from "./cluster.js";
import { privilegesChecks } from "./has-privileges.js";
import { runAsCheck } from "./run-as.js";
import { tenantCheck } from "./tenant.js";

export function checksOf(
  context: Context,
  question: Question,
  explainPrivilege: (question: CheckQuestion) => Check[],
): Check[] {
  const { action, run_as, tenant, has_privileges } = question;
  if (run_as !== undefined) return [runAsCheck(context, question, run_as)];
  if (tenant !== undefined) return [tenantCheck(context, question, tenant)];
  if (has_privileges !== undefined) return privilegesChecks(context, question, explainPrivilege);
  if (action === undefined) return [];
  if (levelOf(context.model, action) === "cluster") return [clusterCheck(context, question, action)];
  return indexChecks(context, question, action);
}
