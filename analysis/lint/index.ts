// Runs every lint over a policy, and leaves out the findings that are switched off.

import type { CompileOptions, Diagnostic, Dialect, PolicyFiles } from "../../compiler/index.js";
import { didYouMean, LimitError, type Model, type Place, Report, readPolicy } from "../../compiler/internal.js";
import { coveredPatterns } from "./checks/covered-patterns.js";
import { escalation } from "./checks/escalation.js";
import { hiddenQueryFields } from "./checks/hidden-query-fields.js";
import { hosts } from "./checks/hosts.js";
import { indexPatterns } from "./checks/index-patterns.js";
import { liftedRestrictions } from "./checks/lifted-restrictions.js";
import { lostRestrictions } from "./checks/lost-restrictions.js";
import { ruleReach } from "./checks/rule-reach.js";
import { undefinedNames } from "./checks/undefined-names.js";
import { unescapedVariables } from "./checks/unescaped-variables.js";
import { unknownActions } from "./checks/unknown-actions.js";
import { writeWithRestriction } from "./checks/write-with-restriction.js";
import { wrongLevel } from "./checks/wrong-level.js";
import { isLintCode, LINT_CODES } from "./codes.js";
import type { Found, Lint, Visitor } from "./lint.js";
import { readSuppressions } from "./suppressions.js";

const LINTS: readonly Lint[] = [
  undefinedNames,
  unknownActions,
  ruleReach,
  hosts,
  coveredPatterns,
  indexPatterns,
  liftedRestrictions,
  lostRestrictions,
  writeWithRestriction,
  hiddenQueryFields,
  wrongLevel,
  escalation,
  unescapedVariables,
];

export interface LintOptions extends CompileOptions {
  /** Codes to leave out. An unknown one is a `RangeError`. */
  disable?: readonly string[];
}

export interface LintResult {
  dialect: Dialect;
  /** In the order of the files. Each has its fix in `help`. */
  findings: Diagnostic[];
  /** The compiler's, and one for each role or mapping that was too complex to check in full. */
  warnings: Diagnostic[];
}

/** Finds what compiles but is probably a mistake. Throws `PolicyError` as `compile` does.
 * @example lint({ "roles.yml": text }, { disable: ["covered-pattern"] }).findings */
export function lint(files: PolicyFiles, options: LintOptions = {}): LintResult {
  const { disable = [], ...compileOptions } = options;
  const unknown = disable.find((code) => !isLintCode(code));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, Object.keys(LINT_CODES));
    throw new RangeError(`there is no lint \`${unknown}\`${hint ? `; ${hint}` : ""}`);
  }

  const { model, warnings } = readPolicy(files, compileOptions);
  const findings = new Report();
  const unlessDisabled: Found = (place, code, message, fix) => {
    if (!disable.includes(code)) findings.warn(place, code, message, fix);
  };
  const isSuppressed = readSuppressions(files, unlessDisabled);
  const visitors = LINTS.map((each) =>
    each(model, (place, code, message, fix) => {
      if (!isSuppressed(place, code)) unlessDisabled(place, code, message, fix);
    }),
  );
  const unchecked = visit(model, visitors);
  return { dialect: model.dialect, findings: findings.diagnostics, warnings: [...warnings, ...unchecked] };
}

/** Gives a warning for each thing on which a lint ran out of budget. */
function visit(model: Model, visitors: readonly Visitor[]): Diagnostic[] {
  const unchecked = new Report();

  function runAll({ name, place }: { name: string; place: Place }, run: (visitor: Visitor) => void): void {
    for (const visitor of visitors) {
      try {
        run(visitor);
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        unchecked.warn(place, "lint-incomplete", `\`${name}\` was not checked in full: ${error.message}`);
      }
    }
  }

  for (const role of model.roles) if (!role.builtIn) runAll(role, (visitor) => visitor.role?.(role));
  for (const group of model.actionGroups ?? [])
    if (!group.builtIn) runAll(group, (visitor) => visitor.actionGroup?.(group));
  for (const mapping of model.mappings) if (mapping.enabled) runAll(mapping, (visitor) => visitor.mapping?.(mapping));
  for (const visitor of visitors) visitor.finish?.();
  return unchecked.diagnostics;
}
