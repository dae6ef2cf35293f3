// Takes the files out of a Kubernetes Secret or ConfigMap.

import type { Place } from "../diagnostics.js";
import type { MapEntry, Node } from "./document.js";
import { entriesOf, get, stringOf } from "./read.js";
import { SourceError } from "./source.js";

export interface HeldFile {
  readonly name: string;
  /** Where its key and its content stand in the manifest. */
  readonly keyPlace: Place;
  readonly place: Place;
  /** Throws a `SourceError`. */
  content(): string | Uint8Array;
}

/** Undefined when the node is no Kubernetes object. Objects of other kinds hold no files. */
export function filesInManifest(root: Node): HeldFile[] | undefined {
  const kind = stringOf(get(root, "kind"));
  if (kind === undefined || stringOf(get(root, "apiVersion")) === undefined) return undefined;
  const items = get(root, "items");
  if (items?.kind === "list") return items.items.flatMap((item) => filesInManifest(item) ?? []);
  if (kind !== "Secret" && kind !== "ConfigMap") return [];

  const [encodedKey, plainKey] = kind === "Secret" ? ["data", "stringData"] : ["binaryData", "data"];
  const encoded = entriesOf(get(root, encodedKey)).map((entry) => heldFile(entry, true));
  const plain = entriesOf(get(root, plainKey)).map((entry) => heldFile(entry, false));
  // As in Kubernetes, `stringData` wins over `data`.
  const byName = new Map([...encoded, ...plain].map((file) => [file.name, file]));
  return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

function heldFile({ key, place, value }: MapEntry, isBase64: boolean): HeldFile {
  const content = (): string | Uint8Array => {
    if (value.kind !== "scalar") {
      throw new SourceError(place, "wrong-type", `\`${key}\` must hold the text of a file`, `write \`${key}: |\``);
    }
    if (!isBase64) return value.text;
    try {
      return Uint8Array.from(atob(value.text), (byte) => byte.charCodeAt(0));
    } catch {
      throw new SourceError(place, "bad-encoding", `\`${key}\` is not base64`, "plain text goes under `stringData`");
    }
  };
  return { name: key, keyPlace: place, place: value.place, content };
}
