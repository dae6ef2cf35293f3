import { expect, test } from "vitest";
import { simpleUpper } from "../../../compiler/patterns/case.js";

// The results of Java's `Character.toUpperCase`, for letters whose upper case in a text is longer than they are.
test.each([
  ["\u1f80", "\u1f88"],
  ["\u1fa7", "\u1faf"],
  ["\u1fb3", "\u1fbc"],
  ["\u1ff3", "\u1ffc"],
  ["\u1f88", "\u1f88"],
  ["ß", "ß"],
  ["ŉ", "ŉ"],
])("the upper case of %s is %s", (letter, upper) => {
  expect(simpleUpper(letter)).toBe(upper);
});
