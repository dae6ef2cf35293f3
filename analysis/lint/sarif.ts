// Writes findings as SARIF 2.1.0, the format that code scanning reads.

import type { JsonObject } from "../../bindings/index.js";
import type { Diagnostic } from "../../compiler/index.js";
import { LINT_CODES } from "./codes.js";

/** `uriOf` turns a finding's file into a URI, relative to the repository where it can be. */
export function toSarif(findings: readonly Diagnostic[], uriOf: (file: string) => string): JsonObject {
  const rules = Object.entries(LINT_CODES).map(([id, text]) => ({
    id,
    shortDescription: { text },
    fullDescription: { text },
    help: { text: `${text} To switch it off at one place, write \`# rolecast-ignore ${id}\` there.` },
  }));
  const results = findings.map(({ code, severity, message, help, file, line, column }) => ({
    ruleId: code,
    level: severity,
    message: { text: plainText(help === undefined ? message : `${message}. Fix: ${help}`) },
    locations: [
      {
        physicalLocation: { artifactLocation: { uri: uriOf(file) }, region: { startLine: line, startColumn: column } },
      },
    ],
  }));
  return {
    $schema: "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "rolecast", rules } }, columnKind: "utf16CodeUnits", results }],
  };
}

/** In a SARIF message, braces mark placeholders and square brackets mark links. */
function plainText(text: string): string {
  return text.replace(/[{}]/g, "$&$&").replace(/[[\]]/g, "\\$&");
}
