// Reads the recorded suites from this folder, on Node.

import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parseSuites, type Suite } from "./replay.js";

export const SUITE_FILES = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".ndjson.gz"));

export function readSuites(file: string): Suite[] {
  return parseSuites(gunzipSync(readFileSync(new URL(file, import.meta.url))).toString());
}
