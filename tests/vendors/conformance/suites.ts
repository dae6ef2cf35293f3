// Reads the recorded suites from this folder, on Node.

import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { type Cases, parseSuites, type Suite } from "./replay.js";

export const SUITE_FILES = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".ndjson.gz"));

/** Takes the name of a file here, or the URL of one elsewhere. */
export function readSuites<Each extends Cases = Suite>(file: string | URL): Each[] {
  return parseSuites(gunzipSync(readFileSync(new URL(file, import.meta.url))).toString());
}
