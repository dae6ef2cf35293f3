// Proves a `never` rule for every role, or finds the roles that break it.

import type { Policy, Question } from "../../../bindings/index.js";
import { LimitError, type Model, type Role } from "../../../compiler/internal.js";
import { RESIZING_KEY_COUNT } from "../../diff/roles/displacement.js";
import { RoleAssignments } from "../../who-can/assignments.js";
import { exampleOf } from "./example.js";
import { scopeOf, versionsOf } from "./scope.js";
import { GrantSearch } from "./search.js";
import type { NeverRule, Violation } from "./types.js";

export interface Proof {
  readonly violations: Violation[];
  /** Why the search stopped early. The rule is proved only if this is absent and there are no violations. */
  readonly limit?: string;
}

interface RoleVersions {
  readonly role: Role;
  readonly versions: readonly Role[];
}

const MAX_PAIRS = 20_000;

export function prove(rule: NeverRule, model: Model, policy: Policy, catalog: unknown): Proof {
  const assignments = new RoleAssignments(model);
  const violations: Violation[] = [];
  const holdersOf = (role: Role): Violation["holders"] => [
    ...assignments.of(role).holders,
    ...assignments
      .ofTemplates()
      .map((each) => ({ ...each, message: `possibly, through a role template: ${each.message}` })),
  ];
  const isExcepted = (role: Role): boolean =>
    rule.exceptRoles.has(role.name) || (rule.exceptUnusedBuiltIns && role.builtIn && holdersOf(role).length === 0);

  try {
    const roles = model.roles.filter((role) => !isExcepted(role));
    for (const { role, partner, question } of breaches(rule, model, roles, catalog)) {
      violations.push({
        role: role.name,
        place: role.place,
        built_in: role.builtIn,
        holders: holdersOf(role),
        ...(partner && { combined_with: partner.name }),
        ...exampleOf(model, policy, partner ? [role, partner] : [role], question),
      });
    }
    return { violations };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return { violations, limit: error.message };
  }
}

/** At most one for each role. */
function* breaches(
  rule: NeverRule,
  model: Model,
  roles: readonly Role[],
  catalog: unknown,
): Generator<{ role: Role; partner?: Role; question: Question }> {
  const scope = scopeOf(rule, catalog);
  const inScope = roles
    .map((role) => ({ role, versions: versionsOf(role, rule, scope) }))
    .filter(({ versions }) => versions.length > 0);
  const search = new GrantSearch(
    model,
    rule,
    scope,
    inScope.flatMap(({ versions }) => versions),
  );

  const harmlessAlone: RoleVersions[] = [];
  for (const { role, versions } of inScope) {
    const question = firstOf(versions, (version) => search.find([version]));
    if (question) yield { role, question };
    else harmlessAlone.push({ role, versions });
  }
  if (rule.fields === undefined) return;

  // A role that hides the field can still expose it when a second role overrides or displaces its field list.
  const granting = harmlessAlone.filter(({ versions }) => versions.some((version) => search.find([version], true)));
  if (granting.length * harmlessAlone.length > MAX_PAIRS) {
    throw new LimitError(`more than the limit of ${MAX_PAIRS} pairs of roles cover these indices`);
  }
  for (const { role, versions } of granting) {
    for (const partner of harmlessAlone.filter((other) => other.role !== role)) {
      const pairs = versions.flatMap((version) => partner.versions.map((other) => [version, other]));
      const question = firstOf(pairs, (pair) => search.find(pair));
      if (question === undefined) continue;
      yield { role, partner: partner.role, question };
      break;
    }
  }
  if (granting.length > 0) demandThatPairsSuffice(model, roles, harmlessAlone);
}

/** With many patterns, a third role can change which of two field lists Search Guard keeps. */
function demandThatPairsSuffice({ switches }: Model, all: readonly Role[], inScope: readonly RoleVersions[]): void {
  if (!switches.restrictionsByKey) return;
  const patternsWithFields = (roles: readonly Role[]): string[] => [
    ...new Set(
      roles
        .flatMap(({ indices }) => indices.flatMap(({ fields, names }) => (fields ? names : [])))
        .map(({ text }) => text),
    ),
  ];
  const competing = patternsWithFields(inScope.flatMap(({ versions }) => versions));
  const mayCollide = competing.length > 1 && competing.some((text) => /^\/|\?/.test(text));
  if (mayCollide && patternsWithFields(all).length >= RESIZING_KEY_COUNT) {
    throw new LimitError("field lists overlap through a regex or a `?`, and the server keeps only some of them");
  }
}

function firstOf<T>(items: readonly T[], find: (item: T) => Question | undefined): Question | undefined {
  for (const item of items) {
    const found = find(item);
    if (found) return found;
  }
  return undefined;
}
