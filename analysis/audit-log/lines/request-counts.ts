// Counts requests rather than lines, before it is known which checks a report will group together.
// Checks that could share a group are a family. One request may have several checks of a family, as when a bulk request
// writes to two days' indices, so requests are counted for each combination of checks that occurs.

import { RecentRequests, type RequestHash } from "./recent-requests.js";

/** Beyond these, a request is counted once more for each further check that it has. */
const MAX_COMBINATIONS = 500_000;
const MAX_COMBINATION_SIZE = 256;

export interface Family {
  readonly number: number;
  readonly combinations: Combination[];
}

export interface Combination {
  readonly number: number;
  readonly family: Family;
  /** Each check is represented by the number of the combination that holds only that check. Sorted. */
  readonly members: readonly number[];
  /** How many requests had exactly these checks of the family. */
  requests: number;
  /** What the combination becomes when a request has one more check. */
  next?: Map<Combination, Combination>;
}

export class RequestCounts {
  readonly #families = new Map<string, Family>();
  /** By number. 0 is unused, because it means "none" in `RecentRequests`. */
  readonly #combinations: Combination[] = new Array(1);
  readonly #byMembers = new Map<string, Combination>();
  readonly #recent = new RecentRequests();
  #transitions = 0;

  /** Returns the combination that stands for a new check. */
  addCheck(familyKey: string): Combination {
    const family = this.#families.get(familyKey) ?? { number: this.#families.size, combinations: [] };
    this.#families.set(familyKey, family);
    return this.#create(family, [this.#combinations.length]);
  }

  /** Counts one line. Returns false if the request has had this check before. */
  add(check: Combination, request: RequestHash): boolean {
    const earlierNumber = request.isPresent ? this.#recent.get(request, check.family.number) : 0;
    let combination = check;
    if (earlierNumber !== 0) {
      const earlier = this.#combinations[earlierNumber];
      const joined = earlier === check ? earlier : (earlier.next?.get(check) ?? this.#join(earlier, check));
      if (joined === earlier) return false;
      if (joined !== undefined) earlier.requests--;
      combination = joined ?? check;
    }
    combination.requests++;
    if (request.isPresent) this.#recent.set(request, check.family.number, combination.number);
    return true;
  }

  /** How many requests had at least one of these checks. */
  requestsWith(checks: readonly Combination[]): number {
    const numbers = new Set(checks.map(({ number }) => number));
    const families = new Set(checks.map(({ family }) => family));
    return [...families]
      .flatMap(({ combinations }) => combinations)
      .filter(({ members }) => members.some((member) => numbers.has(member)))
      .reduce((sum, { requests }) => sum + requests, 0);
  }

  #join(earlier: Combination, check: Combination): Combination | undefined {
    if (earlier.members.includes(check.number)) return earlier;
    if (this.#transitions >= MAX_COMBINATIONS || earlier.members.length >= MAX_COMBINATION_SIZE) return undefined;
    const members = [...earlier.members, check.number].sort((a, b) => a - b);
    const joined = this.#byMembers.get(members.join()) ?? this.#create(check.family, members);
    this.#byMembers.set(members.join(), joined);
    earlier.next ??= new Map();
    earlier.next.set(check, joined);
    this.#transitions++;
    return joined;
  }

  #create(family: Family, members: readonly number[]): Combination {
    const combination = { number: this.#combinations.length, family, members, requests: 0, next: undefined };
    this.#combinations.push(combination);
    family.combinations.push(combination);
    return combination;
  }
}
