// Finds the roles that grant something, by asking the evaluator about each role alone, and who has those roles.

import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { type Model, type Role, readPolicy } from "../../compiler/internal.js";
import { ANY_ACTION, ANY_NAME, EMPTY_ROLE, FULL_GRANT, type Probe, RoleProbes } from "../model/probe.js";
import type { Answer } from "../questions/types.js";
import { KEY_SYNTAX, type OptionSyntax } from "../warnings/types.js";
import { RoleAssignments } from "./assignments.js";
import { mostSpecific, probeEntries } from "./entries.js";
import { atLeast, atMost } from "./extremes.js";
import { RoleQuestion, SOMEONE } from "./question.js";
import type { GrantingRole, PartialRole, WhoCanQuestion, WhoCanResult } from "./types.js";

export interface WhoCanOptions extends CompileOptions {
  /** The cluster's indices, aliases and data streams, as `policy.setCatalog` takes them. */
  readonly catalog?: unknown;
}

const NO_GRANTS: Role = { ...EMPTY_ROLE, name: "" };
const ALL_GRANTS = {
  cluster: [{ privilege: ANY_ACTION }],
  indices: [FULL_GRANT, { ...FULL_GRANT, clusters: [ANY_NAME] }],
};

/** A made-up role, and the probe that answers for it. */
interface Probed {
  readonly role: Role;
  readonly probe: Probe;
}

/** Lists the roles that grant an action, a privilege or a REST call, and the users, groups and rules that lead to them.
 * Throws `PolicyError` as `compile` does, and `RolecastError` for a question that has no answer.
 * @example whoCan(files, { rest: "DELETE /logs-1" }).roles */
export function whoCan(files: PolicyFiles, asked: WhoCanQuestion, options: WhoCanOptions = {}): WhoCanResult {
  const { catalog, ...compileOptions } = options;
  const { model, warnings } = readPolicy(files, compileOptions);
  return { ...whoCanIn(model, catalog, asked), warnings };
}

export function whoCanIn(
  model: Model,
  catalog: unknown,
  asked: WhoCanQuestion,
  syntax: OptionSyntax = KEY_SYNTAX,
): Omit<WhoCanResult, "warnings"> {
  const question = new RoleQuestion(model, catalog, asked, syntax);
  const probes = new RoleProbes(model, SOMEONE, catalog);
  const add = (role: Role): Probed => ({ role, probe: probes.add(role) });
  const isAllowed = ({ role, probe }: Probed): boolean => question.ask(role, probe).answer.allowed === true;

  const nothing = add(NO_GRANTS);
  const everything = add({ ...NO_GRANTS, ...ALL_GRANTS });
  const candidates = model.roles.toSorted(byOwnFirst).map((role) => {
    const least = atLeast(role);
    const hasExclusions = role.clusterExclusions.length + role.indexExclusions.length > 0;
    const exclusions = hasExclusions ? add({ ...least, ...ALL_GRANTS }) : undefined;
    return { role, most: add(atMost(role)), least: add(least), exclusions };
  });

  const best = question.ask(everything.role, everything.probe);
  const notes = question.warningsFor(best);
  const assignments = new RoleAssignments(model);
  const excluding = candidates
    .filter(({ exclusions }) => best.answer.allowed && exclusions && !isAllowed(exclusions))
    .map(({ role }) => assignments.of(role));
  if (isAllowed(nothing)) return { everyone: true, roles: [], partial: [], excluding, templates: [], notes };

  const entryProbes = new RoleProbes(model, SOMEONE, catalog);
  const granting = candidates.flatMap((candidate) => {
    const { role, probe } = candidate.most;
    const outcome = question.ask(role, probe);
    const pieces = question.piecesOf(outcome).filter((piece) => !nothing.probe(piece).allowed);
    if (!outcome.answer.allowed && !mostSpecific(pieces).some((piece) => probe(piece).allowed)) return [];
    return [{ ...candidate, answer: outcome.answer, pieces, entriesGranting: probeEntries(role, entryProbes) }];
  });

  const roles: GrantingRole[] = [];
  const partial: PartialRole[] = [];
  for (const { role, least, answer, pieces, entriesGranting } of granting) {
    const isPartial = question.isCompound && !answer.allowed;
    const found = {
      ...assignments.of(role),
      grants: entriesGranting(pieces),
      conditional: isPartial ? !pieces.some((piece) => least.probe(piece).allowed) : !isAllowed(least),
      restricts: restrictionsIn(answer),
    };
    if (isPartial) partial.push({ ...found, missing: answer.missing ?? [] });
    else roles.push(found);
  }
  const templates = granting.length > 0 ? assignments.ofTemplates() : [];
  return { everyone: false, roles, partial, excluding, templates, notes };
}

function byOwnFirst(a: Role, b: Role): number {
  return Number(a.builtIn) - Number(b.builtIn) || (a.name < b.name ? -1 : 1);
}

function restrictionsIn(answer: Answer): GrantingRole["restricts"] {
  const access = Object.values(answer.access ?? {});
  const restricts: GrantingRole["restricts"] = [];
  if (access.some(({ queries }) => queries)) restricts.push("documents");
  if (access.some((each) => each.restricts_fields)) restricts.push("fields");
  return restricts;
}
