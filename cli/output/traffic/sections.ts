// The parts of a replay report that text and Markdown share.

import type { ReplayResult, RequestGroup } from "../../../analysis/index.js";
import { countOf, formatNumber } from "../words.js";

export interface Section {
  readonly kind: "refused" | "narrowed" | "undecided" | "allowed";
  readonly title: string;
  /** Our own words, never the log's. */
  readonly explanation?: string;
  readonly groups: readonly RequestGroup[];
}

/** Formats text that comes from the log. */
type Quote = (text: string) => string;

const MAX_LISTED_NAMES = 8;
const NARROWED = "these requests still succeed, but on fewer indices";
const NEXT_STEPS: Readonly<Record<string, string>> = {
  "unknown-roles": "; add the user to `--users FILE`",
  "unknown-alias": "; give one with `--catalog FILE`",
  "refused-or-narrowed": "; logging `authentication_success` events would show it",
};

/** The worst comes first, and empty sections are left out. */
export function sectionsOf({ newly_refused, narrowed, newly_allowed, undecided }: ReplayResult): Section[] {
  const reasons = new Map(undecided.map(({ reason, message }) => [reason, message + (NEXT_STEPS[reason] ?? "")]));
  const byReason = [...reasons]
    .sort(([a], [b]) => Number(b === "refused-or-narrowed") - Number(a === "refused-or-narrowed"))
    .map(([reason, explanation]): Section => {
      const groups = undecided.filter((group) => group.reason === reason);
      return { kind: "undecided", title: "Undecided", explanation, groups };
    });
  const sections: Section[] = [
    { kind: "refused", title: "Newly refused", groups: newly_refused },
    { kind: "narrowed", title: "Narrowed", explanation: NARROWED, groups: narrowed },
    ...byReason,
    { kind: "allowed", title: "Newly allowed", groups: newly_allowed },
  ];
  return sections.filter(({ groups }) => groups.length > 0);
}

/** It counts groups, because one request can be in several. */
export function summaryOf({ newly_refused, narrowed, newly_allowed, undecided, log }: ReplayResult): string {
  // Such a request certainly loses something, although the log does not show how.
  const losses = undecided.filter(({ reason }) => reason === "refused-or-narrowed").length;
  const changes = Object.entries({
    "newly refused": newly_refused.length,
    "refused or narrowed": losses,
    narrowed: narrowed.length,
    "newly allowed": newly_allowed.length,
  }).filter(([, count]) => count > 0);
  const open = undecided.length > losses ? [["undecided", undecided.length - losses] as const] : [];
  const texts = [...changes, ...open].map(([what, count], position) =>
    position === 0 ? `${countOf(count, "group")} of requests ${what}` : `${formatNumber(count)} ${what}`,
  );
  if (log.granted === 0) texts.push("the log records no grants");
  if (changes.length > 0) return texts.join(", ");
  return texts.length === 0 ? "no change" : `no change found, but ${texts.join(", and ")}`;
}

export function listNames(names: readonly string[], quote: Quote): string {
  const listed = names.slice(0, MAX_LISTED_NAMES).map(quote).join(", ");
  return names.length > MAX_LISTED_NAMES ? `${listed} and ${names.length - MAX_LISTED_NAMES} more` : listed;
}

/** What is missing, and which role used to allow it. */
export function detailsOf(group: RequestGroup, quote: Quote): string[] {
  const { run_as, indices, refused_indices, missing_actions, allowed_by, logged_roles } = group;
  const details: string[] = [];
  if (run_as !== undefined) details.push(`running as ${quote(run_as)}`);
  if (missing_actions) details.push(`lacks ${listNames(missing_actions, quote)}`);
  if (refused_indices && refused_indices.join() !== indices.join()) {
    details.push(`not allowed on ${listNames(refused_indices, quote)}`);
  }
  const roles = allowed_by ?? logged_roles;
  if (roles) {
    const verb = allowed_by ? "was allowed by" : "held";
    details.push(`${verb} the ${roles.length === 1 ? "role" : "roles"} ${listNames(roles, quote)}`);
  }
  return details;
}
