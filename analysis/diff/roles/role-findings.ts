// Collects what is found about roles. A claim becomes a change once it has a witness, and a doubt if it gets none.

import { LimitError } from "../../../compiler/internal.js";
import { quoteList } from "../../words.js";
import { type Claim, placesOf } from "../evidence/candidates.js";
import type { Witnesses } from "../evidence/witnesses.js";
import type { RolePair } from "../model/comparison.js";
import { distinctBy } from "../model/sides.js";
import type { Doubt, Finding } from "../types.js";
import type { Trial } from "./role-changes.js";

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

  addClaim(trial: Trial, claim: Claim, partner?: RolePair): void {
    const { pair, loss } = trial;
    const partners = partner ? [partner] : [];
    const holding = loss ? { roles: partners, lost: { pair, by: loss.by } } : { roles: [pair, ...partners] };
    const witness = this.#witnesses.confirm(claim, holding);
    const message = sentenceOf(trial, claim, partner && `beside role \`${partner.name}\``);
    const { effect, kind, places } = claim;
    if (witness) this.#findings.push({ effect, kind, role: pair.name, message, ...places, witness });
    else this.#findings.push({ role: pair.name, message: `it may be that ${message}`, ...places });
  }

  /** For what a made-up role showed, and none of the real ones that were tried. */
  addUnsettled(trial: Trial, claim: Claim, partners: readonly RolePair[]): void {
    const sentence = sentenceOf(trial, claim, `beside a role such as ${quoteList(partners.map(({ name }) => name))}`);
    this.#findings.push({ role: trial.pair.name, message: `it may be that ${sentence}`, ...claim.places });
  }

  addDoubt(doubt: Doubt | undefined): void {
    if (doubt) this.#findings.push(doubt);
  }

  /** Work that is past a budget leaves a doubt. */
  withinBudget({ pair }: Trial, work: () => void): void {
    try {
      if (this.#overruns >= MAX_OVERRUNS) throw new LimitError("too many roles before it were past a limit");
      work();
    } catch (fault) {
      if (!(fault instanceof LimitError)) throw fault;
      this.#overruns++;
      const message = `role \`${pair.name}\` was not compared in full: ${fault.message}`;
      this.#findings.push({ role: pair.name, message, ...placesOf(pair) });
    }
  }
}

function sentenceOf({ pair, loss }: Trial, { phrase }: Claim, beside?: string): string {
  const subject = `${loss ? "losing " : ""}role \`${pair.name}\``;
  return beside ? `${subject}, ${beside}, ${phrase}` : `${subject} ${phrase}`;
}
