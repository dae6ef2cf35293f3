// How errors are collected, and the hints that go with them.

import { expect, test } from "vitest";
import { MAX_DIAGNOSTICS, Report } from "../../../compiler/sources/report.js";
import { didYouMean } from "../../../compiler/sources/suggest.js";

const at = (line) => ({ file: "a.yml", line, column: 1 });

test("under skipInvalid an entry's errors become warnings, and no others do", () => {
  const report = new Report({ skipInvalid: true });
  const dropped = report.entry("role `a`", () => {
    report.error(at(2), "bad", "it is bad");
    return "a";
  });
  expect([dropped, report.entry("role `b`", () => "b"), report.hasErrors]).toEqual([undefined, "b", false]);
  report.error(at(1), "worse", "it is worse");
  expect(report.diagnostics.map(({ severity, message }) => [severity, message])).toEqual([
    ["error", "it is worse"],
    ["warning", "it is bad; dropped role `a`"],
  ]);
});

test("a flood of warnings cannot hide an error", () => {
  const report = new Report();
  for (let line = 1; line <= 2 * MAX_DIAGNOSTICS; line++) report.warn(at(line), "odd", "it is odd");
  report.error(at(9999), "bad", "it is bad");
  expect(report.diagnostics).toHaveLength(MAX_DIAGNOSTICS + 1);
  expect(report.diagnostics.slice(-2).map(({ code }) => code)).toEqual(["bad", "too-many-messages"]);
});

test.each([
  ["raed", "did you mean `read`?"],
  ["WRITE", "did you mean `write`?"],
  ["view_index_meta_data", "did you mean `view_index_metadata`?"],
  ["search", undefined],
])("the hint for %s", (word, hint) => {
  expect(didYouMean(word, ["read", "write", "view_index_metadata"])).toBe(hint);
});
