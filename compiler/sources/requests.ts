// Tells from a request's method and path whether it defines policy. Console text and scripts share these rules.

import type { Place } from "../diagnostics.js";
import { SourceError } from "./source.js";

const ELASTICSEARCH = "(?:_security|_xpack/security)";
const SEARCH_GUARD = "(?:_plugins/_security|_opendistro/_security|_searchguard)";
const KIBANA = "api/security";

const POLICY_PATHS = [
  `${ELASTICSEARCH}/(?:role|role_mapping|privilege|user|api_key|cross_cluster/api_key)`,
  `${SEARCH_GUARD}/api/(?:roles|rolesmapping|actiongroups?|tenants|internalusers|user|sg_?config|securityconfig)`,
  `${KIBANA}/roles?`,
];
const POLICY_PATH = new RegExp(`(?:^|/)(?:${POLICY_PATHS.join("|")})(?![\\w-])`);
const SECURITY_PATH = new RegExp(`(?<=^|/)(?:${ELASTICSEARCH}|${SEARCH_GUARD}|${KIBANA})/`);

/** Calls below a security API that ask something, or change only passwords, tokens and caches. */
const HARMLESS_PATHS = [
  /\/_(?:password|clear_cache|has_privileges|query|authenticate|privileges)(?:[/?\s"']|$)/,
  /_security\/(?:oauth2|saml|oidc|profile|enroll|delegate_pki)\b/,
  /\/api\/(?:cache|account|authtoken)\b/,
];

const WRITES = /(?:\b|-X)(?:PUT|POST|PATCH|DELETE)\b|\s(?:-d|--data|--json)\b/i;

export const SECURITY_API_SIGN = new RegExp(`(?:${ELASTICSEARCH}|${SEARCH_GUARD}|${KIBANA})\\b`);

/** Where the path of a security API starts in a URL, or -1. What comes before it is the cluster's address. */
export function securityPathStart(url: string): number {
  return url.split("?", 1)[0].search(SECURITY_PATH);
}

/** The path without address, query string and final slash, and percent-decoded. Undefined for any other API. */
export function securityPathOf(url: string): string | undefined {
  const target = url.replace(/^kbn:/i, "");
  const start = securityPathStart(target);
  if (start < 0) return undefined;
  const path = target.slice(start).split("?", 1)[0].replace(/\/$/, "");
  if (isHarmless(path)) return undefined;
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

export function isPolicyPath(path: string): boolean {
  return POLICY_PATH.test(path) && !isHarmless(path);
}

/** Whether any word of a text is a URL or path of policy. */
export function mentionsPolicyPath(text: string): boolean {
  return SECURITY_API_SIGN.test(text) && text.split(/[\s"'=]+/).some(isPolicyPath);
}

/** Whether a text has such a path, and a method or an option of curl that writes. */
export function mentionsPolicyWrite(text: string): boolean {
  return mentionsPolicyPath(text) && WRITES.test(text);
}

/** Throws a `SourceError` for a request that changes policy without saying what the result is. */
export function checkRequest(method: string, path: string, place: Place): void {
  const [, action] = /\/user\/[^/]+\/(_disable|_enable)$/.exec(path) ?? [];
  if (!isPolicyPath(path) || (method !== "DELETE" && method !== "PATCH" && action === undefined)) return;
  const message = `a \`${action ?? method}\` request cannot be part of a policy`;
  const help = "a policy lists what exists: apply the change to the definition, and remove this request";
  throw new SourceError(place, "unsupported-request", message, help);
}

function isHarmless(path: string): boolean {
  return HARMLESS_PATHS.some((harmless) => harmless.test(path));
}
