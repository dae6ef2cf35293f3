// Reads how logins become users. It takes only the keys that it names, so no signing key or password gets any further.

import type { LdapSettings, TokenSettings } from "../../../assembly/layout.js";
import type { Node } from "../../sources/document.js";
import { entriesOf, expectStrings, get, stringOf } from "../../sources/read.js";
import type { Context } from "./context.js";
import { plainText } from "./values.js";

/** The servers' default for `custom_attr_maxval_len`. */
const LDAP_VALUE_LENGTH = 36;

export function readTokenSettings(dynamic: Node | undefined, context: Context): TokenSettings {
  const authenticator = firstDomain(dynamic, "http_authenticator", /jwt|openid/i);
  const config = get(authenticator, "config");
  const mapped = context.dialect === "search-guard-7" ? entriesOf(get(config, "map_claims_to_user_attrs")) : [];
  const subjectClaim = claimPath(config, "subject", context);
  // OpenSearch has separate code for the two types. Its OpenID class is `HTTPJwtKeyByOpenIdConnectAuthenticator`.
  const isOpenId = context.dialect === "opensearch" && /openid/i.test(stringOf(get(authenticator, "type")) ?? "");
  const isLenient = context.product.hasLenientTokens === true && !isOpenId;
  return {
    subjectClaim: subjectClaim ?? ["sub"],
    rolesClaim: claimPath(config, "roles", context) ?? [],
    splitsListedRoles: context.dialect === "search-guard-7",
    listsAreJson: context.dialect === "opensearch" && !isOpenId,
    keepsSpaces: isOpenId,
    trimsSubject: isLenient && subjectClaim !== undefined,
    acceptsOtherRoles: isLenient,
    attributeClaims: mapped
      .map(({ key, value }) => [`user.attrs.${key}`, ...jsonPath(value, context)])
      .filter((item) => item.length > 1),
  };
}

export function readLdapSettings(dynamic: Node | undefined, { report }: Context): LdapSettings {
  const config = get(firstDomain(dynamic, "authentication_backend", /ldap/i), "config");
  const listed = get(config, "custom_attr_allowlist") ?? get(config, "custom_attr_whitelist");
  const names = expectStrings(listed, "the list of LDAP attributes", report);
  for (const { text, place } of names.filter(({ text }) => text.startsWith("/"))) {
    report.warn(
      place,
      "unsupported-setting",
      `the regex \`${text}\` is ignored, so its attributes are left out`,
      "write names or wildcards",
    );
  }
  return {
    nameAttribute: plainText(get(config, "username_attribute")) ?? "",
    maxValueLength: Number(plainText(get(config, "custom_attr_maxval_len")) ?? LDAP_VALUE_LENGTH) || 0,
    attributeNames: listed === undefined ? ["*"] : names.map(({ text }) => text),
  };
}

/** The authenticator or backend of the first enabled domain, by `order`, that has one of this type. */
function firstDomain(dynamic: Node | undefined, part: string, type: RegExp): Node | undefined {
  const orderOf = (domain: Node): number => Number(plainText(get(domain, "order")) ?? 0);
  const [first] = entriesOf(get(dynamic, "authc"))
    .map(({ value }) => value)
    .filter((domain) => type.test(stringOf(get(domain, part, "type")) ?? ""))
    .filter((domain) => ["enabled", "http_enabled"].every((key) => plainText(get(domain, key)) !== "false"))
    .sort((a, b) => orderOf(a) - orderOf(b));
  return get(first, part);
}

/** Undefined if the claim is not set, and empty if it is set in a way that cannot be followed. */
function claimPath(config: Node | undefined, claim: string, context: Context): string[] | undefined {
  const keys = expectStrings(get(config, `${claim}_key`), `\`${claim}_key\``, context.report);
  if (keys.length > 0) return keys.map(({ text }) => text);
  const path = context.dialect === "search-guard-7" ? get(config, `${claim}_path`) : undefined;
  return path && plainText(path) !== undefined ? jsonPath(path, context) : undefined;
}

function jsonPath(node: Node, { report }: Context): string[] {
  const path = (plainText(node) ?? "").replace(/^\$/, "").replace(/^(?=\w)/, ".");
  const steps = [...path.matchAll(/\.([\w:/-]+)|\[["']([^"']*)["']\]/g)];
  if (steps.length > 0 && steps.map(([step]) => step).join("") === path) {
    return steps.map(([, dotted, quoted]) => dotted ?? quoted);
  }
  const help = "write a plain path, such as `$.realm_access.roles`";
  report.warn(
    node.place,
    "unsupported-setting",
    "rolecast cannot follow this JSONPath, so the claim counts as missing",
    help,
  );
  return [];
}
