// Checks a gateway's options. An unknown one is an error, since a typo in `audit` or `mode` would turn off a protection.

import { RolecastError } from "../bindings/index.js";
import { isObject } from "../bindings/internal.js";
import { type HeaderMap, headerMapOf } from "./request/headers.js";
import type { CoreOptions, GatewayOptions } from "./types.js";

const MIN_SECRET_LENGTH = 32;
/** A longer timer fires at once. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** The headers by which the servers, and the proxies usually found in front of them, identify a user. */
const LOGIN_HEADER =
  /^((es-secondary-|x-)?authorization|cookie|x-amz-security-token)$|api-?key|jwt|runas|impersonate|(proxy|forwarded|remote)-(user|roles|groups)/;

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const A_FUNCTION: Rule = ["a function", (value) => typeof value === "function"];
const A_COUNT: Rule = [
  "a positive whole number",
  (value) => typeof value === "number" && Number.isInteger(value) && value > 0 && value <= MAX_TIMEOUT_MS,
];

const CORE_RULES: Record<keyof CoreOptions, Rule> = {
  mode: ["`precheck` or `guard`", (value) => value === "precheck" || value === "guard"],
  policy: ["a policy, or a function that gives one", (value) => typeof value === "function" || isObject(value)],
  upstreamHeaders: optional(["headers", (value) => typeof value === "object"]),
  secret: optional([
    `a string of at least ${MIN_SECRET_LENGTH} characters, or a list of them`,
    (value) => (Array.isArray(value) ? value.length > 0 && value.every(isSecret) : isSecret(value)),
  ]),
  mappings: optional(A_FUNCTION),
  pipelines: optional([
    "a list of pipeline names, without wildcards",
    (value) => Array.isArray(value) && value.every((name) => typeof name === "string" && /^[^*]+$/.test(name)),
  ]),
  audit: optional(A_FUNCTION),
  auditResponse: optional(A_FUNCTION),
  maxBodyBytes: optional(A_COUNT),
};

const RULES: Record<keyof GatewayOptions, Rule> = {
  ...CORE_RULES,
  upstream: ["a URL", (value) => typeof value === "string" || value instanceof URL],
  authenticate: A_FUNCTION,
  clientAddress: optional(A_FUNCTION),
  timeoutMs: optional(A_COUNT),
  fetch: optional(A_FUNCTION),
};

export function checkCoreOptions(options: unknown): void {
  check(options, CORE_RULES);
}

export function checkOptions(options: unknown): void {
  check(options, RULES);
}

/** `precheck` forwards what it has not checked, so a login of its own would be lent to every caller. */
export function upstreamHeadersOf({ mode, upstreamHeaders }: CoreOptions): HeaderMap {
  const headers = headerMapOf(new Headers(upstreamHeaders ?? undefined));
  const login = Object.keys(headers).find((name) => LOGIN_HEADER.test(name));
  if (mode === "precheck" && login !== undefined) {
    const advice = "Remove it, or use `guard` mode";
    fail(
      `\`upstreamHeaders\` has \`${login}\`, and \`precheck\` mode would lend that login to every caller. ${advice}`,
    );
  }
  return headers;
}

/** The cluster's URL, with no slash at the end. */
export function upstreamBaseOf(upstream: string | URL): string {
  const url = URL.canParse(upstream) ? new URL(upstream) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash) {
    fail("`upstream` must be an http or https URL without a query; credentials go in `upstreamHeaders`");
  }
  return url.origin + url.pathname.replace(/\/$/, "");
}

function check(options: unknown, rules: Record<string, Rule>): void {
  if (!isObject(options)) fail("a gateway needs options");
  for (const key of Object.keys(options)) if (!Object.hasOwn(rules, key)) fail(`unknown option \`${key}\``);
  for (const [key, [expected, holds]] of Object.entries(rules)) {
    if (!holds(options[key])) fail(`\`${key}\` must be ${expected}`);
  }
}

function isSecret(value: unknown): boolean {
  return typeof value === "string" && value.length >= MIN_SECRET_LENGTH;
}

function optional([expected, holds]: Rule): Rule {
  return [expected, (value) => value === undefined || holds(value)];
}

function fail(message: string): never {
  throw new RolecastError("bad-options", message);
}
