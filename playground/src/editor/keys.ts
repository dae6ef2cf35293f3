// The keys that are worth offering, by the key above them. The compiler also accepts old and internal ones.

import type { Dialect } from "../../../compiler/index.js";

type KeysByParent = Readonly<Record<string, readonly string[]>>;

interface DialectKeys {
  /** The keys of a definition, by a word in the name of its file. The last is the default. */
  readonly definitions: KeysByParent;
  readonly nested: KeysByParent;
}

const INDEX_ENTRY = ["names", "privileges", "field_security", "query", "allow_restricted_indices"];
const RULE = ["field", "all", "any", "except"];

const ELASTICSEARCH: DialectKeys = {
  definitions: {
    mapping: ["enabled", "roles", "role_templates", "rules", "metadata"],
    role: [
      "cluster",
      "indices",
      "applications",
      "run_as",
      "remote_indices",
      "remote_cluster",
      "description",
      "metadata",
    ],
  },
  nested: {
    indices: INDEX_ENTRY,
    remote_indices: ["clusters", ...INDEX_ENTRY],
    remote_cluster: ["clusters", "privileges"],
    applications: ["application", "privileges", "resources"],
    field_security: ["grant", "except"],
    role_templates: ["template", "format"],
    template: ["source", "params"],
    rules: RULE,
    all: RULE,
    any: RULE,
    except: RULE,
    field: ["username", "dn", "groups", "realm.name"],
  },
};

const SEARCH_GUARD_6: DialectKeys = {
  definitions: {
    mapping: ["users", "backendroles", "and_backendroles", "hosts"],
    users: ["hash", "roles", "attributes"],
    groups: ["permissions"],
    role: ["cluster", "indices", "tenants"],
  },
  nested: {},
};

/** They stand beside the document types, under an index pattern. */
const SEARCH_GUARD_6_RESTRICTIONS = ["_dls_", "_fls_", "_masked_fields_"];

function versionTwo(directRolesKey: string, exclusions: readonly string[]): DialectKeys {
  return {
    definitions: {
      mapping: ["users", "backend_roles", "and_backend_roles", "hosts", "description"],
      users: ["hash", "backend_roles", directRolesKey, "attributes", "description"],
      groups: ["type", "allowed_actions", "description"],
      tenants: ["description"],
      role: ["cluster_permissions", "index_permissions", "tenant_permissions", ...exclusions, "description"],
    },
    nested: {
      _meta: ["type", "config_version"],
      _sg_meta: ["type", "config_version"],
      index_permissions: ["index_patterns", "allowed_actions", "dls", "fls", "masked_fields"],
      tenant_permissions: ["tenant_patterns", "allowed_actions"],
      exclude_index_permissions: ["index_patterns", "actions"],
    },
  };
}

const KEYS: Record<Dialect, DialectKeys> = {
  elasticsearch: ELASTICSEARCH,
  "search-guard-6": SEARCH_GUARD_6,
  "search-guard-7": versionTwo("search_guard_roles", ["exclude_cluster_permissions", "exclude_index_permissions"]),
  opensearch: versionTwo("opendistro_security_roles", []),
};

/** `path` has the keys above the cursor, outermost first. */
export function keysAt(dialect: Dialect, file: string, path: readonly string[]): readonly string[] {
  const { definitions, nested } = KEYS[dialect];
  const name = file.slice(file.lastIndexOf("/") + 1);
  const parent = path.at(-1) ?? "";
  if (/catalog|config|search\.ya?ml$/.test(name)) return [];
  if (Object.hasOwn(nested, parent)) return nested[parent];
  if (dialect === "search-guard-6" && path.at(-2) === "indices") return SEARCH_GUARD_6_RESTRICTIONS;
  // In a request's body, the definition's name is in the request line.
  if (path.length !== (name.endsWith(".console") ? 0 : 1)) return [];
  return definitions[Object.keys(definitions).find((word) => name.includes(word)) ?? "role"];
}
