// A fixture holds bytecode of one format version, with decisions that the real engines gave for its sources.

import type { Suite } from "../vendors/conformance/replay.js";

export interface Recording extends Pick<Suite, "name" | "catalog" | "cases"> {
  /** In base64. */
  readonly bytecode: string;
}

export function fixtureOf(version: number): URL {
  return new URL(`version-${version}.ndjson.gz`, import.meta.url);
}
