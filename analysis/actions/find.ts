// Looks up actions, the privileges that include them, and the REST calls that need them.

import { type Dialect, RolecastError } from "../../bindings/index.js";
import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { DIALECTS, listIn, type Model, matches, readPolicy } from "../../compiler/internal.js";
import { pathsOf, type Route, routesFor } from "../../gateway/internal.js";
import { readRestCall } from "../questions/rest-call.js";
import { stockName } from "./everyday-privileges.js";
import { existsIn, KNOWN_ACTIONS, knownActionsIn } from "./known.js";
import { levelOf, privilegesAt } from "./privileges.js";

export interface FindActionsOptions extends CompileOptions {
  /** A policy, so that its own action groups are listed too. Without it and without `dialect`, all dialects are. */
  readonly files?: PolicyFiles;
}

/** One action in one dialect. */
export interface ActionInfo {
  action: string;
  dialect: Dialect;
  /** Where a role must grant it. */
  level: "cluster" | "index";
  /** The privileges or action groups that include it, narrowest first. */
  privileges: string[];
  /** The REST calls that always need it, such as `GET|POST [/{index}]/_search`. */
  rest: string[];
  /** Those that need it only for some data, such as a document with a new field. */
  rest_sometimes: string[];
}

type CallsByAction = Record<"always" | "sometimes", Map<string, string[]>>;

/** Finds the actions whose name has the word, that a privilege of that name includes, or that a REST call needs.
 * @example findActions("_bulk", { dialect: "opensearch" }).map(({ action }) => action) */
export function findActions(word = "", options: FindActionsOptions = {}): ActionInfo[] {
  const { files, ...compileOptions } = options;
  const dialects = options.dialect ? [options.dialect] : DIALECTS;
  const models = files
    ? [readPolicy(files, compileOptions).model]
    : dialects.map((dialect) => readPolicy(stockPolicy(dialect), { ...compileOptions, dialect }).model);
  const found = models.flatMap((model) => findIn(model, word.trim()));
  return found.sort((a, b) => Number(a.action > b.action) - Number(a.action < b.action));
}

/** The smallest policy that compiles, which leaves only the vendor's own privileges. */
function stockPolicy(dialect: Dialect): PolicyFiles {
  if (dialect === "elasticsearch") return { "roles.yml": "role: { cluster: [] }" };
  if (dialect === "search-guard-6") return { "sg_roles.yml": "role: { cluster: [] }" };
  const [prefix, meta] = dialect === "opensearch" ? ["", "_meta"] : ["sg_", "_sg_meta"];
  return {
    [`${prefix}roles.yml`]: `${meta}: { type: roles, config_version: 2 }\nrole: { cluster_permissions: [] }`,
    // Without this file, Search Guard 7 would also get the groups of Search Guard 6.
    [`${prefix}action_groups.yml`]: `${meta}: { type: actiongroups, config_version: 2 }`,
  };
}

function findIn(model: Model, word: string): ActionInfo[] {
  const { dialect } = model;
  const calls = callsByAction(dialect);
  const known = KNOWN_ACTIONS.filter((action) => existsIn(dialect, action));
  const privileges = { cluster: privilegesAt(model, "cluster"), index: privilegesAt(model, "index") };

  const all = Array.from(new Set([...known, ...calls.always.keys()]), (action): ActionInfo => {
    const level = levelOf(model, action);
    const including = privileges[level]
      .filter(({ actions }) => matches(actions, action))
      .sort((a, b) => knownActionsIn(a.actions).length - knownActionsIn(b.actions).length);
    const rest = calls.always.get(action) ?? [];
    const rest_sometimes = calls.sometimes.get(action) ?? [];
    return { action, dialect, level, privileges: including.map(({ name }) => name), rest, rest_sometimes };
  });
  return all.filter(selector(word, dialect, all));
}

function selector(word: string, dialect: Dialect, all: readonly ActionInfo[]): (info: ActionInfo) => boolean {
  if (/^[a-z]+\s+\S/i.test(word)) {
    const needed = checksOfCall(word, dialect).map(({ question }) => question.action);
    return ({ action }) => needed.includes(action);
  }
  if (all.some(({ action }) => action === word)) return ({ action }) => action === word;

  const lower = word.toLowerCase();
  // Endpoints such as `_search` start with an underscore.
  if (/^\/|^_/.test(word)) return ({ rest }) => rest.some((call) => call.includes(lower.replace(/^\/?/, "/")));
  return ({ action, privileges }) =>
    action.toLowerCase().includes(lower) || privileges.some((name) => stockName(name) === stockName(word));
}

function callsByAction(dialect: Dialect): CallsByAction {
  const calls: CallsByAction = { always: new Map(), sometimes: new Map() };
  for (const route of routesFor(dialect).filter(({ action }) => action !== "")) {
    const checks = checksOfCall(exampleOf(route), dialect);
    const always = new Set([route.action]);
    const sometimes = new Set<string>();
    for (const { question, condition } of checks) (condition === undefined ? always : sometimes).add(question.action);
    const call = `${route.methods} ${route.path}`;
    for (const action of always) listIn(calls.always, action).push(call);
    for (const action of sometimes) if (!always.has(action)) listIn(calls.sometimes, action).push(call);
  }
  return calls;
}

/** Has every optional part of the path, so that a batch has an index. */
function exampleOf({ methods, path }: Route): string {
  const [method] = methods.split("|");
  return `${method} ${pathsOf(path)
    .at(-1)
    ?.replace(/\{\w+\}/g, "x")}`;
}

/** Empty for a call that cannot be read without its body, or that the dialect does not have. */
function checksOfCall(call: string, dialect: Dialect): ReturnType<typeof readRestCall>["checks"] {
  try {
    return readRestCall(call, undefined, dialect).checks;
  } catch (error) {
    if (error instanceof RolecastError) return [];
    throw error;
  }
}
