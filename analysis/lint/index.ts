// Runs every lint over a policy, and leaves out the findings that are switched off.

import type { CompileOptions, Diagnostic, Dialect, PolicyFiles } from "../../compiler/index.js";
import {
  didYouMean,
  LimitError,
  type Model,
  type Place,
  Report,
  readPolicy,
  withEndPositions,
} from "../../compiler/internal.js";
import { coveredPatterns } from "./checks/covered-patterns.js";
import { dottedClaims } from "./checks/dotted-claims.js";
import { escalation } from "./checks/escalation.js";
import { fieldLists } from "./checks/field-lists.js";
import { hiddenQueryFields } from "./checks/hidden-query-fields.js";
import { hosts } from "./checks/hosts.js";
import { indexPatterns } from "./checks/index-patterns.js";
import { liftedRestrictions } from "./checks/lifted-restrictions.js";
import { lostRestrictions } from "./checks/lost-restrictions.js";
import { ruleReach } from "./checks/rule-reach.js";
import { templates } from "./checks/templates.js";
import { tenants } from "./checks/tenants.js";
import { undefinedNames } from "./checks/undefined-names.js";
import { unescapedVariables } from "./checks/unescaped-variables.js";
import { unexpandedText } from "./checks/unexpanded-text.js";
import { unknownActions } from "./checks/unknown-actions.js";
import { writeWithRestriction } from "./checks/write-with-restriction.js";
import { wrongLevel } from "./checks/wrong-level.js";
import { ALL_CODES } from "./codes.js";
import type { Lint, Visitor } from "./lint.js";
import { isStockRole } from "./stock-roles.js";
import { readSuppressions } from "./suppressions.js";

const LINTS: readonly Lint[] = [
  undefinedNames,
  unknownActions,
  ruleReach,
  hosts,
  dottedClaims,
  templates,
  tenants,
  unexpandedText,
  fieldLists,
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
  /** In the order of the files. They include `warnings`, except those that are switched off. */
  findings: Diagnostic[];
  /** The compiler's warnings, and one for each role or mapping that was too complex to check in full. */
  warnings: Diagnostic[];
}

/** Finds what compiles but is probably a mistake. Throws `PolicyError` as `compile` does.
 * @example lint({ "roles.yml": text }, { disable: ["covered-pattern"] }).findings */
export function lint(files: PolicyFiles, options: LintOptions = {}): LintResult {
  const { disable = [], ...compileOptions } = options;
  const policy = readPolicy(files, compileOptions);
  // With `skipInvalid`, any of the compiler's errors can turn up as a warning.
  const codes = new Set([...ALL_CODES.keys(), ...policy.warnings.map(({ code }) => code)]);
  checkCodes(disable, codes);

  const report = new Report();
  const isSuppressed = readSuppressions(files, codes, (place, code, message, fix) => {
    if (!disable.includes(code)) report.warn(place, code, message, fix);
  });
  const add = (place: Place, code: string, message: string, fix?: string): void => {
    if (!disable.includes(code) && !isSuppressed(place, code)) report.warn(place, code, message, fix);
  };
  const visitors = LINTS.map((each) => each(policy.model, add, policy.files));
  const warnings = [...policy.warnings, ...visit(policy.model, visitors)];
  for (const warning of warnings) add(warning, warning.code, warning.message, warning.help);

  const findings = report.diagnostics.map((each) => ({
    ...each,
    severity: ALL_CODES.get(each.code)?.severity ?? each.severity,
  }));
  return { dialect: policy.model.dialect, findings: withEndPositions(findings, files), warnings };
}

function checkCodes(given: readonly string[], known: ReadonlySet<string>): void {
  const unknown = given.find((code) => !known.has(code));
  if (unknown === undefined) return;
  const hint = didYouMean(unknown, known);
  throw new RangeError(`there is no lint \`${unknown}\`${hint ? `; ${hint}` : ""}`);
}

/** Returns a warning for each role, group or mapping on which a check reached a limit. */
function visit(model: Model, visitors: readonly Visitor[]): Diagnostic[] {
  const unchecked = new Report();

  function runAll({ name, place }: { name: string; place: Place }, run: (visitor: Visitor) => void): void {
    for (const visitor of visitors) {
      try {
        run(visitor);
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        const message = `\`${name}\` was not checked in full: ${error.message}`;
        unchecked.warn(place, "lint-incomplete", message, "simplify its patterns, or review it by hand");
      }
    }
  }

  const roles = model.roles.filter((role) => !role.builtIn && !isStockRole(role, model.dialect));
  const groups = model.actionGroups?.filter(({ builtIn }) => !builtIn) ?? [];
  const mappings = model.mappings.filter(({ enabled }) => enabled);
  for (const role of roles) runAll(role, (visitor) => visitor.role?.(role));
  for (const group of groups) runAll(group, (visitor) => visitor.actionGroup?.(group));
  for (const mapping of mappings) runAll(mapping, (visitor) => visitor.mapping?.(mapping));
  for (const visitor of visitors) visitor.finish?.();
  return unchecked.diagnostics;
}
