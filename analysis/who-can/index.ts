// Finds the roles that grant an action, by asking the evaluator about each role alone, and who holds them.

import { type Access, type Question, RolecastError } from "../../bindings/index.js";
import { concreteIndices, readCatalog } from "../../bindings/internal.js";
import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { type Model, type Role, readPolicy } from "../../compiler/internal.js";
import { ANY_ACTION, FULL_GRANT, type Probe, RoleProbes } from "../model/probe.js";
import { RoleAssignments } from "./assignments.js";
import { atLeast, atMost } from "./extremes.js";
import type { GrantingRole, WhoCanResult } from "./types.js";

export interface WhoCanOptions extends CompileOptions {
  /** Aliases and data streams, as `policy.setCatalog` takes them. */
  readonly catalog?: unknown;
}

const SOMEONE = { username: "someone" };
const EVERYTHING = { cluster: [{ privilege: ANY_ACTION }], indices: [FULL_GRANT] };

/** Lists the roles that grant an action, and the users, groups and rules that lead to them. Throws `PolicyError` as
 * `compile` does, and `RolecastError` for a question that has no answer.
 * @example whoCan(files, { action: "indices:admin/delete", index: "logs-1" }).roles */
export function whoCan(
  files: PolicyFiles,
  asked: { action: string; index?: string },
  options: WhoCanOptions = {},
): WhoCanResult {
  const { catalog, ...compileOptions } = options;
  const { model, warnings } = readPolicy(files, compileOptions);
  const question = { action: asked.action, indices: asked.index === undefined ? undefined : [asked.index] };
  const parts = partsOf(question, model, catalog);
  const grantsSome = (probe: Probe): boolean => [question, ...parts].some((each) => isAllowed(probe, each));

  const probes = new RoleProbes(model, SOMEONE, catalog);
  const nothing = probes.add({});
  const everything = probes.add(EVERYTHING);
  const tried = [...model.roles].sort(byOwnFirst).map((role) => {
    const least = atLeast(role);
    return {
      role,
      most: probes.add(atMost(role)),
      least: probes.add(least),
      besideEverything: probes.add({ ...least, ...EVERYTHING }),
    };
  });

  const everyone = isAllowed(nothing, question);
  const granting = everyone ? [] : tried.filter(({ most }) => grantsSome(most));
  const excluding = isAllowed(everything, question)
    ? tried.filter(({ besideEverything }) => !isAllowed(besideEverything, question))
    : [];

  const entryProbes = new RoleProbes(model, SOMEONE, catalog);
  const entries = granting.map(({ role }) => entriesOf(atMost(role), entryProbes));
  const holders = new RoleAssignments(model);
  const roles = granting.map(
    ({ role, most, least }, position): GrantingRole => ({
      ...holders.of(role),
      grants: entries[position]
        .filter(({ probe }) => grantsSome(probe))
        .map(({ message, place }) => ({ message, place })),
      conditional: !isAllowed(least, question),
      restricts: restrictionsIn(Object.values(most(question).access ?? {})),
    }),
  );
  const templates = roles.length > 0 ? holders.ofTemplates() : [];
  return { everyone, roles, excluding: excluding.map(({ role }) => holders.of(role)), templates, warnings };
}

function isAllowed(probe: Probe, question: Question): boolean {
  const { allowed, error } = probe(question);
  if (error) throw new RolecastError(error.code, error.message);
  return allowed === true;
}

function byOwnFirst(a: Role, b: Role): number {
  return Number(a.builtIn) - Number(b.builtIn) || (a.name < b.name ? -1 : 1);
}

/** Where an alias is judged by its indices, several roles can grant it between them. */
function partsOf({ action, indices = [] }: Question, { switches }: Model, catalog: unknown): Question[] {
  const entry =
    catalog == null || switches.aliases === "by-name" ? undefined : readCatalog(catalog).related.get(indices[0]);
  return (entry ? concreteIndices(entry) : []).map(({ name }) => ({ action, indices: [name] }));
}

/** Each privilege on each pattern, as a role of its own. */
function entriesOf(
  { cluster, indices }: Role,
  probes: RoleProbes,
): (GrantingRole["grants"][number] & { probe: Probe })[] {
  const onCluster = cluster.map((grant) => {
    const { name, place } = grant.privilege;
    return { message: `\`${name}\` on the cluster`, place, probe: probes.add({ cluster: [grant] }) };
  });
  const onIndices = indices.flatMap((grant) =>
    grant.names.flatMap((pattern) =>
      grant.privileges.map((privilege) => ({
        message: `\`${privilege.name}\` on \`${pattern.text}\``,
        place: pattern.place,
        probe: probes.add({
          indices: [{ ...grant, names: [pattern], namesAsAutomaton: undefined, privileges: [privilege] }],
        }),
      })),
    ),
  );
  return [...onCluster, ...onIndices];
}

function restrictionsIn(access: readonly Access[]): GrantingRole["restricts"] {
  const restricts: GrantingRole["restricts"] = [];
  if (access.some(({ queries }) => queries)) restricts.push("documents");
  if (access.some((each) => each.restricts_fields)) restricts.push("fields");
  return restricts;
}
