// Compares what roles give: each changed role alone, and then beside the roles that it can work together with.

import { listIn } from "../../compiler/emit/numbering.js";
import { LimitError } from "../../compiler/patterns/error.js";
import { ANY_NAME } from "../probe.js";
import { quoteList } from "../words.js";
import { type Claim, claimsOf, placesOf } from "./claims.js";
import { type Companion, companionsIn, realCompanions } from "./companions.js";
import { allEntriesOf, type Comparison, type RolePair } from "./comparison.js";
import { gravityOf } from "./differences.js";
import { Displacements } from "./displacement.js";
import { type Entry, mayHoldBack } from "./entries.js";
import { gravityIn, Lab, type Observation } from "./lab.js";
import { distinctBy } from "./sides.js";
import { entryBeyondStandIns, type Trial } from "./trials.js";
import type { Finding } from "./types.js";
import type { Witnesses } from "./witnesses.js";

/** Beside one of these roles, the trial's role may do something graver than it does alone. */
interface Suspicion {
  readonly trial: Trial;
  readonly entries: readonly Entry[];
  readonly partners: readonly RolePair[];
  /** What a made-up role showed. Without it, the partners are all that could show anything. */
  readonly claim?: Claim;
}

/** How many real roles are tried for what a made-up one showed. */
const MAX_PARTNERS = 3;
/** Each overrun budget costs up to a second. After this many, the remaining roles are doubts without a try. */
const MAX_OVERRUNS = 10;

export class RoleDiff {
  readonly #comparison: Comparison;
  readonly #witnesses: Witnesses;
  readonly #findings: Finding[] = [];
  /** The gravest that each trial has shown beside another role. One example of it is enough. */
  readonly #shownInCompany = new Map<Trial, number>();
  readonly #displacements: Displacements;
  #overruns = 0;

  constructor(comparison: Comparison, witnesses: Witnesses) {
    this.#comparison = comparison;
    this.#witnesses = witnesses;
    this.#displacements = new Displacements(comparison);
  }

  run(trials: readonly Trial[]): Finding[] {
    if (trials.length === 0) return [];
    const companions = companionsIn(this.#comparison);
    const lab = new Lab(this.#comparison, [
      ...trials.map(({ pair }) => pair),
      ...companions.map(({ madeUp }) => madeUp),
    ]);
    const suspicions = this.#poolSuspicions(trials);
    for (const trial of trials)
      this.#withinBudget(trial, () => suspicions.push(...this.#tryAlone(lab, trial, companions)));

    if (suspicions.length > 0) {
      const pairs = suspicions.flatMap(({ trial, partners }) => [trial.pair, ...partners]);
      const realLab = new Lab(this.#comparison, [...new Set(pairs)]);
      for (const suspicion of suspicions) this.#withinBudget(suspicion.trial, () => this.#settle(realLab, suspicion));
    }
    return distinctBy(this.#findings, ({ message }) => message);
  }

  #withinBudget({ pair }: Trial, work: () => void): void {
    try {
      if (this.#overruns >= MAX_OVERRUNS) throw new LimitError("too many roles before it were past a limit");
      work();
    } catch (fault) {
      if (!(fault instanceof LimitError)) throw fault;
      this.#overruns++;
      this.#findings.push({
        role: pair.name,
        message: `role \`${pair.name}\` was not compared in full: ${fault.message}`,
        ...placesOf(pair),
      });
    }
  }

  #tryAlone(lab: Lab, trial: Trial, companions: readonly Companion[]): Suspicion[] {
    const { pair, changed, loss } = trial;
    const observeAlone = lab.holding(pair);
    const isPlain = !allEntriesOf([pair]).some(mayHoldBack);
    const relevant = companions.filter(({ bearsOnPlainRoles }) => bearsOnPlainRoles || !isPlain);
    const inCompany = relevant.map((companion) => ({
      companion,
      observe: lab.holding(pair, companion.madeUp),
      seen: new Map<Entry, Observation[]>(),
    }));
    const alone: Observation[][] = [];
    for (const spot of lab.spots.of([pair], [...changed.new, ...changed.old])) {
      // A lost role has been reported as narrowing already.
      alone.push(loss ? [] : observeAlone(spot));
      const gravity = loss ? gravityOf("narrows") : gravityIn(alone[alone.length - 1]);
      if (gravity === gravityOf("widens")) continue;
      for (const { companion, observe, seen } of inCompany) {
        if (companion.area === spot.entry.area) listIn(seen, spot.entry).push(...graverThan(gravity, observe(spot)));
      }
    }

    const claims = withoutDerived(claimsOf(this.#comparison, pair, changed, alone.flat()));
    for (const claim of claims) this.#report(trial, claim);
    this.#reportPersonal(trial);
    const displacement = this.#displacements.doubtOf(trial);
    if (displacement) this.#findings.push(displacement);

    return inCompany.flatMap(({ companion, seen }) =>
      [...seen].flatMap(([entry, observations]) => {
        const found = withoutDerived(claimsOf(this.#comparison, pair, changed, observations), claims);
        return found.flatMap((claim) => this.#suspicionOf(trial, claim, entry, companion));
      }),
    );
  }

  #reportPersonal(trial: Trial): void {
    const entry = trial.loss ? undefined : entryBeyondStandIns(this.#comparison, trial);
    if (entry === undefined) return;
    const { name } = trial.pair;
    const message = `role \`${name}\` may change for some values of the variable in \`${entry.pattern.text}\``;
    this.#findings.push({
      role: name,
      message,
      [trial.changed.new.includes(entry) ? "new" : "old"]: entry.pattern.place,
    });
  }

  #suspicionOf(trial: Trial, claim: Claim, entry: Entry, companion: Companion): Suspicion[] {
    const { action, indices } = claim.asked[0].question;
    // A request that names no index is not bound to the entry's pattern.
    const isBound = entry.area !== "indices" || indices !== undefined;
    const suspect = { name: trial.pair.name, action, entry: isBound ? entry : { ...entry, pattern: ANY_NAME } };
    const partners: RolePair[] = [];
    for (const partner of realCompanions(this.#comparison, companion, suspect)) {
      if (trial.loss && partner.name === trial.pair.name) continue;
      if (partners.push(partner) === MAX_PARTNERS) break;
    }
    return partners.length === 0 ? [] : [{ trial, entries: [entry], partners, claim }];
  }

  /** Entries of one pool share their actions and restrictions across roles, so each other role in it is tried. */
  #poolSuspicions(trials: readonly Trial[]): Suspicion[] {
    const { reader, pairs } = this.#comparison;
    const poolOf = ({ grant }: Entry): string | undefined => grant && reader.poolOf(grant);
    const members = new Map<string | undefined, RolePair[]>();
    for (const pair of pairs.values()) {
      for (const pool of new Set(allEntriesOf([pair]).map(poolOf))) if (pool) listIn(members, pool).push(pair);
    }
    return trials.flatMap((trial) => {
      const entries = trial.loss ? [] : [...trial.changed.new, ...trial.changed.old].filter(poolOf);
      const partners = [...new Set(entries.map(poolOf))].flatMap((pool) => members.get(pool) ?? []);
      const others = [...new Set(partners)].filter((partner) => partner !== trial.pair);
      return others.length === 0 ? [] : [{ trial, entries, partners: others }];
    });
  }

  #settle(lab: Lab, { trial, entries, partners, claim }: Suspicion): void {
    const wanted = gravityOf(claim?.effect ?? "widens");
    const isShown = (): boolean => (this.#shownInCompany.get(trial) ?? 0) >= wanted;
    for (const partner of partners) if (!isShown()) this.#tryBeside(lab, trial, entries, partner);
    if (claim === undefined || isShown()) return;

    const beside = `beside a role such as ${quoteList(partners.map(({ name }) => name))}`;
    this.#findings.push({
      role: trial.pair.name,
      message: `it may be that ${sentenceOf(trial, claim, beside)}`,
      ...claim.places,
    });
  }

  #tryBeside(lab: Lab, trial: Trial, entries: readonly Entry[], partner: RolePair): void {
    const { pair, changed, loss } = trial;
    const observeBoth = lab.holding(pair, partner);
    const observeEach = [lab.holding(pair), lab.holding(partner)];
    const least = Math.max(this.#shownInCompany.get(trial) ?? 0, loss ? gravityOf("narrows") : 0);
    const observations = [...lab.spots.of([pair, partner], entries)].flatMap((spot) => {
      const gravity = Math.max(least, ...observeEach.map((observe) => gravityIn(observe(spot))));
      return graverThan(gravity, observeBoth(spot));
    });
    for (const claim of withoutDerived(claimsOf(this.#comparison, pair, changed, observations))) {
      this.#report(trial, claim, partner);
      this.#shownInCompany.set(trial, Math.max(this.#shownInCompany.get(trial) ?? 0, gravityOf(claim.effect)));
    }
  }

  #report(trial: Trial, claim: Claim, partner?: RolePair): void {
    const { pair, loss } = trial;
    const partners = partner ? [partner] : [];
    const holding = loss ? { roles: partners, lost: { pair, by: loss.by } } : { roles: [pair, ...partners] };
    const witness = this.#witnesses.confirm(claim, holding);
    const message = sentenceOf(trial, claim, partner && `beside role \`${partner.name}\``);
    const { effect, kind, places } = claim;
    if (witness) this.#findings.push({ effect, kind, role: pair.name, message, ...places, witness });
    else this.#findings.push({ role: pair.name, message: `it may be that ${message}`, ...places });
  }
}

function sentenceOf({ pair, loss }: Trial, { phrase }: Claim, beside?: string): string {
  const subject = `${loss ? "losing " : ""}role \`${pair.name}\``;
  return beside ? `${subject}, ${beside}, ${phrase}` : `${subject} ${phrase}`;
}

function graverThan(gravity: number, observations: readonly Observation[]): Observation[] {
  return observations.flatMap((observation) => {
    const differences = observation.differences.filter(({ effect }) => gravityOf(effect) > gravity);
    return differences.length === 0 ? [] : [{ ...observation, differences }];
  });
}

function withoutDerived(claims: readonly Claim[], earlier: readonly Claim[] = []): Claim[] {
  const effects = new Set([...claims.filter(({ isDerived }) => !isDerived), ...earlier].map(({ effect }) => effect));
  return claims.filter(({ isDerived, effect }) => !isDerived || !effects.has(effect));
}
