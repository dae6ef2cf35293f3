// Reads the file of `--users`: JSON, YAML, or one JSON user on each line.

import { PolicyError } from "../../compiler/index.js";
import { parseFile, Report, toJson } from "../../compiler/internal.js";
import { readFile } from "../input/files.js";

export function readUsersFile(path: string): unknown {
  const report = new Report();
  const values = parseFile(path, readFile(path), report).map(({ root }) => toJson(root));
  if (report.hasErrors) throw new PolicyError(report.diagnostics);
  return values.length === 1 ? values[0] : values;
}
