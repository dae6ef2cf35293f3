// Fills in role templates, queries and variables from a user. The compiler has already parsed them, and has put each
// value under the node that makes it safe for its place, so this only evaluates a tree, within a budget.

import type { Template, TemplateNode } from "../../assembly/layout.js";
import * as layout from "../../assembly/layout.js";
import { RolecastError } from "../error.js";
import type { JsonObject, User } from "../types.js";
import { isObject, isPlain, isStrings, own } from "../values.js";

/** For one rendering. Each node and each printed value costs `STEP_COST`, and one more for each character. */
const MAX_TEMPLATE_WORK = 1 << 24;
const STEP_COST = 16;
/** Lists and objects within each other in a printed value. */
const MAX_VALUE_NESTING = 100;
const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|:/g;
const SURROGATE = /[\ud800-\udfff]/g;

interface Rendering {
  readonly user: User;
  readonly roles: readonly string[];
}

let work = 0;

export function renderQuery(template: Template, user: User, roles: readonly string[]): JsonObject {
  const { username, full_name = null, email = null } = user;
  const metadata = user.metadata ?? {};
  const query = parse(render(template, { _user: { username, full_name, email, roles, metadata } }, { user, roles }));
  return isObject(query) ? (query as JsonObject) : fail("a query is not an object");
}

export function renderRoles(template: Template, isJson: boolean, user: User): string[] {
  const fields: Record<string, unknown> = { username: user.username, groups: [...new Set(user.groups)] };
  if (user.dn != null) fields.dn = user.dn;
  fields["realm.name"] = user.realm?.name;
  for (const [key, value] of Object.entries(user.metadata ?? {})) fields[`metadata.${key}`] = value;
  const text = render(template, fields, { user, roles: [] });
  const output = isJson ? parse(text) : text;
  const names = Array.isArray(output) ? output.filter((name) => name !== null) : [output];
  return isStrings(names) ? names : fail("a role is not a string");
}

/** Undefined if the user has no such value. */
export function renderVariable(node: TemplateNode, user: User, roles: readonly string[]): string | undefined {
  work = 0;
  const value = evaluate(node, [], { user, roles });
  return value == null ? undefined : print(value);
}

function render({ nodes, params }: Template, fields: object, rendering: Rendering): string {
  work = 0;
  return printAll(nodes, [{ ...(parse(params || "{}") as object), ...fields }], rendering);
}

function printAll(nodes: TemplateNode[], scopes: unknown[], rendering: Rendering): string {
  return nodes.map((node) => print(evaluate(node, scopes, rendering) ?? "")).join("");
}

/** `scopes` has the innermost first. */
function evaluate(node: TemplateNode, scopes: unknown[], rendering: Rendering): unknown {
  const { kind, text, children } = node;
  const { user, roles } = rendering;
  spend(STEP_COST);
  switch (kind) {
    case layout.TEMPLATE_TEXT:
      return text;
    case layout.TEMPLATE_SEQUENCE:
      return printAll(children, scopes, rendering);
    case layout.TEMPLATE_LOOKUP:
      return lookUp(node, scopes);
    case layout.TEMPLATE_USER:
      return text === "username" ? user.username : [...new Set(text === "roles" ? roles : user.backend_roles)];
    case layout.TEMPLATE_ATTRIBUTE:
      return attributeOf(user, text);
    case layout.TEMPLATE_LITERAL:
      return parse(text);
    default:
      return applyToFirstChild(node, scopes, rendering);
  }
}

function attributeOf({ attributes }: User, name: string): unknown {
  const found = Object.entries(attributes ?? {}).filter(([key]) => key === name || key.replaceAll(".", "_") === name);
  // Between two that have the same name, the server's choice is arbitrary.
  return found.length === 1 ? found[0][1] : null;
}

/** Evaluates the kinds of node that work on the value of their first child. */
function applyToFirstChild(node: TemplateNode, scopes: unknown[], rendering: Rendering): unknown {
  const { kind, text, children } = node;
  const value = evaluate(children[0], scopes, rendering);
  const secondChild = (inner: unknown[]): unknown => evaluate(children[1], inner, rendering);
  const hasNoItems = value == null || value === false || value === "";
  const items = hasNoItems ? [] : asList(value);
  switch (kind) {
    case layout.TEMPLATE_REQUIRED:
      return value ?? fail(`the user has no \`${text}\``, "missing-variable");
    case layout.TEMPLATE_DEFAULT:
      return value ?? secondChild(scopes);
    case layout.TEMPLATE_INVERTED:
      return items.length === 0 ? secondChild(scopes) : "";
    case layout.TEMPLATE_SECTION:
      if (value == null) return value;
      return items.map((item) => secondChild(item == null ? scopes : [item, ...scopes])).join("");
    case layout.TEMPLATE_JOIN:
      if (!Array.isArray(value)) return children[0].text;
      spend(text.length * value.length);
      return value.map((item) => print(secondChild([item]))).join(text);
    default:
      return value == null ? value : convert(node, value);
  }
}

function asList(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [value];
}

/** Evaluates the kinds of node that are functions of one value, which is not missing. */
function convert({ kind, text }: TemplateNode, value: unknown): unknown {
  const isList = Array.isArray(value);
  const list = asList(value);
  switch (kind) {
    case layout.TEMPLATE_STRING:
      return print(value);
    case layout.TEMPLATE_JSON:
      return print(value, true);
    case layout.TEMPLATE_BARE_JSON:
      return typeof value === "string" ? print(value) : print(value, true).replace(SURROGATE, unicodeEscape);
    case layout.TEMPLATE_ESCAPED:
      return print(print(value), true).slice(1, -1);
    case layout.TEMPLATE_URL:
      return `${new URLSearchParams({ "": print(value) })}`.slice(1);
    case layout.TEMPLATE_VALUES: {
      const values = print(value);
      parse(`[${values}]`);
      return values.trim()[0] === text ? fail("a value would make a terms lookup") : values;
    }
    case layout.TEMPLATE_INDEXED:
      return isList ? { ...list } : value;
    case layout.TEMPLATE_QUOTED:
      return isList ? list.map((item) => print(print(item), true)).join() : value;
    case layout.TEMPLATE_LIST:
      return list;
    case layout.TEMPLATE_HEAD:
      return list[0];
    case layout.TEMPLATE_TAIL:
      return list.slice(1);
  }
  return value;
}

/** A scope settles the matter if it has the whole name, or all parts but the last, even if what it has is null. */
function lookUp({ text, children }: TemplateNode, scopes: unknown[]): unknown {
  if (text === ".") return scopes[0];
  for (const scope of scopes) {
    const whole = member(scope, text);
    if (whole !== undefined) return whole;
    let parent: unknown;
    let value = scope;
    for (const key of children) {
      parent = value;
      value = parent === null ? null : member(parent, key.text);
    }
    if (parent !== undefined) return value;
  }
}

function member(parent: unknown, key: string): unknown {
  spend(1);
  if (!Array.isArray(parent)) return own(parent, key);
  if (key === "size") return parent.length;
  return /^\+?\d+$/.test(key) ? (parent[+key] ?? undefined) : undefined;
}

/** As JSON, or as Java prints it: `{key=[a, b]}`. */
function print(value: unknown, asJson = false, depth = 0): string {
  if (depth > MAX_VALUE_NESTING) fail(`a value is nested over ${MAX_VALUE_NESTING} deep`, "limit");
  let text: string;
  if (Object(value) === value) {
    const isList = Array.isArray(value);
    if (!isList && !isPlain(value)) fail("a value is not JSON");
    const items = Object.entries(value).map(
      ([key, item]) => (isList ? "" : print(key, asJson) + (asJson ? ":" : "=")) + print(item, asJson, depth + 1),
    );
    text = items.join(asJson ? "," : ", ");
    text = isList ? `[${text}]` : `{${text}}`;
  } else if (typeof value === "number") text = printNumber(value);
  else text = asJson && typeof value === "string" ? JSON.stringify(value) : String(value ?? null);
  spend(STEP_COST + text.length);
  return text;
}

function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).toUpperCase()}`;
}

function printNumber(value: number): string {
  const size = Math.abs(value);
  // It may have been rounded to someone else's id on its way here.
  if (!(size < 2 ** 53)) fail(`the number ${value} is not exact; pass it as a string`);
  if (size % 1 === 0 || (size >= 1e-3 && size < 1e7)) return `${value}`;
  return value
    .toExponential()
    .replace(/^(-?\d)e/, "$1.0e")
    .replace(/e\+?/, "E");
}

/** Strict JSON. An integer that JavaScript would round becomes a string of its digits, which the server reads alike. */
function parse(text: string): unknown {
  // The reviver also sees the root under a key.
  let keys = 1;
  spend(text.length);
  try {
    // Checked first, since quotes could make a number pass for a key.
    JSON.parse(text);
    const exact = text.replace(JSON_TOKEN, (token) => {
      if (token === ":") keys++;
      return Math.abs(+token) >= (/[.e]/i.test(token) ? Infinity : 2 ** 53) ? `"${token}"` : token;
    });
    const value = JSON.parse(exact, function (this: unknown, _key, item) {
      if (isObject(this)) keys--;
      return item;
    });
    if (keys === 0) return value;
  } catch {
    // Refused below, without the user's text.
  }
  return fail("the result is not JSON, or repeats a key");
}

function spend(cost: number): void {
  work += cost;
  if (work > MAX_TEMPLATE_WORK) fail(`it takes over ${MAX_TEMPLATE_WORK} steps`, "limit");
}

function fail(reason: string, code = "bad-template"): never {
  throw new RolecastError(code, `cannot fill in a template: ${reason}`);
}
