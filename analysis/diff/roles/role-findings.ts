// Collects the findings about roles. A candidate becomes a change if it has a witness, and an uncertainty if not.

import { LimitError } from "../../../compiler/internal.js";
import { quoteList } from "../../words.js";
import { type Candidate, placesOf } from "../evidence/candidates.js";
import type { Witnesses } from "../evidence/witnesses.js";
import type { RolePair } from "../model/comparison.js";
import { distinctBy } from "../model/sides.js";
import type { Change, Finding, Uncertainty } from "../types.js";
import { type RoleChange, subjectOf } from "./role-changes.js";

/** Reaching a limit costs up to a second. After this many, the remaining roles are reported as not compared. */
const MAX_LIMITS_REACHED = 10;

export class RoleFindings {
  readonly #witnesses: Witnesses;
  readonly #findings: Finding[] = [];
  #limitsReached = 0;

  constructor(witnesses: Witnesses) {
    this.#witnesses = witnesses;
  }

  get all(): Finding[] {
    return distinctBy(this.#findings, ({ message }) => message);
  }

  addCandidate(change: RoleChange, candidate: Candidate, partner?: RolePair): void {
    const confirmed = confirmedChange(this.#witnesses, change, candidate, partner);
    if (confirmed) this.#findings.push(confirmed);
    else this.addUnconfirmed(change, candidate, partner ? [partner] : []);
  }

  /** For a difference that no real user was found to show. */
  addUnconfirmed(change: RoleChange, candidate: Candidate, partners: readonly RolePair[]): void {
    const message = `it may be that ${sentenceOf(change, candidate, partners)}`;
    this.#findings.push({ role: change.pair.name, message, ...candidate.places });
  }

  addUncertainty(uncertainty: Uncertainty | undefined): void {
    if (uncertainty) this.#findings.push(uncertainty);
  }

  /** If the work reaches a limit, the role is reported as not compared. */
  withinBudget({ pair }: RoleChange, work: () => void): void {
    try {
      if (this.#limitsReached >= MAX_LIMITS_REACHED) throw new LimitError("too many other roles reached a limit");
      work();
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.#limitsReached++;
      const message = `role \`${pair.name}\` was not compared in full: ${error.message}`;
      this.#findings.push({ role: pair.name, message, ...placesOf(pair) });
    }
  }
}

/** Undefined if no user was found who shows the candidate. */
export function confirmedChange(
  witnesses: Witnesses,
  change: RoleChange,
  candidate: Candidate,
  partner?: RolePair,
): Change | undefined {
  const { pair, reassignment } = change;
  const partners = partner ? [partner] : [];
  const roleSet = reassignment
    ? { roles: partners, reassigned: { pair, ...reassignment } }
    : { roles: [pair, ...partners] };
  const witness = witnesses.confirm(candidate, roleSet);
  const { effect, kind, places } = candidate;
  return (
    witness && { effect, kind, role: pair.name, message: sentenceOf(change, candidate, partners), ...places, witness }
  );
}

function sentenceOf(change: RoleChange, { phrase }: Candidate, partners: readonly RolePair[]): string {
  if (partners.length === 0) return `${subjectOf(change)} ${phrase}`;
  const names = quoteList(partners.map(({ name }) => name));
  return `${subjectOf(change)}, combined with ${partners.length === 1 ? "role" : "one of"} ${names}, ${phrase}`;
}
