// Checks a gateway's options. A misspelt one is an error, since passing over `audit` or `mode` would open a door.

import { RolecastError } from "../bindings/index.js";
import { isObject } from "../bindings/internal.js";
import type { GatewayOptions } from "./types.js";

const MIN_SECRET_LENGTH = 32;
/** A longer timer fires at once. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const A_FUNCTION: Rule = ["a function", (value) => typeof value === "function"];
const A_COUNT: Rule = [
  "a positive whole number",
  (value) => typeof value === "number" && Number.isInteger(value) && value > 0 && value <= MAX_TIMEOUT_MS,
];

const RULES: Record<keyof GatewayOptions, Rule> = {
  mode: ["`precheck` or `guard`", (value) => value === "precheck" || value === "guard"],
  policy: ["a policy, or a function that gives one", (value) => typeof value === "function" || isObject(value)],
  upstream: ["a URL", (value) => typeof value === "string" || value instanceof URL],
  authenticate: A_FUNCTION,
  upstreamHeaders: optional(["headers", (value) => typeof value === "object"]),
  secret: optional([
    `a string of at least ${MIN_SECRET_LENGTH} characters`,
    (value) => typeof value === "string" && value.length >= MIN_SECRET_LENGTH,
  ]),
  audit: optional(A_FUNCTION),
  maxBodyBytes: optional(A_COUNT),
  timeoutMs: optional(A_COUNT),
  fetch: optional(A_FUNCTION),
};

export function checkOptions(options: unknown): void {
  if (!isObject(options)) fail("a gateway needs options");
  for (const key of Object.keys(options)) if (!Object.hasOwn(RULES, key)) fail(`unknown option \`${key}\``);
  for (const [key, [expected, holds]] of Object.entries(RULES)) {
    if (!holds(options[key])) fail(`\`${key}\` must be ${expected}`);
  }
}

function optional([expected, holds]: Rule): Rule {
  return [expected, (value) => value === undefined || holds(value)];
}

function fail(message: string): never {
  throw new RolecastError("bad-options", message);
}
