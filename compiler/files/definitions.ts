// Lists what a document defines, in the same terms for every dialect.

import type { Place } from "../diagnostics.js";
import { isClusterFile } from "../dialects/cluster-file.js";
import { definitionsIn } from "../dialects/elasticsearch/shapes.js";
import { usersIn } from "../dialects/elasticsearch/users.js";
import { isNodeFile } from "../dialects/search-guard/node-settings.js";
import { isVariant } from "../dialects/search-guard/parts.js";
import { partOf } from "../dialects/search-guard/shapes.js";
import type { Dialect } from "../model.js";
import type { Document, Node } from "../sources/document.js";
import { entriesOf } from "../sources/read.js";

export interface Definition {
  readonly kind: "role" | "role mapping" | "action group" | "user" | "tenant" | "application" | "setting";
  readonly name: string;
  readonly place: Place;
  readonly body: Node;
  readonly document: Document;
}

const ELASTICSEARCH_KINDS = {
  role: "role",
  "cross-cluster-key": "role",
  // The dialect reports these.
  "wrong-kind": "role",
  mapping: "role mapping",
  "dn-mapping": "role mapping",
  application: "application",
} as const;

const SEARCH_GUARD_KINDS = {
  roles: "role",
  rolesmapping: "role mapping",
  actiongroups: "action group",
  internalusers: "user",
  tenants: "tenant",
} as const;

/** Words in the keys of the settings that decisions depend on. Addresses, certificates and passwords have none. */
const WORDS_OF_DECIDING_SETTINGS = [
  ...["roles_mapping_resolution", "hosts_resolver_mode", "roles_key", "subject_key", "username_attribute"],
  ...["multi_rolespan", "do_not_fail_on_forbidden", "filtered_alias_mode", "dfm_empty_overrides_all"],
  ...["private_tenant", "config_index_name", "system_indices", "protected_indices", "privileges_evaluation"],
];

/** Undefined if the dialect does not use the document. */
export function definitionsOf(document: Document, dialect: Dialect, isAlone: boolean): Definition[] | undefined {
  if (isClusterFile(document)) return [];
  if (dialect === "elasticsearch") return elasticsearchDefinitions(document);
  if (isNodeFile(document)) return settingsIn(document.root, "", document);

  const part = partOf(document, dialect === "opensearch");
  if (part === undefined || (!isAlone && isVariant(document.name))) return undefined;
  if (part.kind === "config") return settingsIn(document.root, "", document);
  const kind = SEARCH_GUARD_KINDS[part.kind];
  return part.entries.map(({ key: name, place, value: body }) => ({ kind, name, place, body, document }));
}

export function isRoleOrMapping({ kind }: Definition): boolean {
  return kind === "role" || kind === "role mapping";
}

/** Whether it would define a role or a role mapping if it were given alone. */
export function holdsRoles(document: Document, dialect: Dialect | undefined): boolean {
  return dialect !== undefined && (definitionsOf(document, dialect, true) ?? []).some(isRoleOrMapping);
}

export function holdsSettings(document: Document): boolean {
  return isNodeFile(document) || partOf(document, true)?.kind === "config";
}

function elasticsearchDefinitions(document: Document): Definition[] | undefined {
  const users = usersIn(document);
  if (users !== undefined) {
    return users.map(({ key: name, place, value: body }) => ({ kind: "user", name, place, body, document }));
  }
  const definitions = definitionsIn(document).map(
    ({ kind, name, body }): Definition => ({
      kind: ELASTICSEARCH_KINDS[kind],
      name: name.text,
      place: name.place,
      body,
      document,
    }),
  );
  return definitions.length > 0 ? definitions : undefined;
}

function settingsIn(node: Node, path: string, document: Document): Definition[] {
  return entriesOf(node).flatMap(({ key, place, value }): Definition[] => {
    const name = path + key;
    if (value.kind === "map") return settingsIn(value, `${name}.`, document);
    const isDeciding = WORDS_OF_DECIDING_SETTINGS.some((word) => name.includes(word));
    return isDeciding ? [{ kind: "setting", name, place, body: value, document }] : [];
  });
}
