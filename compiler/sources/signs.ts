// Guesses whether a file that rolecast does not read has something to do with access. The guess errs towards yes.

import type { Content } from "./policy-files.js";

/** The names that the servers give to their security files. */
const SECURITY_FILE_NAMES = [
  /^(?:sg_|roles|role_mapping|action_?groups|tenants|internal_?users).*\.(?:ya?ml|json)/i,
  /^(?:elasticsearch|opensearch|allowlist|whitelist|nodes_dn|operator_users)\.ya?ml/i,
  /^(?:users|users_roles|service_tokens)$/,
];

const KEYS_OF_POLICY = [
  "cluster",
  "indices",
  "privileges",
  "run_as",
  "rules",
  "role_templates",
  "actions",
  "access",
  "_meta",
  "_sg_meta",
  "\\w+_permissions",
  "backend_?roles",
];

const SIGNS_OF_POLICY = [
  new RegExp(`\\b(?:${KEYS_OF_POLICY.join("|")})["']?\\s*:`),
  // The path of a security API.
  /_security\/|_searchguard\//,
  // A policy file that is held under a key, as in a Secret.
  /\b(?:sg_\w+|roles\w*|role_mapping\w*)\.ya?ml["']?\s*:/,
  // The security settings of a node.
  /\b(?:xpack\.security|plugins\.security|opendistro_security|searchguard)\b/,
];

export function hasSecurityName(name: string): boolean {
  return SECURITY_FILE_NAMES.some((pattern) => pattern.test(name));
}

export function hasSignsOfPolicy(text: string): boolean {
  return SIGNS_OF_POLICY.some((sign) => sign.test(text));
}

/** The start of a file in any encoding, with its ASCII intact. */
export function roughText(content: Content = ""): string {
  const start = content.slice(0, 2 ** 20);
  return (typeof start === "string" ? start : new TextDecoder().decode(start)).replace(/[\0\uFFFD]/g, "");
}
