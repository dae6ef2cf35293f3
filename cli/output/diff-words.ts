// The words that the plain and the Markdown form of a diff share.

import type { Change, DiffResult, Uncertainty } from "../../analysis/index.js";
import { fileAndLine, inSource } from "../../analysis/internal.js";
import type { Decision } from "../../bindings/index.js";
import { listIn } from "../../compiler/internal.js";
import { countOf, formatNumber } from "./words.js";

const VERDICTS = {
  same: "no change of meaning",
  narrows: "access only narrows",
  widens: "access widens",
  unknown: "access may widen",
};
const EFFECTS = { widens: "widening", unknown: "unknown", narrows: "narrowing" };

/** "access widens: 3 changes (1 widening, 2 narrowing), 1 not proved safe" */
export function summaryOf({ verdict, changes, doubts, releases }: DiffResult): string {
  const heading = releases ? `${VERDICTS[verdict]} from ${releases.old} to ${releases.new}` : VERDICTS[verdict];
  const counts = [];
  if (changes.length > 0) counts.push(countOf(changes.length, "change") + breakdownOf(changes));
  if (doubts.length > 0) counts.push(`${formatNumber(doubts.length)} not proved safe`);
  return counts.length === 0 ? heading : `${heading}: ${counts.join(", ")}`;
}

function breakdownOf(changes: readonly Change[]): string {
  const parts = Object.entries(EFFECTS).flatMap(([effect, word]) => {
    const count = changes.filter((change) => change.effect === effect).length;
    return count === 0 ? [] : [`${formatNumber(count)} ${word}`];
  });
  return parts.length > 1 ? ` (${parts.join(", ")})` : "";
}

export const UNUSED_ROLES_HEADING = "Built-in roles that the policy gives to nobody";

export function isInUse({ unused_built_in }: Uncertainty): boolean {
  return !unused_built_in;
}

/** One line for each unused built-in role and effect. The JSON output has them all. */
export function unusedRoleLines({ changes, doubts }: DiffResult): string[] {
  const groups = new Map<string, Uncertainty[]>();
  for (const finding of [...changes, ...doubts].filter((each) => !isInUse(each))) {
    listIn(groups, `${finding.role} ${"effect" in finding ? finding.effect : ""}`).push(finding);
  }
  return [...groups.keys()].sort().map((key) => {
    const [first, ...others] = groups.get(key) ?? [];
    return others.length === 0 ? first.message : `${first.message}, and ${countOf(others.length, "similar change")}`;
  });
}

export function placesIn(finding: Uncertainty): string[] {
  return [finding.old, finding.new].filter((place) => place !== undefined).map(fileAndLine);
}

/** The witness, as labels and texts. */
export function witnessRows({ kind, witness }: Change): [label: string, text: string][] {
  const rows: [string, string][] = [["request", JSON.stringify(witness.request)]];
  if (witness.new_request) rows.push(["then", JSON.stringify(witness.new_request)]);
  if (witness.catalog) rows.push(["catalog", JSON.stringify(witness.catalog)]);
  if (witness.without_mappings)
    rows.push(["note", "no mapped user is affected, so the example assigns the roles directly"]);
  return [...rows, ["old", outcomeOf(witness.old, kind)], ["new", outcomeOf(witness.new, kind)]];
}

function outcomeOf(decision: Decision, kind: Change["kind"]): string {
  if (decision.error) return `refused: ${decision.error.message}`;
  if (kind === "users") return decision.roles?.length ? `roles ${decision.roles.join(", ")}` : "no roles";
  if (kind === "tenants") return decision.tenant ?? "no access";

  const [access = {}] = Object.values(decision.access ?? {});
  const { queries, fields = [], masked = [] } = access;
  if (kind === "documents") return queries?.map((query) => JSON.stringify(query)).join(" or ") ?? "all documents";
  if (kind === "fields") {
    const shownInSource = inSource(access).fields ?? [];
    const readable = fields.map((field) => {
      if (masked.includes(field)) return `${field} (masked)`;
      return shownInSource.includes(field) ? field : `${field} (not in _source)`;
    });
    return readable.length === 0 ? "hidden" : `reads ${readable.join(", ")}`;
  }
  return (decision.allowed ?? decision.has_privileges?.has_all_requested) ? "allowed" : "denied";
}
