// Collects what is found about roles. A candidate becomes a change once it has a witness, and a doubt if it gets none.

import { LimitError } from "../../../compiler/internal.js";
import { quoteList } from "../../words.js";
import { type Candidate, placesOf } from "../evidence/candidates.js";
import type { Witnesses } from "../evidence/witnesses.js";
import type { RolePair } from "../model/comparison.js";
import { distinctBy } from "../model/sides.js";
import type { Finding, Uncertainty } from "../types.js";
import type { RoleChange } from "./role-changes.js";

/** Each overrun budget costs up to a second. After this many, the remaining roles are doubts without a try. */
const MAX_OVERRUNS = 10;

export class RoleFindings {
  readonly #witnesses: Witnesses;
  readonly #findings: Finding[] = [];
  #overruns = 0;

  constructor(witnesses: Witnesses) {
    this.#witnesses = witnesses;
  }

  get all(): Finding[] {
    return distinctBy(this.#findings, ({ message }) => message);
  }

  addCandidate(change: RoleChange, candidate: Candidate, partner?: RolePair): void {
    const { pair, loss } = change;
    const partners = partner ? [partner] : [];
    const holding = loss ? { roles: partners, lost: { pair, by: loss.by } } : { roles: [pair, ...partners] };
    const witness = this.#witnesses.confirm(candidate, holding);
    const message = sentenceOf(change, candidate, partner && `beside role \`${partner.name}\``);
    const { effect, kind, places } = candidate;
    if (witness) this.#findings.push({ effect, kind, role: pair.name, message, ...places, witness });
    else this.#findings.push({ role: pair.name, message: `it may be that ${message}`, ...places });
  }

  /** For what a made-up role showed, and none of the real ones that were tried. */
  addUnconfirmed(change: RoleChange, candidate: Candidate, partners: readonly RolePair[]): void {
    const sentence = sentenceOf(
      change,
      candidate,
      `beside a role such as ${quoteList(partners.map(({ name }) => name))}`,
    );
    this.#findings.push({ role: change.pair.name, message: `it may be that ${sentence}`, ...candidate.places });
  }

  addUncertainty(doubt: Uncertainty | undefined): void {
    if (doubt) this.#findings.push(doubt);
  }

  /** Work that is past a budget leaves a doubt. */
  withinBudget({ pair }: RoleChange, work: () => void): void {
    try {
      if (this.#overruns >= MAX_OVERRUNS) throw new LimitError("too many roles before it were past a limit");
      work();
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.#overruns++;
      const message = `role \`${pair.name}\` was not compared in full: ${error.message}`;
      this.#findings.push({ role: pair.name, message, ...placesOf(pair) });
    }
  }
}

function sentenceOf({ pair, loss }: RoleChange, { phrase }: Candidate, beside?: string): string {
  const subject = `${loss ? "losing " : ""}role \`${pair.name}\``;
  return beside ? `${subject}, ${beside}, ${phrase}` : `${subject} ${phrase}`;
}
