// Answers the form's questions about one user.

import {
  type CheckRequest,
  type ExplainedRefusal,
  type Explanation,
  type WhatCanResult,
  why,
} from "../../../analysis/index.js";
import { verdictOf, whatCanWith, writeBlock } from "../../../analysis/internal.js";
import { decode } from "../../../compiler/internal.js";
import type { Files, FormValues, PolicySource } from "../workspace.js";
import { explainerOf, policyFilesIn } from "./compile.js";
import { type Graph, toGraph } from "./graph.js";
import { linesOf, listOf, pageSyntax, questionOf, required, userOf, withoutAbsent } from "./request.js";

export interface FormInput {
  readonly policy: PolicySource;
  readonly form: FormValues;
}

export interface Asked {
  readonly request: CheckRequest;
  readonly explanation: Explanation;
  readonly isAllowed: boolean;
  readonly graph: Graph;
}

export interface Refusal extends ExplainedRefusal {
  readonly graph: Graph;
  /** What the fix adds to the role, as YAML. */
  readonly addition?: string;
}

export interface Refusals {
  readonly refusals: readonly Refusal[];
  readonly fixedFiles: Files;
}

export function ask({ policy, form }: FormInput): Asked {
  const explainer = explainerOf(policy);
  const request = { user: userOf(form, explainer.policy), ...questionOf(form) };
  const explanation = explainer.explain(request, pageSyntax);
  const isAllowed = verdictOf(explanation.decision) === true;
  return { request, explanation, isAllowed, graph: toGraph(request.user, explanation) };
}

export function listPermissions({ policy, form }: FormInput): WhatCanResult & { username?: string } {
  const explainer = explainerOf(policy);
  const user = userOf(form, explainer.policy);
  return { ...whatCanWith(explainer, user, pageSyntax), username: user.username };
}

export function explainRefusals({ policy, form }: FormInput): Refusals {
  const { model, catalog } = explainerOf(policy);
  const text = required(form.refusal, "the body of a 403, an exception or a log line");
  const groups = linesOf(form.refusalGroups);
  const groupsKey = model.dialect === "elasticsearch" ? "groups" : "backend_roles";
  const user = withoutAbsent({ [groupsKey]: groups.length > 0 ? groups : undefined, roles: listOf(form.refusalRoles) });
  const options = { ...policy.options, catalog, user, indices: listOf(form.refusalIndices) };

  const { refusals, changedFiles } = why(policyFilesIn(policy.files), text, options);
  return {
    refusals: refusals.map((refusal) => ({
      ...refusal,
      graph: toGraph(refusal.request.user, refusal.explanation),
      addition: refusal.fix && writeBlock(refusal.fix.add),
    })),
    fixedFiles: Object.fromEntries(
      Object.entries(changedFiles).map(([name, content]) => [name, decode(name, content)]),
    ),
  };
}
