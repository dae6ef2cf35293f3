// A node's own file: `elasticsearch.yml` or `opensearch.yml`.

import type { Document, Node } from "../../sources/document.js";
import { entriesOf } from "../../sources/read.js";
import { nestDottedKeys } from "./dotted-keys.js";

export function isNodeFile({ name }: Document): boolean {
  return /^(?:elasticsearch|opensearch)\.ya?ml$/i.test(name);
}

export function nodeSettings({ root }: Pick<Document, "root">): Node {
  return { kind: "map", entries: nestDottedKeys(entriesOf(root)), place: root.place };
}
