// Writes a finding as a workflow command, which GitHub Actions shows as an annotation on the line.

import type { Diagnostic } from "../../../compiler/index.js";
import { repositoryPathOf } from "./paths.js";

const COMMANDS = { error: "error", warning: "warning", note: "notice" };

export function toAnnotation(finding: Diagnostic): string {
  const { severity, code, message, help, file, line, column, endLine, endColumn } = finding;
  const properties = { file: repositoryPathOf(file) ?? file, line, endLine, col: column, endColumn, title: code };
  const listed = Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  const text = help === undefined ? message : `${message}\nFix: ${help}`;
  return `::${COMMANDS[severity]} ${listed.join(",")}::${text.replace(/[%\r\n]/g, encodeURIComponent)}`;
}
