// Kubernetes manifests. Each key of a Secret or ConfigMap is a file. It also has what the adapters of custom
// resources share.

import { asItems, withoutKeys } from "../sources/build.js";
import { fromBase64 } from "../sources/decode.js";
import type { Document, MapEntry, Node } from "../sources/document.js";
import { entriesOf, get, stringOf, toJsonText } from "../sources/read.js";
import { SourceError } from "../sources/source.js";
import type { Adapter, Context, HeldFile, Unwrapped } from "./adapter.js";
import { hasSecuritySettings, refuseEmbeddedPolicy } from "./embedded-policy.js";

export interface KubernetesObject {
  readonly kind: string;
  /** The part of `apiVersion` before the slash. */
  readonly group: string;
  readonly name: string;
  readonly namespace?: string;
  readonly root: Node;
}

export const kubernetes: Adapter = {
  name: "Kubernetes manifest",
  unwrap(document, { report }) {
    const object = objectOf(document.root);
    if (object === undefined) return undefined;
    const items = get(object.root, "items");
    if (items?.kind === "list") return items.items.map((root) => ({ name: "item", root }));
    if (object.kind === "Secret" || object.kind === "ConfigMap") return filesIn(object);
    if (object.kind === "CustomResourceDefinition") return [];
    refuseEmbeddedPolicy(specificationOf(object), report);
    return unreadSettingsOf(object);
  },
};

export function objectOf(root: Node): KubernetesObject | undefined {
  const kind = stringOf(get(root, "kind"));
  const apiVersion = stringOf(get(root, "apiVersion"));
  if (kind === undefined || apiVersion === undefined) return undefined;
  const name = get(root, "metadata", "name");
  const namespace = stringOf(get(root, "metadata", "namespace"));
  return { kind, group: apiVersion.split("/")[0], name: name?.kind === "scalar" ? name.text : "", namespace, root };
}

const objectsByKind = new WeakMap<readonly Document[], Map<string, KubernetesObject[]>>();

/** The objects of one kind in all files. */
export function objectsOfKind(kind: string, { allDocuments }: Context): readonly KubernetesObject[] {
  const byKind = objectsByKind.get(allDocuments) ?? new Map<string, KubernetesObject[]>();
  objectsByKind.set(allDocuments, byKind);
  const objects =
    byKind.get(kind) ?? allDocuments.flatMap(({ root }) => objectsIn(root)).filter((each) => each.kind === kind);
  byKind.set(kind, objects);
  return objects;
}

function objectsIn(root: Node): KubernetesObject[] {
  const object = objectOf(root);
  return object === undefined ? [] : [object, ...asItems(get(root, "items")).flatMap(objectsIn)];
}

/** The keys of a Secret or ConfigMap, in the order of their names. */
export function filesIn(object: KubernetesObject): HeldFile[] {
  const [encodedKey, plainKey] = object.kind === "Secret" ? ["data", "stringData"] : ["binaryData", "data"];
  const encoded = entriesOf(get(object.root, encodedKey)).map((entry) => heldFile(entry, object.name, true));
  const plain = entriesOf(get(object.root, plainKey)).map((entry) => heldFile(entry, object.name));
  // As in Kubernetes, `stringData` wins over `data`.
  const byName = new Map([...encoded, ...plain].map((file) => [file.name, file]));
  return [...byName.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** A key that names a file, with the file's text as its value. */
export function heldFile({ key, place, value }: MapEntry, holder: string, isBase64 = false): HeldFile {
  const content = (): string | Uint8Array => {
    if (value.kind !== "scalar") {
      throw new SourceError(place, "wrong-type", `\`${key}\` must hold the text of a file`, `write \`${key}: |\``);
    }
    const bytes = isBase64 ? fromBase64(value.text) : value.text;
    if (bytes !== undefined) return bytes;
    throw new SourceError(place, "bad-encoding", `\`${key}\` is not base64`, "plain text goes under `stringData`");
  };
  return { name: key, part: holder === "" ? key : `${holder}/${key}`, keyPlace: place, place: value.place, content };
}

/** The security settings of a node may be anywhere in the object that runs it. */
export function unreadSettingsOf(object: KubernetesObject): Unwrapped[] {
  const text = toJsonText(specificationOf(object));
  if (!hasSecuritySettings(text)) return [];
  return [{ part: `${object.kind}/${object.name}`, reason: "rolecast does not read its security settings", text }];
}

/** The status and the annotations may hold an older copy of the object. */
function specificationOf({ root }: KubernetesObject): Node {
  return withoutKeys(root, ["metadata", "status"]);
}
