// A parsed file: JSON's values, each with the place where it stands. Aliases and merge keys are already resolved.

import type { Place } from "../diagnostics.js";

export type Node = ScalarNode | ListNode | MapNode;

export interface ScalarNode {
  readonly kind: "scalar";
  /** What the servers' YAML and JSON readers make of it. An integer that a double cannot hold is a bigint. */
  readonly value: string | number | bigint | boolean | null;
  /** As written, without quotes. */
  readonly text: string;
  /** What the older YAML reader of Search Guard 6 and 7 makes of it, where that differs. */
  readonly olderValue?: string | number | bigint;
  readonly place: Place;
}

export interface ListNode {
  readonly kind: "list";
  readonly items: readonly Node[];
  readonly place: Place;
}

export interface MapNode {
  readonly kind: "map";
  readonly entries: readonly MapEntry[];
  readonly place: Place;
}

export interface MapEntry {
  readonly key: string;
  /** Where the key stands. */
  readonly place: Place;
  readonly value: Node;
}

/** A file gives any number of documents: none when it is empty, several for a console paste or a Kubernetes Secret. */
export interface Document {
  /** The base name that it is recognised by: the file's, or its key in a Secret or ConfigMap. */
  readonly name: string;
  /** The path of the request line above a pasted body, such as `_security/role/reader`. */
  readonly requestPath?: string;
  readonly root: Node;
}
