// Chooses the role that a missing grant fits best, and proves the fix by asking the changed policy again.

import type { Decision, Policy, Question } from "../../bindings/index.js";
import { PolicyError } from "../../compiler/index.js";
import { type IndexGrant, isRestricted, matches, type Pattern, type Role } from "../../compiler/internal.js";
import { loadModel, withDirectRoles } from "../model/probe.js";
import { RoleAssignments } from "../who-can/assignments.js";
import { type ChangedPolicy, type PolicyVersion, withGrant, withNewRole } from "./changed-policy.js";
import type { MissingGrant } from "./missing-grant.js";
import { questionsOf, type RefusedRequest } from "./refused-request.js";
import { removedRestrictions } from "./removed-restrictions.js";
import type { Fix } from "./types.js";
import { cautionsFor, restrictionsElsewhere, summaryOf } from "./wording.js";

/** Each attempt compiles the policy again. */
const MAX_ROLES_TRIED = 4;
const MAX_ROLES_NAMED = 3;

/** Everyone has the roles of this user, so a grant for one person does not belong in them. */
const STRANGER = { username: "any~user" };

export interface FixContext {
  readonly policy: PolicyVersion;
  /** The same policy, ready to ask. */
  readonly loaded: Policy;
  readonly catalog: unknown;
  readonly request: RefusedRequest;
  readonly heldRoles: readonly string[];
  readonly grant: MissingGrant;
}

export interface ProvedFix {
  readonly fix: Fix;
  readonly policy: PolicyVersion;
}

/** Undefined if no grant helps, as when an exclusion applies. */
export function findFix(context: FixContext): ProvedFix | undefined {
  const assignments = new RoleAssignments(context.policy.model);
  const holderCount = (role: Role): number => assignments.of(role).holders.length;
  const { roles: everyonesRoles } = context.loaded.subject(STRANGER);
  const candidates = context.policy.model.roles
    .filter(({ name, builtIn }) => !builtIn && context.heldRoles.includes(name) && !everyonesRoles.includes(name))
    .sort((a, b) => fitOf(b, context) - fitOf(a, context) || holderCount(a) - holderCount(b))
    .slice(0, MAX_ROLES_TRIED);

  let withLoss: ProvedFix | undefined;
  for (const role of candidates) {
    const proved = tryRole(context, role, assignments.of(role).holders);
    if (proved && !proved.fix.warnings.some(({ code }) => code === "removes-restriction")) return proved;
    withLoss ??= proved;
  }
  return withLoss ?? tryRole(context, undefined, []);
}

/** A role that is already about these indices fits best, and then one that does this kind of work elsewhere. */
function fitOf(role: Role, { request, grant }: FixContext): number {
  if (grant.runAs !== undefined) return Number(role.runAs.length > 0);
  if (grant.names.length === 0) return Number(role.cluster.length > 0);
  const hasAction = ({ privileges }: IndexGrant): boolean =>
    privileges.some(({ actions }) => request.actions.some((action) => matches(actions, action)));
  const namesIndex = ({ names }: IndexGrant): boolean => names.some((pattern) => isAbout(pattern, grant.indices));
  return 2 * Number(role.indices.some(namesIndex)) + Number(role.indices.some(hasAction));
}

/** `orders-2026` is about `orders-2025` too. */
function isAbout({ text, syntax, pieces }: Pattern, indices: readonly string[]): boolean {
  const stemOf = (name: string): string => name.replace(/[-_.]*v?[\d*].*$/s, "");
  return indices.some((name) => (!pieces && matches(syntax, name)) || stemOf(name) === stemOf(text));
}

/** Without a role, the grant gets a new one. */
function tryRole(context: FixContext, role: Role | undefined, holders: Fix["holders"]): ProvedFix | undefined {
  const { policy, catalog, request, grant } = context;
  const name = role?.name ?? `${request.user.username}_access`.replace(/[^\w-]/g, "_");
  const restrictedLike = role?.indices
    .filter(isRestricted)
    .flatMap(({ names }) => names)
    .find((pattern) => isAbout(pattern, grant.indices))?.text;

  let changed: ChangedPolicy;
  try {
    changed = role ? withGrant(policy, role, grant, restrictedLike) : withNewRole(policy, name, grant, request.user);
  } catch (error) {
    if (error instanceof PolicyError) return undefined;
    throw error;
  }
  const decisions = decisionsAfter(context, changed, name);
  if (!decisions.every(({ decision }) => decision.allowed)) return undefined;

  const change = { before: policy.model, after: changed.policy.model, role: name, indices: grant.indices };
  const removed = removedRestrictions(change, request.user, catalog);
  const elsewhere = showsEverything(decisions) ? restrictionsElsewhere(policy.model, grant.indices) : [];
  const warnings = [
    ...removed,
    ...elsewhere.filter((note) => !removed.some((other) => other.role === note.role)).slice(0, MAX_ROLES_NAMED),
    ...cautionsFor(request, grant, role, restrictedLike),
  ];
  const fix: Fix = {
    role: name,
    place: role?.place,
    summary: summaryOf(request, grant, name, role === undefined, changed.notEditable ? undefined : restrictedLike),
    add: changed.add,
    notEditable: changed.notEditable,
    followUps: [...grant.followUps],
    holders,
    warnings,
  };
  return { fix, policy: changed.policy };
}

interface Asked {
  readonly question: Question;
  readonly decision: Decision;
}

/** What the changed policy says of the refused request, and of the actions that follow it. */
function decisionsAfter(
  { catalog, request, heldRoles, grant }: FixContext,
  changed: ChangedPolicy,
  role: string,
): Asked[] {
  const held = [...heldRoles, role];
  const model = {
    ...changed.policy.model,
    roles: changed.policy.model.roles.filter(({ name }) => held.includes(name)),
  };
  // An edit has its mappings tested too. Otherwise the admin is trusted to give the user the role.
  const isEdited = changed.notEditable === undefined;
  const policy = loadModel(isEdited ? model : withDirectRoles(model, model.roles), catalog);
  const user = isEdited ? request.user : { ...request.user, roles: held };
  const following = { ...request, actions: grant.followUps, indices: grant.indices };
  const questions = [request, following].flatMap((each) => questionsOf(each, model, policy));
  return questions.map((question) => ({ question, decision: policy.decide({ ...question, user }) }));
}

function showsEverything(asked: readonly Asked[]): boolean {
  const reads = asked.filter(({ question }) => question.action?.startsWith("indices:data/read/"));
  const views = reads.flatMap(({ decision }) => Object.values(decision.access ?? {}));
  return views.some((access) => Object.keys(access).length === 0);
}
