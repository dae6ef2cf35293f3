// A parsed file: JSON's values, each with its position. Aliases and merge keys are already resolved.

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
  /** The position of the key. */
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
  /** The name of the adapter that unwrapped it. Absent if it is a plain policy file. */
  readonly adapter?: string;
  /** Names a source that is a whole policy by itself, such as a values file. Another one may not contradict it. */
  readonly owner?: string;
  /** What the source says about its cluster, such as `{ namespace: "prod" }`. One policy is for one cluster. */
  readonly cluster?: Readonly<Record<string, string>>;
  /** Present if it is applied after all other documents: it replaces their definitions, or adds to their lists. */
  readonly appliedLast?: "replaces" | "adds";
  /** Its tool has already filled in variables, so a `${X}` that is left reaches the server as it is. */
  readonly isExpanded?: boolean;
}
