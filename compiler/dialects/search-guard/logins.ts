// Reads how logins become users. It takes only the keys that it names, so no hash or signing key gets any further.

import type { InternalUser, LoginSettings } from "../../../assembly/layout.js";
import type { Node } from "../../sources/document.js";
import { entriesOf, expectStrings, get, isAbsent, stringOf } from "../../sources/read.js";
import { scalarText } from "../../sources/scalars.js";
import type { Context } from "./context.js";
import type { Definition } from "./definitions.js";

type Claims = Pick<LoginSettings, "subjectClaim" | "rolesClaim">;

/** The claims of the first domain, by `order`, that takes tokens. */
export function readClaims(dynamic: Node | undefined, context: Context): Claims {
  const [first] = entriesOf(get(dynamic, "authc"))
    .map(({ value }) => value)
    .filter((domain) => /jwt|openid/i.test(stringOf(get(domain, "http_authenticator", "type")) ?? ""))
    .filter((domain) => ["enabled", "http_enabled"].every((key) => textOf(get(domain, key)) !== "false"))
    .sort((a, b) => Number(textOf(get(a, "order")) ?? 0) - Number(textOf(get(b, "order")) ?? 0));
  const config = get(first, "http_authenticator", "config");
  return { subjectClaim: claimPath(config, "subject", context), rolesClaim: claimPath(config, "roles", context) };
}

function claimPath(config: Node | undefined, claim: string, { report }: Context): string[] {
  const keys = expectStrings(get(config, `${claim}_key`), `\`${claim}_key\``, report).map(({ text }) => text);
  const [path] = expectStrings(get(config, `${claim}_path`), `\`${claim}_path\``, report);
  if (keys.length > 0 || path === undefined) return keys;
  const steps = path.text.replace(/\[["']([^"'.]*)["']\]/g, ".$1").replace(/^\$\.?/, "");
  if (/^[\w:/-]+(?:\.[\w:/-]+)*$/.test(steps)) return steps.split(".");
  const help = "only a plain path, such as `$.realm_access.roles`, is followed";
  report.warn(path.place, "unsupported-setting", `\`${claim}_path\` is passed over`, help);
  return [];
}

/** `mayHold` says whether the server lets a user hold a role directly. */
export function readInternalUser(
  { name, body, version }: Definition,
  mayHold: (role: string) => boolean,
  { report }: Context,
): InternalUser {
  const list = (key: string): string[] => expectStrings(get(body, key), `\`${key}\``, report).map(({ text }) => text);
  const attributes = entriesOf(get(body, "attributes")).flatMap(({ key, value }) => {
    const text = textOf(value);
    return text === undefined ? [] : [[`attr.internal.${key}`, text]];
  });
  if (version === 1) return { name, backendRoles: list("roles"), roles: [], attributes };
  const roles = [...list("search_guard_roles"), ...list("opendistro_security_roles")].filter(mayHold);
  return { name, backendRoles: list("backend_roles"), roles, attributes };
}

function textOf(node: Node | undefined): string | undefined {
  return isAbsent(node) || node.kind !== "scalar" ? undefined : scalarText(node);
}
