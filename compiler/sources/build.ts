// Makes nodes, and changed copies of nodes.

import type { Place } from "../diagnostics.js";
import type { ListNode, MapEntry, MapNode, Node, ScalarNode } from "./document.js";
import { entriesOf } from "./read.js";

export function textNode(text: string, place: Place): ScalarNode {
  return { kind: "scalar", value: text, text, place };
}

export function listNode(items: readonly Node[], place: Place): ListNode {
  return { kind: "list", items, place };
}

/** Leaves out the keys whose value is undefined. */
export function mapNode(values: Readonly<Record<string, Node | undefined>>, place: Place): MapNode {
  const entries = Object.entries(values).flatMap(([key, value]) => (value ? { key, place: value.place, value } : []));
  return { kind: "map", entries, place };
}

/** A map with each entry changed, or left out where `change` gives undefined. Any other node stays as it is. */
export function changeEntries(node: Node, change: (entry: MapEntry) => MapEntry | undefined): Node {
  if (node.kind !== "map") return node;
  return { ...node, entries: node.entries.flatMap((entry) => change(entry) ?? []) };
}

export function withoutKeys(node: Node, keys: readonly string[]): Node {
  return changeEntries(node, (entry) => (keys.includes(entry.key) ? undefined : entry));
}

/** A copy without these nodes, however deep they are. */
export function withoutNodes(root: Node, nodes: readonly Node[]): Node {
  const removed = new Set(nodes);
  function copy(node: Node): Node {
    if (node.kind === "list") return { ...node, items: node.items.filter((item) => !removed.has(item)).map(copy) };
    return changeEntries(node, (entry) =>
      removed.has(entry.value) ? undefined : { ...entry, value: copy(entry.value) },
    );
  }
  return copy(root);
}

/** Sets a key of a map, after its other keys. */
export function withValue(node: Node, key: string, value: Node): Node {
  if (node.kind !== "map") return node;
  return { ...node, entries: [...entriesOf(withoutKeys(node, [key])), { key, place: value.place, value }] };
}

/** The items of a list. A single value counts as a list of one, and null as an empty list. */
export function asItems(node: Node | undefined): readonly Node[] {
  if (node === undefined || (node.kind === "scalar" && node.value === null)) return [];
  return node.kind === "list" ? node.items : [node];
}

/** Joins two maps of lists, key by key. */
export function withAddedItems(node: Node, added: Node): Node {
  let joined: Node = asItems(node).length === 0 ? mapNode({}, node.place) : node;
  for (const { key, value } of entriesOf(added)) {
    const earlier = entriesOf(joined).find((entry) => entry.key === key)?.value;
    joined = withValue(joined, key, listNode([...asItems(earlier), ...asItems(value)], (earlier ?? value).place));
  }
  return joined;
}

/** The node and everything inside it, parents first. */
export function* descendants(node: Node): Generator<Node> {
  const pending = [node];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    yield next;
    const children = next.kind === "list" ? next.items : entriesOf(next).map(({ value }) => value);
    for (let at = children.length - 1; at >= 0; at--) pending.push(children[at]);
  }
}
