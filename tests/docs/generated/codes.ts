// Writes the page that lists the codes of findings and errors.

import { COMPILER_WARNINGS, LINT_CODES } from "../../../dist/analysis/lint/codes.js";
import { ERROR_CODES } from "../../../dist/compiler/error-codes.js";
import { NOTICE } from "./text.js";

const INTRODUCTION = `Every message about a policy ends with a code in square brackets. Codes are stable, so programs can rely on them.
The wording of a message may change. Other pages list the codes of [errors at run time](api.md#errors), of
[warnings about a question](check.md#warnings) and of [explanations](explain.md#json-and-the-library).`;

export function codesPage() {
  const sections = [
    "## Lint rules",
    "[`rolecast lint`](lint.md) reports these. Each is followed by its severity.",
    listOfFindings(LINT_CODES),
    "## Warnings from the compiler",
    "Every command that reads a policy prints these, and `lint` counts them as findings of the severity shown.",
    listOfFindings(COMPILER_WARNINGS),
    "## Errors in a policy or a tests file",
    "These stop the command with exit status 2. The library throws a `PolicyError` that lists them.",
    sorted(ERROR_CODES)
      .map(([code, summary]) => `- \`${code}\`: ${summary}`)
      .join("\n"),
  ];
  return `${["# Lint and error codes", NOTICE, INTRODUCTION, ...sections].join("\n\n")}\n`;
}

const sorted = (table) => Object.entries(table).sort(([a], [b]) => (a < b ? -1 : 1));

function listOfFindings(table) {
  return sorted(table)
    .map(([code, { severity, summary }]) => `- \`${code}\` (${severity}): ${summary}`)
    .join("\n");
}
