// Reads what a cluster says about itself: the answers of `GET /` and `GET _cluster/settings`. `pull` saves the parts
// that matter as `cluster.json`.

import type { Document, Node } from "../sources/document.js";
import { get, type Text } from "../sources/read.js";
import type { Report } from "../sources/report.js";

export const CLUSTER_FILE = "cluster.json";

export function isClusterFile({ name, root, requestPath }: Document): boolean {
  if (requestPath !== undefined || get(root, "version", "number")?.kind !== "scalar") return false;
  return name.toLowerCase() === CLUSTER_FILE || get(root, "tagline") !== undefined;
}

/** Reports an error if two files name different versions. */
export function recordedVersion(documents: readonly Document[], report: Report): Text | undefined {
  const [first, ...others] = documents.filter(isClusterFile).flatMap(({ root }) => {
    const number = get(root, "version", "number");
    // The text as written, because `8.10` without quotes would be the number 8.1.
    return number?.kind === "scalar" ? [{ text: number.text, place: number.place }] : [];
  });
  for (const { text, place } of others.filter(({ text }) => text !== first.text)) {
    const message = `this file gives the version \`${text}\`, but \`${first.place.file}\` gives \`${first.text}\``;
    report.error(place, "conflicting-releases", message, "remove the file that is out of date");
  }
  return first;
}

/**
 * The maps of cluster settings, the one that wins first. All win over a node's file, of which `defaults` is the
 * cluster's own reading.
 */
export function clusterSettings(documents: readonly Document[]): Node[] {
  const roots = documents.filter(isClusterFile).map(({ root }) => root);
  return ["transient", "persistent", "defaults"].flatMap((scope) => roots.flatMap((root) => get(root, scope) ?? []));
}
