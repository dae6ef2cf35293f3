// Small readers that combine into the shape of a tests file. Each reports a fault at its place, and reads on.

import type { Node } from "../../compiler/sources/document.js";
import {
  expectBoolean,
  expectKeys,
  expectMap,
  expectString,
  expectStrings,
  toJson,
} from "../../compiler/sources/read.js";
import type { Report } from "../../compiler/sources/report.js";

/** `what` names the value in a message. */
export type Reader = (node: Node, what: string, report: Report) => unknown;

export const text: Reader = (node, what, report) => expectString(node, what, report)?.text;
export const texts: Reader = (node, what, report) => expectStrings(node, what, report).map((each) => each.text);
export const flag: Reader = expectBoolean;
export const anyMap: Reader = (node, what, report) => expectMap(node, what, report) && toJson(node);

/** A map with these keys, each optional. */
export function record(readers: Readonly<Record<string, Reader>>): Reader {
  return (node, what, report) => {
    const map = expectMap(node, what, report);
    if (!map) return undefined;
    expectKeys(map, Object.keys(readers), what, report);
    const known = map.entries.filter(({ key }) => Object.hasOwn(readers, key));
    return Object.fromEntries(known.map(({ key, value }) => [key, readers[key](value, `\`${key}\``, report)]));
  };
}

/** A map with any keys, whose values are all of one kind. */
export function mapOf(reader: Reader): Reader {
  return (node, what, report) => {
    const entries = expectMap(node, what, report)?.entries ?? [];
    return Object.fromEntries(entries.map(({ key, value }) => [key, reader(value, `\`${key}\``, report)]));
  };
}
