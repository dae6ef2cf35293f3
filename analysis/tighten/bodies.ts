// Writes plans into the bodies of roles, under each dialect's own keys.

import type { Dialect, Json, JsonObject } from "../../bindings/index.js";
import type { IndexGrant, Role } from "../../compiler/internal.js";
import { NotEditableError } from "../edit/edited-file.js";
import { isMap } from "../edit/write-value.js";
import { entryChange, listChange } from "./changes.js";
import { entriesOf } from "./entries.js";
import { type EntryPlan, namesOf, type Part, type RolePlan, textsOf } from "./plan.js";
import type { RoleChange } from "./types.js";

interface Keys {
  readonly cluster: string;
  /** A role may use any one of these. */
  readonly entries: readonly string[];
  readonly names: string;
  readonly privileges: string;
}

const ELASTICSEARCH: Keys = {
  cluster: "cluster",
  entries: ["indices", "index"],
  names: "names",
  privileges: "privileges",
};
const VERSION_2: Keys = {
  cluster: "cluster_permissions",
  entries: ["index_permissions"],
  names: "index_patterns",
  privileges: "allowed_actions",
};
const ALL_TYPES = "*";

export function keysOf(dialect: Dialect): Keys {
  return dialect === "opensearch" || dialect === "search-guard-7" ? VERSION_2 : ELASTICSEARCH;
}

/** The servers do not let their API change such a role. */
export function refuseReserved(body: JsonObject, role: Role): void {
  const isReserved = ["reserved", "readonly", "static", "hidden"].some((flag) => body[flag] === true);
  if (isReserved) refuse(role, "it is marked as reserved");
}

/** Changes the body in place. Throws a `NotEditableError` if the body does not line up with the model. */
export function applyPlan(body: JsonObject, plan: RolePlan, change: RoleChange, dialect: Dialect): void {
  const keys = keysOf(dialect);
  // The plan has the values of environment variables, which must not be written into the file.
  if (/\$\{env/.test(JSON.stringify(body))) refuse(plan.role, "it uses environment variables");
  if (change.cluster) body[keys.cluster] = change.cluster.after;
  if (change.run_as) body.run_as = change.run_as.after;
  if (change.indices.length === 0) return;
  if (dialect === "search-guard-6") {
    for (const entry of plan.entries.filter(entryChange)) applyToTypes(body, plan.role, entry);
    return;
  }
  const { key, written } = writtenEntries(body, plan.role, dialect);
  body[key] = plan.entries.flatMap((entry, position) =>
    entryChange(entry) ? rewrite(written[position], entry, keys) : [written[position]],
  );
}

/** The body's index entries, in the order of `entriesOf`. */
export function writtenEntries(body: JsonObject, role: Role, dialect: Dialect): { key: string; written: JsonObject[] } {
  const key = Object.keys(body).findLast((each) => keysOf(dialect).entries.includes(each)) ?? "";
  const list = body[key];
  const written = Array.isArray(list) ? list.filter(isMap) : [];
  if (written.length !== entriesOf(role).length) refuse(role, "its index entries are written in an unusual way");
  return { key, written };
}

/** A copy of the entry for one part. It keeps the entry's restrictions. */
export function entryFor(part: Part, written: JsonObject, keys: Keys): JsonObject {
  return { ...structuredClone(written), [keys.names]: [...part.names], [keys.privileges]: namesOf(part.privileges) };
}

/** The first part takes the entry's place, and so its comments. */
function rewrite(written: JsonObject, { entry, parts }: EntryPlan, keys: Keys): Json[] {
  if (parts.length === 0) return [];
  const others = parts.slice(1).map((part) => entryFor(part, written, keys));
  const [{ names, privileges }] = parts;
  if (listChange(textsOf(entry.names), names)) written[keys.names] = [...names];
  if (listChange(namesOf(entry.privileges), namesOf(privileges))) written[keys.privileges] = namesOf(privileges);
  return [written, ...others];
}

/** A role of Search Guard 6 maps each pattern to document types, and each type to actions. */
function applyToTypes({ indices }: JsonObject, role: Role, { entry, parts }: EntryPlan): void {
  const [pattern, type] = version1Keys(entry);
  const types = isMap(indices) && Object.hasOwn(indices, pattern) ? indices[pattern] : undefined;
  if (!isMap(indices) || !isMap(types) || !Object.hasOwn(types, type)) {
    refuse(role, "its index entries are written in an unusual way");
  }
  if (parts.length > 0) types[type] = namesOf(parts[0].privileges);
  else delete types[type];
  if (Object.keys(types).length === 0) delete indices[pattern];
}

export function version1Keys({ names, types }: IndexGrant): [pattern: string, type: string] {
  return [names[0].text, types?.[0].text ?? ALL_TYPES];
}

function refuse({ place }: Role, reason: string): never {
  throw new NotEditableError(place.file, reason);
}
