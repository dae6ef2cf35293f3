// Asks the evaluator whether a new policy treats the logged traffic exactly as the old one does.

import type { Model } from "../../compiler/internal.js";
import type { LoggedCheck } from "../audit-log/types.js";
import { Judge } from "../replay/judge.js";
import type { Traffic } from "../replay/traffic.js";
import { TrafficPolicy } from "../replay/traffic-policy.js";

const NOT_GRANTED = "not granted";
/** Restrictions only matter to these. */
const READS_DOCUMENTS = /^indices:data\/(read\/|write\/update)/;

export class Verifier {
  /** The checks that the old policy does not grant either. */
  readonly notGranted = new Set<LoggedCheck>();
  readonly #traffic: Traffic;
  readonly #users: unknown;
  readonly #expected = new Map<LoggedCheck, string>();

  /** `users` is the operator's list. */
  constructor(traffic: Traffic, checks: readonly LoggedCheck[], users: unknown) {
    this.#traffic = traffic;
    this.#users = users;
    const judge = new Judge(traffic);
    for (const check of checks) {
      const treatment = treatmentOf(traffic, judge, check);
      if (treatment === NOT_GRANTED) this.notGranted.add(check);
      else this.#expected.set(check, treatment);
    }
  }

  /** The checks that the model would refuse, or for which it would show other documents or fields. */
  differencesUnder(model: Model, onlyRole?: string): LoggedCheck[] {
    const policy = new TrafficPolicy(model, this.#traffic.indices.body, this.#users, onlyRole);
    const traffic = { ...this.#traffic, policy };
    const judge = new Judge(traffic);
    const differs = ([check, expected]: [LoggedCheck, string]): boolean => {
      const actual = treatmentOf(traffic, judge, check);
      // What a user with unknown roles saw is unknown too, so any grant will do.
      return expected === "unknown-roles" ? actual === NOT_GRANTED : actual !== expected;
    };
    return [...this.#expected].filter(differs).map(([check]) => check);
  }
}

/** A key is limited by its owner's roles whenever it is updated or made again, so its traffic counts as the owner's. */
function treatmentOf({ policy, requirements }: Traffic, judge: Judge, logged: LoggedCheck): string {
  const check = { ...logged, usesApiKey: false };
  const { result, reason } = judge.outcomeOf(check);
  if (result === "refused") return NOT_GRANTED;
  if (reason === "unknown-roles" || reason === "error") return reason;
  // Whether the user has the action on all indices may change, as long as it remains on those that were used.
  if (reason === "indices-not-logged" || reason === "alias-not-logged") return "allowed";
  const { kind, names } = requirements.of(check);
  if (kind !== "named" || names.length === 0 || !READS_DOCUMENTS.test(check.action)) return reason ?? result;

  const { access = {}, denied } = policy.callerOf(check).subject.decide({ action: check.action, indices: names });
  const restrictions = Object.entries(access).map(([index, { queries = [], restricts_fields }]) => {
    return [index, queries.map((query) => JSON.stringify(query)).sort(), restricts_fields];
  });
  return JSON.stringify([reason ?? result, denied, restrictions]);
}
