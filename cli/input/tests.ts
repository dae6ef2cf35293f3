// Reads the tests files of `rolecast test`.

import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { PolicyFiles } from "../../compiler/index.js";
import { InputError } from "../exit.js";
import { accessing, readFile } from "./files.js";

const TESTS_FILE = /\.(?:ya?ml|json)$/i;

/** A folder stands for the YAML and JSON files in it, at any depth. */
export function readTestFiles(paths: readonly string[]): PolicyFiles {
  return Object.fromEntries(paths.flatMap(filesAt).map((file) => [file, readFile(file)]));
}

function filesAt(path: string): string[] {
  if (!accessing("read", path, () => statSync(path)).isDirectory()) return [path];
  const names = accessing("read", path, () => readdirSync(path, { recursive: true, encoding: "utf8" }));
  const files = names.filter((name) => TESTS_FILE.test(name)).sort();
  if (files.length === 0) throw new InputError(`\`${path}\` has no tests files`, "expected YAML or JSON files");
  return files.map((name) => join(path, name));
}
