// Small readers that combine to read a tests file. Each reports an error at its place and carries on.

import {
  expectBoolean,
  expectKeys,
  expectMap,
  expectString,
  expectStrings,
  type Node,
  type Place,
  type Report,
  toJson,
} from "../../compiler/internal.js";

/** `what` names the value in a message. */
export type Reader = (node: Node, what: string, report: Report) => unknown;

/** A name is taken as it is written: `007` is not the number 7. */
export const text: Reader = (node, what, report) =>
  node.kind === "scalar" && node.value !== null ? node.text : expectString(node, what, report);

/** A list of texts, or one in its place. */
export const texts: Reader = (node, what, report) => {
  if (node.kind === "list") return node.items.map((item) => text(item, `an item of ${what}`, report));
  return node.kind === "scalar" && node.value !== null ? [node.text] : expectStrings(node, what, report);
};

export interface Item {
  readonly text: string;
  readonly place: Place;
}

/** Like `texts`, with the place of each. Empty if the node is absent. */
export function itemsOf(node: Node | undefined, what: string, report: Report): Item[] {
  if (node === undefined) return [];
  texts(node, what, report);
  const nodes = node.kind === "list" ? node.items : [node];
  return nodes.flatMap((item) => (item.kind === "scalar" && item.value !== null ? [item] : []));
}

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
