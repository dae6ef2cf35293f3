// Reads an internal user. Only its roles and attributes are kept. Messages never quote a key, because a missing colon
// or space can make a password part of a key.

import type { InternalUser } from "../../../assembly/layout.js";
import { entriesOf, expectMap, expectStrings, get, isAbsent } from "../../sources/read.js";
import { didYouMean } from "../../sources/suggest.js";
import type { Context } from "./context.js";
import type { Definition } from "./definitions.js";
import { FLAGS, USER_KEYS } from "./keys.js";
import { plainText } from "./values.js";

/** `mayHold` says whether the server lets a user hold a role directly. */
export function readInternalUser(
  { name, body, version }: Definition,
  mayHold: (role: string) => boolean,
  { report, dialect }: Context,
): InternalUser {
  const user = isAbsent(body) ? undefined : expectMap(body, "a user", report);
  const rolesKey = dialect === "opensearch" ? "opendistro_security_roles" : "search_guard_roles";
  const known = [...USER_KEYS[version], ...(version === 2 ? [rolesKey] : []), ...FLAGS[version]];
  for (const { key, place } of entriesOf(user).filter(({ key }) => !known.includes(key))) {
    const help = didYouMean(key, known);
    if (version === 2) report.error(place, "unknown-key", `unknown key in user \`${name}\``, help);
    else report.warn(place, "ignored-key", `the server ignores this key in user \`${name}\``, help);
  }

  const list = (key: string): string[] => expectStrings(get(user, key), `\`${key}\``, report).map(({ text }) => text);
  const attributes = entriesOf(get(user, "attributes")).flatMap(({ key, value }) => {
    const text = plainText(value);
    return text === undefined ? [] : [[`attr.internal.${key}`, text]];
  });
  if (version === 1) return { name, backendRoles: list("roles"), roles: [], attributes };
  return { name, backendRoles: list("backend_roles"), roles: list(rolesKey).filter(mayHold), attributes };
}
