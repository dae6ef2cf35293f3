// Works out which part of a configuration a document is, from its header, request line, file name or content.

import type { Document, MapEntry, Node } from "../../sources/document.js";
import { entriesOf, get, stringOf } from "../../sources/read.js";
import { EXCLUSION_KEYS, FLAGS, MAPPING_KEYS, ROLE_KEYS, USER_KEYS, type Version } from "./keys.js";

/** The servers' own words for the parts, as in a header's `type`. */
const KINDS = ["rolesmapping", "roles", "actiongroups", "internalusers", "tenants", "config"] as const;

export type Kind = (typeof KINDS)[number];

export interface Part {
  readonly document: Document;
  readonly kind: Kind;
  /** Undefined when nothing in it differs between the versions. */
  readonly version: Version | undefined;
  /** Without the header. */
  readonly entries: readonly MapEntry[];
}

const HEADERS = ["_sg_meta", "_meta"];
export const CONFIG_ROOTS = ["sg_config", "searchguard", "config", "opendistro_security"];

const API_PATH = /^(?:_searchguard|_plugins\/_security|_opendistro\/_security)\/api\/(\w+)(?:\/(.+))?$/s;
const API_SYNONYMS = new Map([
  ["user", "internalusers"],
  ["actiongroup", "actiongroups"],
  ["sgconfig", "config"],
  ["securityconfig", "config"],
]);

const ALL_FLAGS = [...FLAGS[1], ...FLAGS[2]];
const USER_MARKERS = ["hash", "search_guard_roles", "opendistro_security_roles"];
const VERSION_2_MARKERS = [...ROLE_KEYS[2], ...EXCLUSION_KEYS, "backend_roles", "and_backend_roles", "allowed_actions"];
const VERSION_1_MARKERS = [...ROLE_KEYS[1], "backendroles", "and_backendroles", "permissions"];

/**
 * Undefined for a document that says nothing about access. A name without `sg_`, such as `roles.yml`, may be
 * Elasticsearch's own, and counts only with `trustPlainName`.
 */
export function partOf(document: Document, trustPlainName: boolean): Part | undefined {
  const { root, requestPath } = document;
  if (requestPath !== undefined) return inRequest(requestPath, document);

  const entries = entriesOf(root).filter(({ key }) => !HEADERS.includes(key));
  const type = stringOf(get(headerOf(root), "type"));
  if (type !== undefined) return partWith(document, asKind(type.toLowerCase()), entries);

  const named = kindByName(document.name);
  if (named && (trustPlainName || /^sg_/i.test(document.name))) return partWith(document, named, entries);
  const lone = kindOfBody(root);
  if (lone && entries.some(({ value }) => value.kind !== "map") && named !== "actiongroups") {
    return partWith(document, lone, [{ key: document.name.replace(/\.[^.]*$/, ""), place: root.place, value: root }]);
  }
  const isElasticsearchName = named === "roles" || named === "rolesmapping" || named === "config";
  return partWith(document, kindOfCollection(entries) ?? (isElasticsearchName ? undefined : named), entries);
}

export function headerOf(root: Node): Node | undefined {
  return HEADERS.map((key) => get(root, key)).find((header) => header !== undefined);
}

function inRequest(path: string, document: Document): Part | undefined {
  const [, api = "", name] = API_PATH.exec(path) ?? [];
  const { root } = document;
  const entries = name === undefined ? entriesOf(root) : [{ key: name, place: root.place, value: root }];
  return partWith(document, asKind(API_SYNONYMS.get(api) ?? api), entries);
}

function asKind(word: string): Kind | undefined {
  return KINDS.find((kind) => kind === word);
}

export function kindByName(name: string): Kind | undefined {
  const letters = name.toLowerCase().replace(/^sg_|[_-]/g, "");
  const kind = KINDS.find((each) => letters.startsWith(each));
  // Many programs have a file named `config...`.
  return kind === "config" && !/^(?:sg_config|config\.)/i.test(name) ? undefined : kind;
}

function kindOfCollection(entries: readonly MapEntry[]): Kind | undefined {
  if (entries.some(({ key, value }) => CONFIG_ROOTS.includes(key) && get(value, "dynamic"))) return "config";
  if (entries.some(({ key }) => key === "global_tenant" || key === "SGS_GLOBAL_TENANT")) return "tenants";
  const kinds = entries.map(({ value }) => kindOfBody(value));
  // A user without a hash looks like a mapping.
  return kinds.includes("internalusers") ? "internalusers" : kinds.find((kind) => kind !== undefined);
}

function kindOfBody(body: Node): Kind | undefined {
  const keys = entriesOf(body).map(({ key }) => key);
  const has = (markers: readonly string[]): boolean => keys.some((key) => markers.includes(key));
  const hasOnly = (known: readonly string[]): boolean => keys.every((key) => [...known, ...ALL_FLAGS].includes(key));
  const userKeys = [...USER_MARKERS, ...USER_KEYS[1], ...USER_KEYS[2]];
  const mappingKeys = [...MAPPING_KEYS[1], ...MAPPING_KEYS[2]];

  if (has([...ROLE_KEYS[2], ...EXCLUSION_KEYS]) || isVersion1Role(body)) return "roles";
  if (has(USER_MARKERS) && hasOnly(userKeys)) return "internalusers";
  if (has(mappingKeys) && hasOnly(mappingKeys) && !isHostsAlone(keys)) return "rolesmapping";
  return has(["allowed_actions", "permissions"]) && hasOnly(["allowed_actions", "permissions", "type"])
    ? "actiongroups"
    : undefined;
}

/** Many clients have a settings file with only `hosts`, and that is not a role mapping. */
function isHostsAlone(keys: readonly string[]): boolean {
  return keys.length === 1 && keys[0] === "hosts";
}

/** Its `indices` go from patterns to document types to lists, where Elasticsearch has a list. */
function isVersion1Role(body: Node): boolean {
  const indices = entriesOf(get(body, "indices"));
  const listsActions = ({ value }: MapEntry): boolean => entriesOf(value).some((type) => type.value.kind === "list");
  return (
    indices.some(listsActions) && entriesOf(body).every(({ key }) => [...ROLE_KEYS[1], ...ALL_FLAGS].includes(key))
  );
}

function partWith(document: Document, kind: Kind | undefined, entries: readonly MapEntry[]): Part | undefined {
  return kind && { document, kind, entries, version: versionOf(document.root, kind, entries) };
}

/** An export has no header, whatever its version. */
function versionOf(root: Node, kind: Kind, entries: readonly MapEntry[]): Version | undefined {
  if (headerOf(root) !== undefined) return 2;
  if (kind === "config") return get(root, "searchguard") ? 1 : undefined;
  const has = (markers: readonly string[]): boolean =>
    entries.some(({ value }) => entriesOf(value).some(({ key }) => markers.includes(key)));
  if (has(VERSION_1_MARKERS) || (kind === "internalusers" && has(["roles"]))) {
    // A role with keys of both versions is read as version 2, and so refused. Version 1 would ignore its restrictions.
    return kind === "roles" && has(VERSION_2_MARKERS) ? 2 : 1;
  }
  if (kind === "actiongroups" && entries.some(({ value }) => value.kind === "list")) return 1;
  return has(VERSION_2_MARKERS) ? 2 : undefined;
}
