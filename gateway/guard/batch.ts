// Forwards the granted items of a batch, and puts the others' errors in their places in the response.

import type { Context } from "../context.js";
import type { Batch, Check, Grant, Step } from "../operations/operation.js";
import { failure, orRefusal, Refusal } from "../refusals/refusal.js";
import type { Bytes } from "../request/body.js";
import { membersOf, objectText, partsOf } from "../request/json.js";
import type { Parts } from "../request/path.js";
import type { Amend } from "../upstream.js";
import { judge } from "./judge.js";

/** With no item left there is only a response. */
type JudgedBatch = { response: string } | ForwardedBatch;

interface ForwardedBatch {
  readonly body: string | Bytes;
  /** In place of the operation's. */
  readonly parts?: Parts;
  /** One for each forwarded item, in order. It is empty for a body that is forwarded unchanged. */
  readonly grants: readonly Grant[];
  /** Absent when every item is granted. */
  readonly amend?: Amend;
}

export function judgeBatch(batch: Batch, context: Context): JudgedBatch {
  const judgeOnce = judgeSharingChecks(context);
  const { unchanged } = batch;
  if (unchanged?.steps.every((step) => !(judgeOnce(step) instanceof Refusal))) {
    return { body: unchanged.body, parts: unchanged.parts, grants: [] };
  }

  const shares: string[] = [];
  const positions: number[] = [];
  const grants: Grant[] = [];
  const failures = batch.items.map((item, position) => {
    const failed = ({ type, message, status }: Refusal): string =>
      JSON.stringify(item.failure({ type, reason: message }, status));
    const grant = item.refusal ?? judgeOnce(item);
    if (grant instanceof Refusal) return failed(grant);
    const share = orRefusal(() => item.write(grant));
    if (share instanceof Refusal) return failed(share);
    shares.push(share);
    positions.push(position);
    grants.push(grant);
    return undefined;
  });

  function amend(response: string): string {
    const members = membersOf(response);
    const answers = partsOf(members.get(batch.key) ?? "[]");
    if (answers.length !== shares.length) throw failure(502, "the cluster did not answer each item of the batch");
    let next = 0;
    members.set(batch.key, `[${failures.map((entry) => entry ?? answers[next++]).join(",")}]`);
    if (members.has("errors")) members.set("errors", "true");
    return objectText(members);
  }
  if (shares.length === 0) return { response: amend(JSON.stringify(batch.empty)) };
  return { body: batch.join(shares, positions), grants, amend: shares.length < failures.length ? amend : undefined };
}

/** The writes of a bulk request that are alike share one list of checks, which is then judged only once. */
function judgeSharingChecks(context: Context): (step: Step) => Grant | Refusal {
  const known = new Map<readonly Check[], Grant | Refusal>();
  return (step) => {
    if (step.scope) return orRefusal(() => judge(step, context));
    const verdict = known.get(step.checks) ?? orRefusal(() => judge(step, context));
    known.set(step.checks, verdict);
    return verdict;
  };
}
