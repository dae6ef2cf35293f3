// Kubernetes manifests. Each key of a Secret or ConfigMap is a file. It also has what the adapters of custom
// resources share.

import { asItems, withoutKeys, withoutNodes } from "../sources/build.js";
import { fromBase64 } from "../sources/decode.js";
import type { Document, MapEntry, Node } from "../sources/document.js";
import { entriesOf, get, stringOf } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import { SourceError } from "../sources/source.js";
import type { Adapter, Context, HeldFile, UnreadPart } from "./adapter.js";
import { checkRest } from "./embedded-policy.js";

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
  unwrap({ root }) {
    const object = objectOf(root);
    if (object === undefined) return undefined;
    const items = get(root, "items");
    if (items?.kind === "list") return items.items.map((item) => ({ name: "item", root: item }));
    if (object.kind === "CustomResourceDefinition") return [];
    if (object.kind !== "Secret" && object.kind !== "ConfigMap") return undefined;
    const { namespace } = object;
    return filesIn(object).map((file) => ({ ...file, cluster: namespace ? { namespace } : undefined }));
  },
};

/** An object that no other adapter reads. */
export const otherKubernetesObject: Adapter = {
  name: kubernetes.name,
  unwrap({ root }, { report }) {
    const object = objectOf(root);
    return object && checkRestOf(object, [], report);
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

/** Checks what is left of an object without the nodes that were `read`. A node's settings may be anywhere in it. */
export function checkRestOf(object: KubernetesObject, read: readonly Node[], report: Report): UnreadPart[] {
  return checkRest(withoutNodes(specificationOf(object), read), `${object.kind}/${object.name}`, report);
}

/** An object with no namespace is taken to be in any. */
export function findObject(
  kind: string,
  name: string | undefined,
  namespace: string | undefined,
  context: Context,
): KubernetesObject | undefined {
  const isInNamespace = (object: KubernetesObject): boolean =>
    !namespace || (object.namespace ?? namespace) === namespace;
  return objectsOfKind(kind, context).find((object) => object.name === name && isInNamespace(object));
}

/** `reference` is the name of a Secret that holds policy files. */
export function warnIfSecretIsMissing(reference: Node, namespace: string | undefined, context: Context): void {
  const name = stringOf(reference);
  if (findObject("Secret", name, namespace, context) !== undefined) return;
  const message = `a part of the policy is in the Secret \`${name}\`, which is not among the files`;
  context.report.warn(reference.place, "missing-secret", message, "add its manifest, or the files in it");
}

/** The status and the annotations may hold an older copy of the object. */
export function specificationOf({ root }: KubernetesObject): Node {
  return withoutKeys(root, ["metadata", "status"]);
}
