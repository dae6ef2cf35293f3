// One small mistake in a file, of the kinds that people make.

import type { Random } from "../random.js";

/** No lone scalar: rolecast reads one as a list of one. */
const WRONG_VALUES = [{}, [], [7], [true], [[]], [{}], { a: 1 }];
const OTHER_KEYS = ["colour", "description", "static", "hidden", "reserved", "readonly", "type"];

/** Removes, adds or replaces one value. */
export function damage(random: Random, entries: object): void {
  const slots = slotsOf(entries).filter(([holder, key]) => holder[key] !== undefined && key !== "dls");
  const [holder, key] = random.pick(slots);
  const how = Array.isArray(holder) ? "replace" : random.pick(["replace", "remove", "add"]);
  if (how === "remove") delete holder[key];
  else holder[how === "add" ? random.pick(OTHER_KEYS) : key] = random.pick(WRONG_VALUES);
}

function slotsOf(value: unknown): [Record<string, unknown>, string][] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [[value as Record<string, unknown>, key], ...slotsOf(inner)]);
}
