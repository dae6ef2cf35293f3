// Replays a sample of what running servers of the older releases answered.

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { readSuites } from "../conformance/suites.js";
import { AGREE, compare } from "./compare.js";

const FOLDER = new URL("recorded/", import.meta.url);
const suitesOf = (file) => readSuites(new URL(file, FOLDER));

test.each(readdirSync(FOLDER))("%s: every answer is the server's, or a deliberate refusal", (file) => {
  const results = suitesOf(file).flatMap(compare);
  expect(results.filter(({ outcome }) => outcome === undefined).slice(0, 3)).toEqual([]);
  expect(results.filter(({ outcome }) => outcome === AGREE).length).toBeGreaterThan(0.85 * results.length);
  expect(results.length).toBeGreaterThanOrEqual(800);
});

test("the newest release's answers would not pass for those of OpenSearch 2.19", () => {
  const suites = suitesOf("opensearch-2.19.ndjson.gz").slice(0, 4);
  const results = suites.flatMap((suite) => compare({ ...suite, release: "3.4" }));
  expect(results.filter(({ outcome }) => outcome === undefined).length).toBeGreaterThan(10);
});
