// Forwards the granted items of a batch, and puts the others' errors in their places in the response.

import type { Context } from "../context.js";
import type { Batch, Check, Item } from "../operations/operation.js";
import { failure, Refusal } from "../refusals/refusal.js";
import { membersOf, objectText, partsOf } from "../request/json.js";
import type { Amend } from "../upstream.js";
import { judge } from "./judge.js";

/** With no item left there is only a response. With every item granted, there is nothing to amend. */
type JudgedBatch = { response: string } | { body: string; amend?: Amend };

export function judgeBatch(batch: Batch, context: Context): JudgedBatch {
  const granted = new Set<readonly Check[]>();
  const shares: string[] = [];
  const failures = batch.items.map((item) => {
    try {
      shares.push(shareOf(item, granted, context));
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return JSON.stringify(item.failure({ type: error.type, reason: error.message }));
    }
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
  return { body: batch.join(shares), amend: shares.length < failures.length ? amend : undefined };
}

function shareOf(item: Item, granted: Set<readonly Check[]>, context: Context): string {
  const grant = judge(granted.has(item.checks) ? { ...item, checks: [] } : item, context);
  granted.add(item.checks);
  return item.write(grant);
}
