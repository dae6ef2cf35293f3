// Tests for values that come from outside, whatever their declared types.

import { demand } from "./error.js";

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A Map, a Promise or an instance with getters has no keys of its own, and would pass for an empty object. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  // Not a comparison with `Object.prototype`, of which each realm has its own.
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function isStrings(value: unknown): value is string[] {
  if (!Array.isArray(value)) return false;
  // Not `every`, which skips the holes of a sparse array.
  for (let i = 0; i < value.length; i++) if (typeof value[i] !== "string") return false;
  return true;
}

/** An object's own value, so that a key such as `constructor` finds nothing. */
export function own(object: unknown, key: string): unknown {
  if (!isObject(object)) return undefined;
  demand(isPlain(object), key, "in a plain object");
  return Object.hasOwn(object, key) ? object[key] : undefined;
}
