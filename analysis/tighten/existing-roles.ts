// Tightens the roles that a policy has. Any role whose change cannot be proved safe stays as it is.

import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { isRestricted, type Role, readPolicy } from "../../compiler/internal.js";
import { diff } from "../diff/index.js";
import { changeOf } from "./changes.js";
import { type Job, planRoles } from "./plan-roles.js";
import type { KeptGrant, RoleChange } from "./types.js";
import type { Verifier } from "./verify.js";
import { type Edit, type PolicySource, writePlans } from "./write-plans.js";

export interface Tightened {
  readonly files: PolicyFiles;
  readonly changes: RoleChange[];
  readonly kept: KeptGrant[];
}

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
  verifier: Verifier,
  options: CompileOptions,
): Tightened {
  const kept: KeptGrant[] = [];
  const keepWhole = ({ plan }: Edit, reason: string): void => {
    kept.push({ role: plan.role.name, message: `it is unchanged because ${reason}` });
  };
  const edits = new Set<Edit>();
  for (const plan of planRoles(job, roles, false)) {
    const change = changeOf(plan);
    const reason = frozen.get(plan.role);
    if (change && reason) keepWhole({ plan, change }, reason);
    else if (change) edits.add({ plan, change });
    if (!reason) kept.push(...plan.kept.map((message) => ({ role: plan.role.name, message })));
  }

  // Each round drops at least one edit, and without edits there is nothing to object to.
  for (;;) {
    const { files, refused } = writePlans(source, [...edits]);
    for (const [edit, reason] of refused) if (edits.delete(edit)) keepWhole(edit, reason);
    const objection = edits.size === 0 ? undefined : objectionTo(files, job, source, verifier, options);
    if (objection === undefined) {
      kept.sort((a, b) => Number(a.role > b.role) - Number(a.role < b.role));
      return { files, changes: [...edits].map(({ change }) => change), kept };
    }
    for (const edit of suspects([...edits], objection)) if (edits.delete(edit)) keepWhole(edit, objection.reason);
  }
}

function objectionTo(
  files: PolicyFiles,
  { rolesOf }: Job,
  source: PolicySource,
  verifier: Verifier,
  options: CompileOptions,
): Objection | undefined {
  const differences = verifier.differencesUnder(readPolicy(files, options).model);
  if (differences.length > 0) {
    const roles = differences.flatMap(rolesOf).map(({ name }) => name);
    return { roles, reason: "a change would alter what a logged request may do or see" };
  }
  const { verdict, changes, doubts } = diff(source.files, files, options);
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
