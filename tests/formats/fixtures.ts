// A fixture holds bytecode of one format version, with decisions that the real engines gave for its sources.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { Suite } from "../conformance/replay.js";

export interface Recording extends Pick<Suite, "name" | "catalog" | "cases"> {
  /** In base64. */
  readonly bytecode: string;
}

export function fixtureOf(version: number): URL {
  return new URL(`version-${version}.ndjson.gz`, import.meta.url);
}

export function readRecordings(version: number): Recording[] {
  const text = gunzipSync(readFileSync(fixtureOf(version))).toString();
  return text.split("\n").map((line) => JSON.parse(line));
}
