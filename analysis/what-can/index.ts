// Lists everything that one user may do.

import { RolecastError, type User } from "../../bindings/index.js";
import { catalogOf } from "../../bindings/internal.js";
import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { type IndexGrant, isRestricted, readPolicy } from "../../compiler/internal.js";
import { Explainer } from "../explain/explainer.js";
import { entriesOverlap } from "../model/overlap.js";
import { filledIn } from "../questions/patterns.js";
import { catalogHelp } from "../warnings/missing-catalog.js";
import { KEY_SYNTAX, type OptionSyntax, type QuestionWarning } from "../warnings/types.js";
import { quoteList } from "../words.js";
import { reachableIndices } from "./catalog.js";
import { entriesOf, type UserRoles } from "./entries.js";
import type { WhatCanResult } from "./types.js";

export interface WhatCanOptions extends CompileOptions {
  /** The cluster's indices, aliases and data streams, as `policy.setCatalog` takes them. */
  readonly catalog?: unknown;
}

/** Lists a user's privileges and restrictions, each with its role. Throws `PolicyError` as `compile` does, and
 * `RolecastError` for a user that cannot be read.
 * @example whatCan(files, { username: "ann", groups: ["ops"] }).indices */
export function whatCan(files: PolicyFiles, user: User, options: WhatCanOptions = {}): WhatCanResult {
  const { catalog, ...compileOptions } = options;
  return whatCanWith(new Explainer(readPolicy(files, compileOptions).model, catalog), user);
}

export function whatCanWith(explainer: Explainer, given: User, syntax: OptionSyntax = KEY_SYNTAX): WhatCanResult {
  const { model, policy } = explainer;
  const { decision, roles, warnings } = explainer.explain({ user: given }, syntax);
  if (decision.error) throw new RolecastError(decision.error.code, decision.error.message);

  const user = { ...given, username: given.username ?? given.dn ?? undefined };
  const roleNames = roles.map(({ name }) => name);
  const held = { model, user, roleNames, roles: model.roles.filter(({ name }) => roleNames.includes(name)) };
  const catalog = catalogOf(policy);
  if (!catalog) return { roles, ...entriesOf(held), warnings: [...warnings, ...overlapWarnings(held, syntax)] };
  return { roles, ...entriesOf(held), catalog: reachableIndices(held, policy.subject(given), catalog), warnings };
}

/** Another entry can remove an entry's restriction, add to it or replace it, so the entry alone would mislead. */
function overlapWarnings({ user, roles }: UserRoles, syntax: OptionSyntax): QuestionWarning[] {
  const forUser = (grant: IndexGrant): IndexGrant => ({
    ...grant,
    names: grant.names.map((pattern) => ({ ...pattern, syntax: filledIn(pattern.syntax, user, roles) })),
  });
  const grants = roles.flatMap(({ indices }) => indices.filter(({ clusters }) => !clusters).map(forUser));
  const overlapping = grants.filter(
    (grant) => isRestricted(grant) && grants.some((other) => other !== grant && entriesOverlap(grant, other)),
  );
  if (overlapping.length === 0) return [];
  const patterns = quoteList(overlapping.flatMap(({ names }) => names.map(({ text }) => text)));
  const message = `other entries overlap ${patterns}, so the restrictions that apply there may differ from those listed`;
  return [{ code: "overlapping-entries", message, help: `to see them for each index, ${catalogHelp(syntax)}` }];
}
