// The table of codes must keep up with the compiler.

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMPILER_WARNINGS } from "../../../analysis/lint/codes.js";

const ROOT = new URL("../../../", import.meta.url);
const read = (path) => readFileSync(new URL(path, ROOT), "utf8");

test("every warning of the compiler can be switched off, so it is in COMPILER_WARNINGS", () => {
  const sources = readdirSync(new URL("compiler", ROOT), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const calls = sources.flatMap((name) => [...read(`compiler/${name}`).matchAll(/\.warn\([^;"`]*"([a-z-]+)"/g)]);
  expect(calls.length).toBeGreaterThan(20);
  expect(calls.map(([, code]) => code).filter((code) => !Object.hasOwn(COMPILER_WARNINGS, code))).toEqual([]);
});
