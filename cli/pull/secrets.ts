// Leaves out of an export what must not lie in a folder: password hashes, signing keys, a directory's bind password.

import { isObject } from "../../bindings/internal.js";

type Entries = Record<string, unknown>;

/** Inside the sections of `dynamic`, only these are kept. Plugins add keys, so no list of secret ones would do. */
const KEPT_SETTINGS = new Set([
  "do_not_fail_on_forbidden",
  "enabled",
  "http_enabled",
  "index",
  "multitenancy_enabled",
  "order",
  "private_tenant_enabled",
  "roles_key",
  "roles_path",
  "server_username",
  "subject_key",
  "subject_path",
  "type",
]);

export function withoutSecrets(type: string, body: Entries): Entries {
  if (type === "internalusers") return mapObjects(body, ({ hash: _, password: __, ...user }) => user);
  if (type !== "config") return body;
  return mapObjects(body, (root) =>
    mapObjects(root, ({ license: _, ...dynamic }) => mapObjects(dynamic, keptSettings)),
  );
}

function keptSettings(section: Entries): Entries {
  const entries = Object.entries(mapObjects(section, keptSettings));
  return Object.fromEntries(
    entries.filter(([key, value]) => (isObject(value) ? Object.keys(value).length > 0 : KEPT_SETTINGS.has(key))),
  );
}

/** Changes the values that are objects, and keeps the others. */
function mapObjects(entries: Entries, change: (value: Entries) => Entries): Entries {
  return Object.fromEntries(
    Object.entries(entries).map(([key, value]) => [key, isObject(value) ? change(value) : value]),
  );
}
