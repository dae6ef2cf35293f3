// Builds keys that are equal for things that mean the same. A table must list every field of its type, so a field that
// is added to the model does not compile until someone decides how `diff` compares it.

import type { Json } from "../../../bindings/index.js";

/** For a field that only describes, such as a place or the text of a pattern. */
export const NO_MEANING = "no meaning";
/** For a field that another step compares. A comment beside it says which. */
export const COMPARED_ELSEWHERE = "compared elsewhere";

/**
 * How each field of `T` goes into its key. A different key only makes `diff` ask the evaluator, so a field that no
 * decision shows also needs a check in `unmodelled/`.
 */
export type KeyTable<T> = {
  readonly [Field in keyof Required<T>]:
    | ((whole: T) => Json | readonly unknown[] | undefined)
    | typeof NO_MEANING
    | typeof COMPARED_ELSEWHERE;
};

export function keyFrom<T>(table: KeyTable<T>, value: T): string {
  const parts = Object.values<KeyTable<T>[keyof T]>(table);
  return JSON.stringify(parts.map((part) => (typeof part === "function" ? part(value) : null)));
}
