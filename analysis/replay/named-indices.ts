// Elasticsearch logs wildcards expanded, but a list can still show that one of its names stood alone in the request.
// A name that resembles no other in the list can only have shared a wildcard with them if that wildcard was `*`, and it
// was not if the user could see another index at the time.

import { listIn } from "../../compiler/internal.js";
import type { AuditLog, LoggedCheck, Usage } from "../audit-log/types.js";
import { SEARCH } from "../model/restriction-kinds.js";
import { isPlainName } from "./known-indices.js";

/** Names resemble each other if they start alike, or have a part of this length in common. */
const COMMON_LENGTH = 3;
/** Each may cost a few searches of a cluster. */
const MAX_WITNESSES = 8;
/** A client does not write out a longer list. */
const MAX_NAMES = 20;

export class NamedIndices {
  readonly #log: AuditLog;
  readonly #usages = new Map<LoggedCheck, Usage>();
  #searchesByCaller: Map<string, LoggedCheck[]> | undefined;

  constructor(log: AuditLog) {
    this.#log = log;
  }

  /** Whether the client wrote one of the names as a term of its own. False means that the log does not show it. */
  async includesOneOf(check: LoggedCheck, names: readonly string[]): Promise<boolean> {
    const { action, indices } = check;
    if (action !== SEARCH || indices.length > MAX_NAMES) return false;
    const isUnlikeOthers = (name: string): boolean =>
      indices.every((other) => other === name || !resembles(name, other));
    if (!names.some(isUnlikeOthers)) return false;

    // A wildcard does not reach hidden indices, whose names usually start with a dot.
    const isLeftOut = (name: string): boolean => isPlainName(name) && !name.startsWith(".") && !indices.includes(name);
    const { first, last } = await this.#usageOf(check);
    let tried = 0;
    for (const witness of this.#searchesLike(check)) {
      if (!witness.indices.some(isLeftOut)) continue;
      if (++tried > MAX_WITNESSES) break;
      const seen = await this.#usageOf(witness);
      if (first && last && seen.first && seen.last && seen.first <= first && seen.last >= last) return true;
    }
    return false;
  }

  /** The granted searches of the same user with the same roles, in an order that does not depend on the log's source. */
  #searchesLike(check: LoggedCheck): LoggedCheck[] {
    if (this.#searchesByCaller === undefined) {
      const searches = this.#log.checks
        .filter((each) => each.action === SEARCH && each.isGranted && !each.usesApiKey && each.runAs === undefined)
        .map((each) => ({ search: each, names: `${each.indices}`, digits: digitsIn(each) }))
        .sort((a, b) => a.digits - b.digits || (a.names < b.names ? -1 : 1));
      this.#searchesByCaller = new Map();
      for (const { search } of searches) listIn(this.#searchesByCaller, callerKey(search)).push(search);
    }
    return listIn(this.#searchesByCaller, callerKey(check));
  }

  async #usageOf(check: LoggedCheck): Promise<Usage> {
    const usage = this.#usages.get(check) ?? (await this.#log.usageOf([check]));
    this.#usages.set(check, usage);
    return usage;
  }
}

function callerKey({ user, roles }: LoggedCheck): string {
  return JSON.stringify([user, roles]);
}

/** Names without dates last longest, and so make the best witnesses. */
function digitsIn({ indices }: LoggedCheck): number {
  return indices.join().replace(/\D/g, "").length;
}

function resembles(name: string, other: string): boolean {
  if (name[0] === other[0]) return true;
  for (let at = 0; at + COMMON_LENGTH <= name.length; at++) {
    if (other.includes(name.slice(at, at + COMMON_LENGTH))) return true;
  }
  return false;
}
