// Writes findings as SARIF 2.1.0, the format that code scanning reads.

import { createHash } from "node:crypto";
import { ALL_CODES } from "../../../analysis/internal.js";
import type { JsonObject } from "../../../bindings/index.js";
import type { Diagnostic } from "../../../compiler/index.js";
import { ERROR_CODES } from "../../../compiler/internal.js";
import { uriOf } from "./paths.js";

const ERROR_SUMMARIES: ReadonlyMap<string, string> = new Map(Object.entries(ERROR_CODES));

export interface SarifRun {
  /** rolecast's own. */
  readonly version: string;
  /** False when the policy did not compile, so that no check could run. */
  readonly isComplete: boolean;
}

export function toSarif(findings: readonly Diagnostic[], { version, isComplete }: SarifRun): JsonObject {
  const codes = [...new Set([...ALL_CODES.keys(), ...findings.map(({ code }) => code)])];
  const fingerprints = fingerprintsOf(findings);
  const results = findings.map((finding, position) => ({
    ruleId: finding.code,
    ruleIndex: codes.indexOf(finding.code),
    level: finding.severity,
    message: { text: plainText(finding.help ? `${finding.message}. Fix: ${finding.help}` : finding.message) },
    locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(finding.file) }, region: regionOf(finding) } }],
    partialFingerprints: { "rolecastFinding/v1": fingerprints[position] },
  }));
  const run = {
    tool: { driver: { name: "rolecast", version, semanticVersion: version, rules: codes.map(ruleOf) } },
    invocations: [{ executionSuccessful: isComplete }],
    columnKind: "utf16CodeUnits",
    results,
  };
  return {
    $schema: "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
    version: "2.1.0",
    runs: [run],
  };
}

function ruleOf(id: string): JsonObject {
  const known = ALL_CODES.get(id);
  const text = known?.summary ?? ERROR_SUMMARIES.get(id) ?? id;
  const howToIgnore = known ? ` To switch it off at one place, write \`# rolecast-ignore ${id}\` there.` : "";
  return {
    id,
    shortDescription: { text },
    fullDescription: { text },
    help: { text: text + howToIgnore },
    defaultConfiguration: { level: known?.severity ?? "error" },
  };
}

function regionOf({ line, column, endLine = line, endColumn = column + 1 }: Diagnostic): JsonObject {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** They leave out line numbers, so that a finding keeps its identity when the lines above it change. */
function fingerprintsOf(findings: readonly Diagnostic[]): string[] {
  const counts = new Map<string, number>();
  return findings.map(({ code, file, message }) => {
    const identity = JSON.stringify([code, uriOf(file), message.replace(/(?<=:|\bline )\d+/g, "")]);
    const count = (counts.get(identity) ?? 0) + 1;
    counts.set(identity, count);
    return `${createHash("sha256").update(identity).digest("hex").slice(0, 32)}:${count}`;
  });
}

/** In a SARIF message, braces mark placeholders and square brackets mark links. */
function plainText(text: string): string {
  return text.replace(/[{}]/g, "$&$&").replace(/[[\]]/g, "\\$&");
}
