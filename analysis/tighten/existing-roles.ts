// Tightens the roles that a policy has. Any role whose change cannot be proved safe stays as it is.

import { isRestricted, type Model, type Role, readPolicy } from "../../compiler/internal.js";
import { diff, diffModels } from "../diff/index.js";
import type { DiffResult } from "../diff/types.js";
import { changeOf } from "./changes.js";
import type { Job } from "./job.js";
import { planRoles } from "./plan-roles.js";
import { modelWithProposals, proposedBody } from "./proposals.js";
import type { KeptGrant, TightenResult } from "./types.js";
import { type Edit, type PolicySource, refusalOf, writePlans } from "./write-plans.js";

export type Tightened = Pick<TightenResult, "files" | "changes" | "proposals" | "kept">;

/** Edits that are left out, each with a reason that can follow "because". */
type Rejected = Map<Edit, string>;

interface Objection {
  readonly roles: readonly string[];
  /** It can follow "because". */
  readonly reason: string;
}

/** `frozen` has the roles that must not change, with the reason for each. */
export function tightenRoles(
  job: Job,
  source: PolicySource,
  roles: readonly Role[],
  frozen: ReadonlyMap<Role, string>,
): Tightened {
  const kept: KeptGrant[] = [];
  const edits = new Set<Edit>();
  const rejected: Rejected = new Map();
  for (const plan of planRoles(job, roles, false)) {
    const change = changeOf(plan);
    const reason = frozen.get(plan.role);
    if (change && reason) rejected.set({ plan, change }, reason);
    else if (change) edits.add({ plan, change });
    if (!reason) kept.push(...plan.kept.map((message) => ({ role: plan.role.name, message })));
  }

  const unwritten: Rejected = new Map();
  let { files } = source;
  dropUnsafe(edits, rejected, () => {
    const written = writePlans(source, [...edits]);
    for (const [edit, reason] of written.refused) if (edits.delete(edit)) unwritten.set(edit, reason);
    files = written.files;
    if (edits.size === 0) return undefined;
    return objectionTo(job, readPolicy(files, job.options).model, () => diff(source.files, files, job.options));
  });
  const proposals = safeProposals(job, { ...source, files }, unwritten, rejected);

  for (const [{ plan }, reason] of rejected) {
    kept.push({ role: plan.role.name, message: `it is unchanged because ${reason}` });
  }
  kept.sort((a, b) => Number(a.role > b.role) - Number(a.role < b.role));
  return { files, changes: [...edits].map(({ change }) => change), proposals, kept };
}

/** Of the edits that could not be written, those that the user can safely make in the original source. */
function safeProposals(
  job: Job,
  source: PolicySource,
  unwritten: Rejected,
  rejected: Rejected,
): Tightened["proposals"] {
  const edits = new Set<Edit>();
  for (const edit of unwritten.keys()) {
    const reason = refusalOf(() => proposedBody(source, edit));
    if (reason === undefined) edits.add(edit);
    else rejected.set(edit, reason);
  }
  dropUnsafe(edits, rejected, () => {
    if (edits.size === 0) return undefined;
    const model = modelWithProposals(source, [...edits], job.options);
    if (model === undefined)
      return { roles: [], reason: "its file cannot be edited, and a change could not be checked" };
    return objectionTo(job, model, () => diffModels(job.traffic.policy.model, model, job.options.catalog));
  });
  return [...unwritten].filter(([edit]) => edits.has(edit)).map(([{ change }, reason]) => ({ ...change, reason }));
}

/** Each round drops at least one edit, and ends with a fresh look at those that are left. */
function dropUnsafe(edits: Set<Edit>, rejected: Rejected, examine: () => Objection | undefined): void {
  for (let objection = examine(); objection !== undefined; objection = examine()) {
    for (const edit of suspects([...edits], objection)) if (edits.delete(edit)) rejected.set(edit, objection.reason);
  }
}

function objectionTo(
  { rolesOf, verifier }: Job,
  model: Model,
  compare: () => Pick<DiffResult, "verdict" | "changes" | "doubts">,
): Objection | undefined {
  const differences = verifier.differencesUnder(model);
  if (differences.length > 0) {
    const roles = differences.flatMap(rolesOf).map(({ name }) => name);
    return { roles, reason: "a change would alter what a logged request may do or see" };
  }
  const { verdict, changes, doubts } = compare();
  if (verdict === "same" || verdict === "narrows") return undefined;
  const findings = [...changes.filter(({ effect }) => effect !== "narrows"), ...doubts];
  return {
    roles: findings.flatMap(({ role }) => role ?? []),
    reason: `a change could not be proved only to narrow access: ${findings[0].message}`,
  };
}

/** A finding may name a role that did not change, if its restrictions combine with those of one that did. */
function suspects(edits: readonly Edit[], { roles }: Objection): readonly Edit[] {
  const named = edits.filter(({ plan }) => roles.includes(plan.role.name));
  const restricted = edits.filter(({ plan }) => plan.role.indices.some(isRestricted));
  return [named, restricted].find(({ length }) => length > 0) ?? edits;
}
