// Elasticsearch API keys. The descriptors of a key together become one role, which has the key's name.

import { asItems, changeEntries, mapNode, withAddedItems, withoutKeys, withValue } from "../sources/build.js";
import type { Document, Node } from "../sources/document.js";
import { entriesOf, expectMap, get, isAbsent, stringOf } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import { type Adapter, request } from "./adapter.js";

const KEYS_THAT_GRANT_NOTHING = ["description", "metadata", "transient_metadata", "restriction"];
const SYNONYMS = new Map([
  ["index", "indices"],
  ["application", "applications"],
]);

export const apiKeys: Adapter = {
  name: "API key",
  sign: /\brole_descriptors["']?\s*:/,
  unwrap({ root }, { report }) {
    const listing = get(root, "api_keys");
    if (listing?.kind === "list" && listing.items.some(isListedKey)) return listedKeys(listing.items, report);
    if (hasDescriptors(root)) return roleOf(root, report);
    const granted = get(root, "api_key");
    return granted && hasDescriptors(granted) ? roleOf(granted, report) : undefined;
  },
  unwrapRequest(path, body, { report }) {
    if (!/^(?:_security|_xpack\/security)\/api_key(?:\/|$)/.test(path)) return undefined;
    return roleOf(get(body, "api_key") ?? body, report);
  },
};

function hasDescriptors(node: Node): boolean {
  return get(node, "role_descriptors")?.kind === "map";
}

/** Before Elasticsearch 8.5, a listing has no descriptors. */
function isListedKey(node: Node): boolean {
  return hasDescriptors(node) || get(node, "invalidated") !== undefined;
}

function isInvalidated(key: Node): boolean {
  const flag = get(key, "invalidated");
  return flag?.kind === "scalar" && flag.value === true;
}

/** A key that was replaced often has the name of its successor, and must not hide it. */
function listedKeys(keys: readonly Node[], report: Report): Document[] {
  const nameOf = (key: Node): string | undefined => stringOf(get(key, "name"));
  const validNames = new Set(keys.filter((key) => !isInvalidated(key)).map(nameOf));
  return keys
    .filter((key) => !isInvalidated(key) || !validNames.has(nameOf(key)))
    .flatMap((key) => roleOf(key, report));
}

function roleOf(key: Node, report: Report): Document[] {
  const name = stringOf(get(key, "name"));
  const { place } = get(key, "name") ?? key;
  const role = report.entry(`API key \`${name ?? ""}\``, () => {
    const help = "use the request that created it";
    if (name === undefined) report.error(place, "missing-key", "this API key has no `name`", help);
    return isInvalidated(key) ? mapNode({}, place) : joinDescriptors(key, report);
  });
  if (role === undefined) return [];
  // A role of the same name is another thing, which the key must not replace.
  return [{ ...request(`_security/role/${name}`, { ...role, place }), owner: "API keys" }];
}

function joinDescriptors(key: Node, report: Report): Node {
  const node = get(key, "role_descriptors");
  const descriptors = isAbsent(node) ? [] : entriesOf(expectMap(node, "`role_descriptors`", report));
  const empty = mapNode({}, key.place);
  if (descriptors.length === 0) {
    const message = "this API key has its owner's rights, which rolecast does not know, so here it grants nothing";
    report.warn(key.place, "unknown-key-rights", message, "ask about the owner instead");
  }
  const restricted = descriptors.find(({ value }) => asItems(get(value, "restriction", "workflows")).length > 0);
  if (restricted !== undefined) {
    const message =
      "this API key works only within a workflow, which rolecast does not model, so here it grants nothing";
    report.warn(restricted.place, "unknown-key-rights", message);
    return empty;
  }

  let role: Node = empty;
  for (const { key: name, value } of descriptors) {
    const descriptor = expectMap(value, `the descriptor \`${name}\``, report) ?? empty;
    role = withAddedItems(role, withUsualKeys(withoutKeys(descriptor, [...KEYS_THAT_GRANT_NOTHING, "global"])));
    const global = get(descriptor, "global");
    if (global === undefined) continue;
    if (get(role, "global") !== undefined) {
      report.error(global.place, "repeated-key", "two descriptors of this key have `global`", "merge them into one");
    }
    role = withValue(role, "global", global);
  }
  return role;
}

/** Of two spellings of one key, the server keeps the later. */
function withUsualKeys(descriptor: Node): Node {
  const renamed = changeEntries(descriptor, (entry) => ({ ...entry, key: SYNONYMS.get(entry.key) ?? entry.key }));
  return mapNode(Object.fromEntries(entriesOf(renamed).map(({ key, value }) => [key, value])), descriptor.place);
}
