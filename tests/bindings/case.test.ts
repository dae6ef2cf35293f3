import { expect, test } from "vitest";
import { CASE_FOLDED, CASE_SIMPLE_LOWER } from "../../assembly/layout.js";
import { changeCase } from "../../bindings/evaluator/wasm.js";
import { foldCase, simpleLower } from "../../compiler/patterns/case.js";

test("the evaluator folds and lower-cases every letter as the compiler does", () => {
  const characters = Array.from({ length: 0x20000 }, (_, codePoint) => String.fromCodePoint(codePoint));
  const differing = characters.filter(
    (each) =>
      changeCase(each, CASE_FOLDED) !== foldCase(each) || changeCase(each, CASE_SIMPLE_LOWER) !== simpleLower(each),
  );
  expect(differing).toEqual([]);
});
