// Refuses what a cluster with its own security would certainly refuse as a whole.

import { textOf } from "../../bindings/internal.js";
import type { Context } from "../context.js";
import { SEARCH } from "../operations/checks.js";
import { readOperation } from "../operations/index.js";
import type { Check } from "../operations/operation.js";
import { unsupported } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";

/** Search Guard and OpenSearch may check these by tenant, whatever the roles say of the index. */
const DASHBOARDS_INDEX = /(^|,)\.(kibana|opensearch_dashboards)/;

/** Throws a denial. Any other refusal means that the cluster must decide. */
export function precheck(call: Call, context: Context): void {
  if (!call.route.isConfirmed) unsupported("a verdict on a route whose action no server has confirmed");
  const { checks, scope } = readOperation(call);
  demandCertain(checks, context);
  if (!scope || scope.isConditional) return;
  demandCertain([scope], context);
  const { indices = [], access = {} } = context.demand(scope.question);
  const further = scope.further?.(indices, Object.keys(access)) ?? [];
  // With `do_not_fail_on_forbidden`, the server narrows a search that follows, and may not refuse it.
  const narrows = textOf(context.policy).expressions.startsWith("narrow-all");
  demandCertain(narrows ? further.filter(({ question }) => question.action !== SEARCH) : further, context);
}

function demandCertain(checks: readonly Check[], context: Context): void {
  for (const { question, isConditional } of checks) {
    if (isConditional || question.indices?.length === 0) continue;
    const names = question.indices?.join() ?? question.expression ?? "";
    if (context.isByMembers && DASHBOARDS_INDEX.test(names)) unsupported("a verdict on the index of a tenant");
    context.demand(question);
  }
}
