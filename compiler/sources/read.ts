// Takes values out of nodes. A helper that finds the wrong kind reports it and gives a harmless default, so that
// reading goes on and finds the next error. `what` names the value in a message, such as "`cluster`" or "a role".
// Messages name the kind that was found and never the value, which might be a secret.

import type { Place } from "../diagnostics.js";
import type { ListNode, MapEntry, MapNode, Node, ScalarNode } from "./document.js";
import type { Report } from "./report.js";
import { scalarText } from "./scalars.js";
import { didYouMean, listOf } from "./suggest.js";

/** A string and its position. */
export interface Text {
  readonly text: string;
  readonly place: Place;
}

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

export function entryOf(node: Node | undefined, key: string): MapEntry | undefined {
  return node?.kind === "map" ? node.entries.find((entry) => entry.key === key) : undefined;
}

/** The value down a path of keys; undefined where a step is missing or is no map. */
export function get(node: Node | undefined, ...path: string[]): Node | undefined {
  let found = node;
  for (const key of path) found = entryOf(found, key)?.value;
  return found;
}

/** The entries of a map, and none for anything else. */
export function entriesOf(node: Node | undefined): readonly MapEntry[] {
  return node?.kind === "map" ? node.entries : [];
}

/** Whether a value is missing or null. */
export function isAbsent(node: Node | undefined): node is undefined | (ScalarNode & { value: null }) {
  return node === undefined || (node.kind === "scalar" && node.value === null);
}

/** The value of a node that is a string, and undefined for any other. */
export function stringOf(node: Node | undefined): string | undefined {
  return node?.kind === "scalar" && typeof node.value === "string" ? node.value : undefined;
}

/** The node as plain data. An integer beyond 2^53 is rounded: `toJsonText` keeps it. */
export function toJson(node: Node): Json {
  if (node.kind === "scalar") return typeof node.value === "bigint" ? Number(node.value) : node.value;
  if (node.kind === "list") return node.items.map(toJson);
  return Object.fromEntries(node.entries.map(({ key, value }) => [key, toJson(value)]));
}

/** Plain data as nodes, all at one place. */
export function fromJson(value: unknown, place: Place): Node {
  if (Array.isArray(value)) return { kind: "list", items: value.map((item) => fromJson(item, place)), place };
  if (typeof value === "object" && value !== null) {
    const entries = Object.entries(value).map(([key, inner]) => ({ key, place, value: fromJson(inner, place) }));
    return { kind: "map", entries, place };
  }
  const isScalar = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
  return { kind: "scalar", value: isScalar ? value : null, text: String(value), place };
}

/** Compact JSON, with keys in their order and every digit of a large integer. */
export function toJsonText(node: Node): string {
  if (node.kind === "scalar") return typeof node.value === "bigint" ? String(node.value) : JSON.stringify(node.value);
  if (node.kind === "list") return `[${node.items.map(toJsonText).join(",")}]`;
  return `{${node.entries.map(({ key, value }) => `${JSON.stringify(key)}:${toJsonText(value)}`).join(",")}}`;
}

/** The kind of a node in a message's words, such as "a list". */
function kindOf(node: Node): string {
  if (node.kind !== "scalar") return `a ${node.kind}`;
  if (node.value === null) return "empty";
  return typeof node.value === "bigint" ? "a number" : `a ${typeof node.value}`;
}

export function wrongType(node: Node, what: string, expected: string, report: Report, help?: string): undefined {
  report.error(node.place, "wrong-type", `${what} must be ${expected}, but is ${kindOf(node)}`, help);
  return undefined;
}

/** Undefined, without an error, when the node is missing. So are the other `expect` helpers. */
export function expectMap(node: Node | undefined, what: string, report: Report): MapNode | undefined {
  return node === undefined || node.kind === "map" ? node : wrongType(node, what, "a map of keys and values", report);
}

export function expectList(node: Node | undefined, what: string, report: Report): ListNode | undefined {
  return node === undefined || node.kind === "list" ? node : wrongType(node, what, "a list", report);
}

/** Turns a number or a boolean into a string, as the servers do. */
export function expectString(node: Node | undefined, what: string, report: Report): Text | undefined {
  if (node === undefined) return undefined;
  if (node.kind !== "scalar" || node.value === null) return wrongType(node, what, "a string", report);
  return { text: scalarText(node), place: node.place };
}

/** A list of strings, or one string in its place. Missing or null gives none. */
export function expectStrings(node: Node | undefined, what: string, report: Report): Text[] {
  if (isAbsent(node)) return [];
  if (node.kind === "map") return wrongType(node, what, "a list of strings", report) ?? [];
  const items = node.kind === "list" ? node.items : [node];
  return items.map((item) => expectString(item, `an item of ${what}`, report)).filter((item) => item !== undefined);
}

export function expectBoolean(node: Node | undefined, what: string, report: Report): boolean | undefined {
  if (node === undefined) return undefined;
  if (node.kind === "scalar" && typeof node.value === "boolean") return node.value;
  return wrongType(node, what, "`true` or `false`", report, stringOf(node) && "write it without quotes");
}

/** Reports each key that is not among `known`. */
export function expectKeys(map: MapNode, known: readonly string[], what: string, report: Report): void {
  for (const { key, place } of map.entries) {
    if (known.includes(key)) continue;
    const help = didYouMean(key, known) ?? `expected ${listOf(known)}`;
    report.error(place, "unknown-key", `unknown key \`${key}\` in ${what}`, help);
  }
}

/** The value of a key that must be there. */
export function required(map: MapNode, key: string, what: string, report: Report, help?: string): Node | undefined {
  const value = get(map, key);
  if (value === undefined) report.error(map.place, "missing-key", `${what} has no \`${key}\``, help);
  return value;
}
