// Hands a user's values to the evaluator, field by field, and collects the roles that it maps them to.

import type { FieldText } from "../../assembly/layout.js";
import { demand } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import { isPlain, own } from "../values.js";
import { printedAddress } from "./address.js";
import { renderRoles } from "./templates.js";
import type { NamedUser } from "./user.js";

const NO_TEXTS: readonly string[] = [];

export interface RoleIds {
  /** Without repeats. */
  readonly ids: readonly number[];
  /** The names that the policy does not know, if any. There may be repeats. */
  readonly unknown?: readonly string[];
}

export function mapRoles(evaluator: Evaluator, user: NamedUser): RoleIds {
  if (user.realm !== undefined && isOfOwnRealm(evaluator, user)) {
    return withNames(evaluator, [], user.roles ?? NO_TEXTS);
  }
  const { text, transfer } = evaluator;
  const count = matchUser(evaluator, user);
  const roleCount = text.roles.length;
  const ids: number[] = new Array(count);
  let hasTemplates = false;
  for (let i = 0; i < count; i++) {
    ids[i] = transfer[i];
    if (transfer[i] >= roleCount) hasTemplates = true;
  }

  let names = NO_TEXTS;
  if (user.roles && text.directRoles.includes("roles")) names = user.roles;
  if (user.backend_roles && text.directRoles.includes("backend_roles")) names = names.concat(user.backend_roles);
  if (!hasTemplates) return names.length === 0 ? { ids } : withNames(evaluator, ids, names);

  const templates = ids.filter((id) => id >= roleCount).map((id) => text.roleTemplates[id - roleCount]);
  const rendered = templates.flatMap(({ template, isJson }) => renderRoles(template, isJson, user));
  const mapped = ids.filter((id) => id < roleCount);
  return withNames(evaluator, mapped, names.concat(rendered));
}

/** Leaves the ids of the user's roles and role templates in `transfer`, and returns their number. */
function matchUser(evaluator: Evaluator, user: NamedUser): number {
  const { wasm, text } = evaluator;
  wasm.beginUser();
  for (let id = 0; id < text.fields.length; id++) {
    const field = text.fields[id];
    if (field.source === "groups") matchTexts(evaluator, id, user.groups ?? NO_TEXTS);
    else if (field.source === "backend_roles") matchTexts(evaluator, id, user.backend_roles ?? NO_TEXTS);
    else matchValue(evaluator, id, fieldValue(field, user));
  }
  return wasm.finishUser();
}

/** Elasticsearch applies no role mappings to its file and native realms, whose users have no groups and no DN. */
function isOfOwnRealm({ text }: Evaluator, { realm, groups, dn }: NamedUser): boolean {
  const isOwn = realm?.name === "default_file" || realm?.name === "default_native";
  return isOwn && hasOwnRealms(text) && !groups?.length && !dn;
}

/** Whether this is an Elasticsearch policy that lists users of its own. */
export function hasOwnRealms({ dnAsUsername, login }: Evaluator["text"]): boolean {
  return !dnAsUsername && login.internalUsers.length > 0;
}

/** Adds roles by name to these ids. */
export function withNames(evaluator: Evaluator, ids: readonly number[], names: readonly string[]): RoleIds {
  const { isListed } = evaluator;
  const all = ids.slice();
  const unknown: string[] = [];
  for (const id of ids) isListed[id] = 1;
  for (const name of names) {
    const id = evaluator.roleId(name);
    if (id === undefined) unknown.push(name);
    else if (!isListed[id]) {
      isListed[id] = 1;
      all.push(id);
    }
  }
  for (const id of all) isListed[id] = 0;
  return { ids: all, unknown };
}

/** Up to this many, counting the smaller ones is several times as fast as the built-in sort. It never mispredicts a branch. */
const FEW_ROLES = 24;

/** Ids are in the order of their names. There must be no repeats. */
function sortedIds(ids: readonly number[]): number[] {
  const sorted = ids.slice();
  if (ids.length > FEW_ROLES) return sorted.sort((a, b) => a - b);
  for (let i = 0; i < ids.length; i++) {
    let smaller = 0;
    for (let j = 0; j < ids.length; j++) smaller += (ids[j] - ids[i]) >>> 31;
    sorted[smaller] = ids[i];
  }
  return sorted;
}

/** `names` is by id. */
export function sortedNames({ ids, unknown = NO_TEXTS }: RoleIds, names: readonly string[]): string[] {
  const known = sortedIds(ids).map((id) => names[id]);
  return unknown.length === 0 ? known : [...known, ...new Set(unknown)].sort();
}

function matchTexts(evaluator: Evaluator, field: number, texts: readonly string[]): void {
  for (let done = 0; done < texts.length; ) {
    const count = evaluator.writeJoined(texts, done);
    evaluator.wasm.matchTexts(field, count);
    done += count;
  }
}

function fieldValue({ source, paths }: FieldText, user: NamedUser): unknown {
  if (source === "realm") return user.realm?.name;
  if (source === "ip" && user.ip?.includes(":")) return printedAddress(user.ip) ?? user.ip;
  if (source !== "metadata") return source === "none" ? null : user[source as keyof NamedUser];
  for (const path of paths) {
    const value = path.reduce(own, user.metadata as unknown);
    if (value !== undefined) return value;
  }
  return null;
}

function matchValue(evaluator: Evaluator, field: number, value: unknown): void {
  if (typeof value === "string") {
    matchTexts(evaluator, field, [value]);
    return;
  }
  const { name } = evaluator.text.fields[field];
  const leaves = [value].flat(Infinity);
  matchTexts(
    evaluator,
    field,
    leaves.filter((leaf) => typeof leaf === "string"),
  );
  for (const leaf of leaves) {
    // An object is there, so it is not null, but no rule can equal it.
    if (typeof leaf === "string" || isPlain(leaf)) continue;
    // A larger number may have been rounded on its way here, and would equal the wrong rule.
    const isNumber =
      typeof leaf === "bigint" || (typeof leaf === "number" && Math.abs(leaf) <= Number.MAX_SAFE_INTEGER);
    demand(
      isNumber || typeof leaf === "boolean" || leaf == null,
      name,
      "a JSON value, with integers from 2^53 on as bigints",
    );
    evaluator.wasm.matchScalar(field, evaluator.write(String(leaf ?? null)));
  }
}
