// Reading and changing aliases. A change must name them without wildcards.

import type { Json } from "../../bindings/index.js";
import { malformed, quoted, unsupported } from "../refusals/refusal.js";
import type { Call } from "../request/call.js";
import { allowKeys, listAt, objectAt, parseObject, stringAt, words } from "../request/json.js";
import { checkName, expressionOf } from "../request/names.js";
import { ALIASES, conditional, demandNoBody, isElasticsearch, onIndices, scopeOf } from "./checks.js";
import { checkAlias } from "./definitions.js";
import type { Operation } from "./operation.js";

const SETTINGS = "filter index_routing is_hidden is_write_index routing search_routing";
const ALIAS_KEYS = words(SETTINGS);
const CHANGE_KEYS = words(`${SETTINGS} alias aliases index indices must_exist`);
const CHANGE_KINDS = words("add remove remove_index");
const UPDATE_KEYS = words("actions");

interface Change {
  readonly kind: string;
  readonly indices: readonly string[];
  readonly aliases: readonly string[];
}

export function getAliases(call: Call): Operation {
  demandNoBody(call);
  const scope = { ...scopeOf(call), isMetadataOnly: true };
  if (!isElasticsearch(call)) return { checks: [], scope: { ...scope, kinds: ["index", "alias"] } };
  const { action } = call.route;
  const named = call.parts.name?.split(",").filter((name) => !/^-|\*/.test(name)) ?? [];
  if (call.method === "HEAD" && named.join() !== call.parts.name) unsupported("a wildcard with [indices.exists_alias]");
  const checks = named.map((name) => ({ ...onIndices(action, [checkName(name)]), isMetadataOnly: true }));
  return { checks, scope, listsAliases: { action, isByName: call.parts.name !== undefined } };
}

export function catAliases(call: Call): Operation {
  demandNoBody(call);
  const { question } = scopeOf(call);
  if (!isElasticsearch(call)) return { checks: [], scope: { question, isMetadataOnly: true, isWhole: true } };
  return {
    checks: [],
    scope: { question: { ...question, expression: call.parts.name ?? "_all" }, isMetadataOnly: true, kinds: ["alias"] },
    parts: ({ names }) => ({ name: expressionOf(names) }),
  };
}

export function putAlias(call: Call): Operation {
  const body = parseObject(call.body);
  allowKeys(body, ALIAS_KEYS, "an alias");
  checkAlias(body);
  return changeAliases(call, [changeInPath("add", call)]);
}

export function deleteAlias(call: Call): Operation {
  demandNoBody(call);
  return changeAliases(call, [changeInPath("remove", call)]);
}

export function updateAliases(call: Call): Operation {
  const body = parseObject(call.body);
  allowKeys(body, UPDATE_KEYS, "a change of aliases");
  const changes = listAt(body.actions).flatMap((action) =>
    Object.entries(objectAt(action, "an action")).map(readChange),
  );
  return changes.length > 0 ? changeAliases(call, changes) : malformed("[actions] must not be empty");
}

function changeInPath(kind: string, { parts }: Call): Change {
  return { kind, indices: namesAt(parts.index?.split(",")), aliases: namesAt(parts.name?.split(",")) };
}

function readChange([kind, value]: [string, Json]): Change {
  if (!CHANGE_KINDS.has(kind)) unsupported(`the alias action ${quoted(kind)}`);
  const change = objectAt(value, `[${kind}]`);
  allowKeys(change, CHANGE_KEYS, "an alias action");
  checkAlias(change);
  const indices = [...namesAt(change.index), ...namesAt(change.indices)];
  if (indices.length === 0) malformed(`[${kind}] must name an index`);
  return { kind, indices, aliases: [...namesAt(change.alias), ...namesAt(change.aliases)] };
}

function namesAt(value: Json | undefined): string[] {
  return listAt(value).map((name) => checkName(stringAt(name, "a name")));
}

function changeAliases(call: Call, changes: readonly Change[]): Operation {
  const indices = [...new Set(changes.flatMap((change) => change.indices))];
  const aliases = [...new Set(changes.flatMap((change) => change.aliases))];
  const newAliases = changes.filter(({ kind }) => kind === "add");
  if (isElasticsearch(call)) return { checks: [onIndices(ALIASES, [...indices, ...aliases])], newAliases };

  const checks = [onIndices(ALIASES, indices), conditional(onIndices(ALIASES, aliases))];
  if (changes.some(({ kind }) => kind === "remove_index"))
    checks.push(conditional(onIndices("indices:admin/delete", indices)));
  return { checks, newAliases };
}
