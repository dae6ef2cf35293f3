// The words that the plain and the Markdown form of a diff share.

import type { Change, DiffResult, Uncertainty } from "../../analysis/index.js";
import { fileAndLine } from "../../analysis/internal.js";
import type { Decision } from "../../bindings/index.js";
import { countOf } from "./words.js";

const VERDICTS = {
  same: "no change of meaning",
  narrows: "access only narrows",
  widens: "access widens",
  unknown: "access may widen",
};

/** "access widens: 2 changes, 1 doubt" */
export function summaryOf({ verdict, changes, doubts }: DiffResult): string {
  const counts = [];
  if (changes.length > 0) counts.push(countOf(changes.length, "change"));
  if (doubts.length > 0) counts.push(countOf(doubts.length, "doubt"));
  return counts.length === 0 ? VERDICTS[verdict] : `${VERDICTS[verdict]}: ${counts.join(", ")}`;
}

export function placesIn(finding: Uncertainty): string[] {
  return [finding.old, finding.new].filter((place) => place !== undefined).map(fileAndLine);
}

/** The witness, as labels and texts. */
export function witnessRows({ kind, witness }: Change): [label: string, text: string][] {
  const rows: [string, string][] = [["request", JSON.stringify(witness.request)]];
  if (witness.new_request) rows.push(["then", JSON.stringify(witness.new_request)]);
  if (witness.catalog) rows.push(["catalog", JSON.stringify(witness.catalog)]);
  if (witness.without_mappings) rows.push(["given", "these roles alone: no mapped user was found in whom it shows"]);
  return [...rows, ["old", outcomeOf(witness.old, kind)], ["new", outcomeOf(witness.new, kind)]];
}

function outcomeOf(decision: Decision, kind: Change["kind"]): string {
  if (decision.error) return `refused: ${decision.error.message}`;
  if (kind === "users") return decision.roles?.length ? `roles ${decision.roles.join(", ")}` : "no roles";
  if (kind === "tenants") return decision.tenant ?? "no access";

  const [{ queries, fields = [], masked = [] } = {}] = Object.values(decision.access ?? {});
  if (kind === "documents") return queries?.map((query) => JSON.stringify(query)).join(" or ") ?? "all documents";
  if (kind === "fields") {
    const readable = fields.map((field) => (masked.includes(field) ? `${field} (masked)` : field));
    return readable.length === 0 ? "hidden" : `reads ${readable.join(", ")}`;
  }
  return (decision.allowed ?? decision.has_privileges?.has_all_requested) ? "allowed" : "denied";
}
