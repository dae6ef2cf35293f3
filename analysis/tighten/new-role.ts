// Builds one role with what a user did, from the parts of that user's roles that were used.

import type { JsonObject } from "../../bindings/index.js";
import type { PolicyFiles } from "../../compiler/index.js";
import {
  type IndexGrant,
  isRestricted,
  type Model,
  type Role,
  readPolicy,
  roughText,
} from "../../compiler/internal.js";
import { AuditLogError } from "../audit-log/error.js";
import { NotEditableError } from "../edit/edited-file.js";
import { PolicyEditor } from "../edit/editor.js";
import { quoteList } from "../words.js";
import { entryFor, keysOf, writtenEntries } from "./bodies.js";
import { describe } from "./changes.js";
import { entriesOf, unloggedParts, unloggedPrivileges } from "./entries.js";
import type { Tightened } from "./existing-roles.js";
import type { Job } from "./job.js";
import { namesOf, type Part, type RolePlan } from "./plan.js";
import { planRoles } from "./plan-roles.js";
import { unwrappedBody } from "./proposals.js";
import { withRolesFile } from "./roles-file.js";
import { type PolicySource, refusalOf } from "./write-plans.js";

interface NewEntry {
  readonly part: Part;
  /** The entry's other keys, such as its restrictions. */
  readonly rest: JsonObject;
}

export function buildRole(job: Job, source: PolicySource, name: string): Tightened {
  const { verifier, options } = job;
  const { model } = job.traffic.policy;
  refuseUndefinedRoles(job);
  const held = [...new Set(job.checks.flatMap(job.rolesOf))];
  const plans = planRoles(job, held, true);
  const cluster = [...new Set(plans.flatMap((plan) => plan.cluster))];
  const runAs = [...new Set(plans.flatMap((plan) => plan.runAs))];
  const entries = merged(plans.flatMap((plan) => newEntriesOf(plan, source)));

  const keys = keysOf(source.dialect);
  const body: JsonObject = {
    [keys.cluster]: cluster,
    [keys.entries[0]]:
      source.dialect === "search-guard-6"
        ? asVersion1(entries)
        : entries.map(({ part, rest }) => entryFor(part, { [keys.names]: [], [keys.privileges]: [], ...rest }, keys)),
    ...(runAs.length > 0 && { run_as: runAs }),
  };
  const files = withRole(source, model, name, body);
  const newModel = readPolicy(files, options).model;
  const role = newModel.roles.find((each) => each.name === name);
  const [difference] = role ? verifier.differencesUnder(newModel, name) : job.checks;
  if (role === undefined || difference !== undefined) {
    const message = `no single role could be written that treats \`${difference.action}\` as the user's roles do`;
    throw new AuditLogError(message, "tighten the user's existing roles instead");
  }

  const change = {
    role: name,
    status: "created" as const,
    place: role.place,
    ...(cluster.length > 0 && { cluster: { before: [], after: cluster } }),
    ...(runAs.length > 0 && { run_as: { before: [], after: runAs } }),
    indices: entries.map(({ part }) => ({ before: null, after: [describe(part)], unused_names: [] })),
  };
  return { files, changes: [change], proposals: [], kept: [] };
}

/** What the user's roles have that a log cannot show, and that the new role therefore lacks. */
export function notesOnNewRole({ checks, rolesOf }: Job): string[] {
  const roles = [...new Set(checks.flatMap(rolesOf))];
  const privileges = namesOf(roles.flatMap(unloggedPrivileges));
  const parts = [...new Set(roles.flatMap(unloggedParts)), ...(privileges.length > 0 ? [quoteList(privileges)] : [])];
  if (parts.length === 0) return [];
  return [`a log cannot show the use of these, so add any that the new role needs: ${parts.join(", ")}`];
}

/** Such a role's restrictions would be lost. */
function refuseUndefinedRoles({ traffic, checks }: Job): void {
  const logged = new Set(checks.flatMap(({ roles = [] }) => roles));
  const missing = [...logged].filter((role) => traffic.policy.rolesNamed([role]).length === 0);
  if (missing.length === 0) return;
  const help = "add their definitions to the policy, or select a period in which the user did not hold them";
  throw new AuditLogError(`the user held roles that the policy does not define: ${quoteList(missing)}`, help);
}

function newEntriesOf({ role, entries }: RolePlan, source: PolicySource): NewEntry[] {
  return entries.flatMap(({ entry, parts }) => parts.map((part) => ({ part, rest: otherKeysOf(entry, role, source) })));
}

function otherKeysOf(entry: IndexGrant, role: Role, { files, reports, dialect }: PolicySource): JsonObject {
  if (!isRestricted(entry)) {
    return dialect === "elasticsearch" && entry.coversRestricted ? { allow_restricted_indices: true } : {};
  }
  try {
    // The values of environment variables must not be written into a file, and the editor refuses a file that has them.
    const hasVariables = roughText(files[role.place.file] ?? "").includes("${env");
    const body = hasVariables ? new PolicyEditor(files, reports).bodyOf(role) : unwrappedBody(reports, role);
    const written = writtenEntries(body, role, dialect).written[entriesOf(role).indexOf(entry)];
    const { names, privileges } = keysOf(dialect);
    return Object.fromEntries(Object.entries(written).filter(([key]) => key !== names && key !== privileges));
  } catch (error) {
    if (!(error instanceof NotEditableError)) throw error;
    const message = `the restrictions of the role \`${role.name}\` cannot be copied, because ${error.message}`;
    throw new AuditLogError(message, "tighten the user's existing roles instead");
  }
}

function merged(entries: readonly NewEntry[]): NewEntry[] {
  const byKey = new Map<string, NewEntry>();
  for (const { part, rest } of entries) {
    const key = JSON.stringify([namesOf(part.privileges).sort(), rest]);
    const names = [...new Set([...(byKey.get(key)?.part.names ?? []), ...part.names])];
    byKey.set(key, { part: { ...part, names }, rest });
  }
  return [...byKey.values()];
}

function asVersion1(entries: readonly NewEntry[]): JsonObject {
  const privileges = new Map<string, string[]>();
  for (const { part } of entries) {
    for (const name of part.names) privileges.set(name, [...(privileges.get(name) ?? []), ...namesOf(part.privileges)]);
  }
  return Object.fromEntries([...privileges].map(([name, names]) => [name, { "*": [...new Set(names)] }]));
}

/** The role goes beside another if it can, and otherwise into a file of its own. */
function withRole(source: PolicySource, { roles }: Model, name: string, body: JsonObject): PolicyFiles {
  const { files, reports } = source;
  const neighbours = new Map(roles.filter(({ builtIn }) => !builtIn).map((role) => [role.place.file, role]));
  for (const neighbour of neighbours.values()) {
    const editor = new PolicyEditor(files, reports);
    const refusal = refusalOf(() => [editor.addBeside(neighbour, name, body), editor.changedFiles()]);
    if (refusal === undefined) return { ...files, ...editor.changedFiles() };
  }
  return withRolesFile(source, { [name]: body });
}
