// The questions that name no index. Each reads the subject's grants once.

import { grantField, grantFlags, setting } from "../bytecode/read";
import {
  FLAG_TENANT_FALLBACK,
  FLAG_WITHOUT_APPLICATIONS,
  GRANT_ACTIONS,
  GRANT_NAMES,
  GRANT_SCOPE,
  INPUT,
  KIND_CLUSTER,
  KIND_CLUSTER_EXCLUSION,
  KIND_GLOBAL,
  KIND_OWN,
  KIND_RUN_AS,
  KIND_TENANT,
  LENGTHS,
  OPEN_ACTIONS,
  SETTINGS_DEFINED_TENANTS,
} from "../layout";
import { accepts } from "../match/pattern";
import { wordAt } from "../state/scratch";
import { grantAt, grantCount } from "../state/subject";
import { isIn } from "./actions";

/** Decides a cluster-level action. The input holds the applications that the request names. */
export function permitsOnCluster(action: u32, applicationCount: u32): bool {
  let isGranted = isIn(action, OPEN_ACTIONS);
  for (let i: u32 = 0; i < grantCount(); i++) {
    const grant = grantAt(i);
    if (!isIn(action, grantField(grant, GRANT_ACTIONS))) continue;
    const flags = grantFlags(grant);
    if (flags & KIND_CLUSTER_EXCLUSION) return false;
    if (flags & (KIND_CLUSTER | KIND_OWN)) isGranted = true;
    if (flags & KIND_GLOBAL && coversApplications(grant, applicationCount)) isGranted = true;
  }
  return isGranted;
}

/** Whether any of the subject's roles excludes a cluster action. */
export function hasClusterExclusion(): bool {
  for (let i: u32 = 0; i < grantCount(); i++) {
    if (grantFlags(grantAt(i)) & KIND_CLUSTER_EXCLUSION) return true;
  }
  return false;
}

function coversApplications(grant: u32, count: u32): bool {
  let application: u32 = INPUT;
  for (let i: u32 = 0; i < count; i++) {
    if (!accepts(grantField(grant, GRANT_SCOPE), application, wordAt(LENGTHS, i))) return false;
    application += wordAt(LENGTHS, i);
  }
  return count > 0 || (grantFlags(grant) & FLAG_WITHOUT_APPLICATIONS) !== 0;
}

/** Whether the subject may run as the user named in the input. */
export function mayRunAs(length: u32): bool {
  return flagsOfMatching(KIND_RUN_AS, KIND_RUN_AS, length) !== 0;
}

/** The joined flags of the grants on the tenant named in the input: 0 for none, and `FLAG_TENANT_WRITE` if one writes. */
export function tenantAccess(length: u32): u32 {
  if (!accepts(setting(SETTINGS_DEFINED_TENANTS), INPUT, length)) return 0;
  const kinds: u32 = KIND_TENANT | FLAG_TENANT_FALLBACK;
  const explicit = flagsOfMatching(kinds, KIND_TENANT, length);
  return explicit !== 0 ? explicit : flagsOfMatching(kinds, kinds, length);
}

/** Joins the flags of the grants that have the `wanted` ones among `mask`, and whose names accept the input. */
function flagsOfMatching(mask: u32, wanted: u32, length: u32): u32 {
  let joined: u32 = 0;
  for (let i: u32 = 0; i < grantCount(); i++) {
    const grant = grantAt(i);
    const flags = grantFlags(grant);
    if ((flags & mask) === wanted && accepts(grantField(grant, GRANT_NAMES), INPUT, length)) joined |= flags;
  }
  return joined;
}
