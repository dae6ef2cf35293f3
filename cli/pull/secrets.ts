// Leaves out of an export what must not lie in a folder: password hashes, signing keys, a directory's bind password.

import { isObject } from "../../bindings/internal.js";

type Entries = Record<string, unknown>;

/** Inside the sections of `dynamic`, only these are kept. Plugins add keys, so no list of secret ones would do. */
const KEPT_SETTINGS = new Set([
  // Decisions and tenants.
  ...["do_not_fail_on_forbidden", "index", "multitenancy_enabled", "private_tenant_enabled", "server_username"],
  // Which domains apply.
  ...["anonymous_auth_enabled", "enabled", "http_enabled", "order", "transport_enabled", "type"],
  // How a token, a certificate or a proxy's headers become a user.
  ...["required_audience", "required_issuer", "roles_key", "roles_path", "subject_key", "subject_path"],
  ...["internalProxies", "remoteIpHeader", "roles_attribute", "roles_header", "user_header"],
  // How an LDAP entry becomes a user, and where its groups come from.
  ...["custom_attr_allowlist", "custom_attr_maxval_len", "custom_attr_whitelist", "username_attribute"],
  ...["exclude_roles", "resolve_nested_roles", "rolebase", "rolename", "rolesearch", "skip_users"],
  ...["userbase", "userroleattribute", "userrolename", "usersearch"],
]);

/** Its keys are the user's own names for attributes, so it is kept whole. */
const CLAIM_MAP = "map_claims_to_user_attrs";

export function withoutSecrets(type: string | undefined, body: Entries): Entries {
  if (type === "internalusers" || type === "users") return mapObjects(body, withoutPassword);
  if (type !== "config") return body;
  return mapObjects(body, (root) =>
    mapObjects(root, ({ license: _, ...dynamic }) => mapObjects(dynamic, keptSettings)),
  );
}

function withoutPassword(user: Entries): Entries {
  const entries = Object.entries(user).filter(([key]) => !["hash", "password", "password_hash"].includes(key));
  return Object.fromEntries(entries);
}

function keptSettings(section: Entries): Entries {
  const entries = Object.entries({ ...mapObjects(section, keptSettings), [CLAIM_MAP]: section[CLAIM_MAP] });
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
