// Guesses from its text whether a file holds policy, without parsing it. A weak sign is enough in a policy's own
// folder. In a repository, where many other files have keys such as `rules`, it takes a strong one.

import { hasSecuritySettings } from "../adapters/embedded-policy.js";
import { ADAPTERS } from "../adapters/index.js";
import { mentionsPolicyPath, SECURITY_API_SIGN } from "../sources/requests.js";

/** Matches any of these words as a key in YAML or JSON. */
function key(...words: string[]): RegExp {
  return new RegExp(`\\b(?:${words.join("|")})["']?\\s*:`);
}

const WEAK_SIGNS = [
  key("cluster", "indices", "privileges", "run_as", "rules", "role_templates", "actions", "access"),
  key("_meta", "_sg_meta", "backend_?roles"),
  /_permissions["']?\s*:/,
  SECURITY_API_SIGN,
  // A policy file that is held under a key, as in a Secret.
  key("(?:sg_\\w+|roles\\w*|role_mapping\\w*)\\.ya?ml"),
];

const STARTS_OF_CLUSTER_PRIVILEGES = "all\\b|monitor|manage|read_|write_|create_|cluster:|CLUSTER_|UNLIMITED";

/** A file has a strong sign if it matches every expression of some row. */
const STRONG_SIGNS = [
  [key("_meta", "_sg_meta"), key("config_version")],
  [
    key("(?:cluster|index|tenant)_?[pP]ermissions", "backend_?roles", "allowed_actions"),
    /^(?![\s\S]*ClusterServiceVersion)/,
  ],
  [key("privileges"), key("names", "resources", "clusters")],
  [key("rules"), key("roles", "role_templates"), key("field")],
  [/\brules["']?\s*:[\s{"']{1,200}(?:all|any)["']?\s*:/, key("roles", "role_templates")],
  [key("access"), key("search", "replication"), key("names")],
  [new RegExp(`\\bcluster["']?\\s*:\\s*[[-]\\s*["']?(?:${STARTS_OF_CLUSTER_PRIVILEGES})`)],
  [/\brun_as["']?\s*:\s*[[-]/],
  [key("(?:sg_\\w+|roles|roles?_mapping|action_groups|internal_users)\\.ya?ml")],
  ...ADAPTERS.flatMap(({ sign }) => (sign ? [[sign]] : [])),
];

/** These names are a strong sign with little help from the text. */
const STRONG_NAMES = [
  { name: /^sg_.*\.(?:ya?ml|json)$|^users_roles$/i, text: /\S/ },
  { name: /mapping.*\.ya?ml$/i, text: /\b(?:cn|ou|uid|dc)=/i },
  { name: /^roles_mapping\./i, text: key("users", "hosts") },
];

export function hasWeakSign(text: string): boolean {
  return WEAK_SIGNS.some((sign) => sign.test(text));
}

export function hasStrongSign(name: string, text: string): boolean {
  if (STRONG_NAMES.some((sign) => sign.name.test(name) && sign.text.test(text))) return true;
  if (/^(?:elasticsearch|opensearch)\.ya?ml$/i.test(name) && hasSecuritySettings(text)) return true;
  return STRONG_SIGNS.some((row) => row.every((sign) => sign.test(text))) || mentionsPolicyPath(text);
}
