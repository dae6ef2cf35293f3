// Finds the definitions in a document, from the request line above it, its file name or its content.

import type { Document, MapEntry, Node } from "../../sources/document.js";
import { entriesOf, entryOf, get, stringOf, type Text } from "../../sources/read.js";
import { nearest } from "../../sources/suggest.js";
import { MAPPING_KEYS, OPERATOR_SUFFIX } from "./mapping.js";
import { GRANT_KEYS, ROLE_KEYS } from "./role.js";
import { RULE_KEYS } from "./rules.js";
import type { Origin } from "./values.js";

export interface Definition {
  /** `application` holds that application's privileges. `wrong-kind` is a document of the wrong kind for its name. */
  readonly kind: "role" | "mapping" | "cross-cluster-key" | "application" | "dn-mapping" | "wrong-kind";
  readonly name: Text;
  readonly body: Node;
  readonly origin: Origin;
}

const API_PATH = /^(?:_security|_xpack\/security)\/(role_mapping|role|privilege|cross_cluster\/api_key)(?:\/(.+))?$/s;
const DN_FILE = /^role_mapping.*\.ya?ml$/is;
/** A request body that has only these keys would otherwise be mistaken for a collection. */
const MAP_VALUED_KEYS = ["global", "metadata", "transient_metadata", "rules"];

export function isRolesFile(name: string): boolean {
  return /^roles(?![_-]?mapping).*\.ya?ml$/is.test(name);
}

/** Empty for a document that says nothing about access. With `trustName` off, only content counts. */
export function definitionsIn(document: Document, trustName = true): Definition[] {
  const { name, root, requestPath } = document;
  if (requestPath !== undefined) return inRequest(requestPath, document);
  const entries = entriesOf(root);
  if (isDnFile(name, entries)) return named(entries, "dn-mapping", "export");

  const found = byShape(document);
  if (isRolesFile(name) && (trustName || found.length > 0) && root.kind === "map")
    return named(entries, "role", "roles-file");
  if (found.length > 0 || !trustName) return found;
  const stem = stemOf(document);
  if (!/^(?:roles|role_mappings?)$/i.test(stem.text) && !isRolesFile(name) && !DN_FILE.test(name)) return [];
  const isFailure = get(root, "error") !== undefined && get(root, "status")?.kind === "scalar";
  if (root.kind !== "map" || isFailure) return [{ kind: "wrong-kind", name: stem, body: root, origin: "export" }];
  return named(entries, /^roles/i.test(name) ? "role" : "mapping", "export");
}

function inRequest(path: string, document: Document): Definition[] {
  const [, api, name] = API_PATH.exec(path) ?? [];
  const { root: body } = document;
  const one = (kind: Definition["kind"], text: string): Definition[] => [
    { kind, name: { text, place: body.place }, body, origin: "request" },
  ];
  if (api === "privilege") return named(entriesOf(body), "application", "request");
  if (api === "cross_cluster/api_key")
    return one("cross-cluster-key", stringOf(get(body, "name")) ?? name ?? stemOf(document).text);
  if (api === "role" && name === undefined && get(body, "roles")?.kind === "map") {
    return named(entriesOf(get(body, "roles")), "role", "request");
  }
  if (api === undefined) return [];
  return one(api === "role" ? "role" : "mapping", name ?? "");
}

function byShape(document: Document): Definition[] {
  const { root } = document;
  const entries = entriesOf(root);
  const operatorMappings = get(root, "state", "role_mappings");
  if (operatorMappings !== undefined) {
    const renamed = entriesOf(operatorMappings).map((entry) => ({ ...entry, key: entry.key + OPERATOR_SUFFIX }));
    return named(renamed, "mapping", "export");
  }
  const roles = get(root, "roles");
  if (roles?.kind === "list" && get(root, "total") !== undefined) return roles.items.flatMap(queriedRole);
  if (entries.length === 1 && kindOfBody(roles) === undefined && entriesOf(roles).some(({ value }) => isRole(value))) {
    return named(entriesOf(roles), "role", "request");
  }

  const kind = kindOfBody(root);
  const mayBeBody =
    entries.some(({ value }) => value.kind !== "map") || entries.every(({ key }) => MAP_VALUED_KEYS.includes(key));
  if (kind === "cross-cluster-key" || (mayBeBody && (kind === "role" || kind === "mapping"))) {
    return [{ kind, name: stemOf(document), body: root, origin: "request" }];
  }
  // This is a collection. An entry of no recognizable kind is read like the others, so that its error is reported.
  const kinds = entries.map(({ value }) => kindOfBody(value));
  const usual = kinds.find((each) => each !== undefined);
  return usual === undefined ? [] : entries.flatMap((entry, at) => named([entry], kinds[at] ?? usual, "export"));
}

/** A hit of `_security/_query/role`, which carries its name inside. */
function queriedRole(hit: Node): Definition[] {
  const name = entryOf(hit, "name");
  if (hit.kind !== "map" || name?.value.kind !== "scalar") return [];
  const body = { ...hit, entries: hit.entries.filter(({ key }) => key !== "name" && key !== "_sort") };
  return [{ kind: "role", name: name.value, body, origin: "export" }];
}

function kindOfBody(node: Node | undefined): Definition["kind"] | undefined {
  if (node?.kind !== "map" || node.entries.length === 0) return undefined;
  if (node.entries.every(({ value }) => (get(value, "actions")?.kind ?? "map") !== "map")) return "application";
  if (isMapping(node)) return "mapping";
  if (["search", "replication"].some((key) => get(node, "access", key)?.kind === "list")) return "cross-cluster-key";
  return isRole(node) ? "role" : undefined;
}

function isMapping(node: Node): boolean {
  const rules = get(node, "rules");
  if (entriesOf(rules).some(({ key }) => RULE_KEYS.includes(key)) || get(node, "role_templates")) return true;
  if (get(node, "roles") === undefined) return false;
  if (rules !== undefined) return true;
  return get(node, "enabled") !== undefined && entriesOf(node).every(({ key }) => nearest(key, MAPPING_KEYS));
}

function isRole(node: Node): boolean {
  const entries = entriesOf(node);
  // A catalog has `indices` too.
  const listed = get(node, "indices");
  const listsIndices =
    listed?.kind === "list" && listed.items.some((item) => get(item, "name") && !get(item, "privileges"));
  if (listsIndices || get(node, "aliases") || get(node, "data_streams")) return false;
  if (entries.some(({ key, value }) => value.kind === "list" && GRANT_KEYS.includes(key))) return true;
  // Weaker evidence counts only if every key is a role's key, or a misspelling of one.
  const suggestsRole = ({ key, value }: MapEntry): boolean =>
    value.kind === "map"
      ? key === "global" && ["application", "profile", "role"].some((category) => get(value, category))
      : nearest(key, GRANT_KEYS) !== undefined;
  return entries.some(suggestsRole) && entries.every(({ key }) => nearest(key, ROLE_KEYS) !== undefined);
}

function isDnFile(name: string, entries: readonly MapEntry[]): boolean {
  if (DN_FILE.test(name))
    return entries.some(({ value }) => value.kind !== "map") && !entries.some(({ key }) => key === "rules");
  const listsDns = ({ value }: MapEntry): boolean =>
    value.kind === "list" && value.items.every((item) => stringOf(item)?.includes("="));
  return /mapping.*\.ya?ml$/is.test(name) && entries.length > 0 && entries.every(listsDns);
}

function named(entries: readonly MapEntry[], kind: Definition["kind"], origin: Origin): Definition[] {
  return entries.map(({ key, place, value }) => ({ kind, name: { text: key, place }, body: value, origin }));
}

function stemOf({ name, root }: Document): Text {
  return { text: name.replace(/\.[^.]*$/, ""), place: root.place };
}
