// Lists what a user may do on each index of a catalog. Every answer is the evaluator's, so it combines all roles.

import type { Access, Subject } from "../../bindings/index.js";
import type { Catalog, CatalogEntry } from "../../bindings/internal.js";
import { example, listIn, matches, type Privilege, type Syntax, union } from "../../compiler/internal.js";
import { existsIn, knownActionsIn } from "../actions/known.js";
import { levelOf } from "../actions/privileges.js";
import { SEARCH } from "../model/restriction-kinds.js";
import { filledIn } from "../questions/patterns.js";
import { fieldName, type UserRoles } from "./entries.js";
import type { ReachableIndex, Restrictions } from "./types.js";

/** Stands for the fields that no role names. */
const ANY_OTHER_FIELD = "\u{10FFFD}";

/** A privilege that some entry of the user's has. */
interface HeldPrivilege {
  readonly name: string;
  readonly actions: readonly string[];
  /** The names that those entries match. */
  readonly patterns: Syntax;
}

export function reachableIndices(held: UserRoles, subject: Subject, catalog: Catalog): ReachableIndex[] {
  const names = [...catalog.entries.keys()].sort();
  const privileges = privilegesOf(held);
  const actions = new Set(privileges.flatMap((privilege) => privilege.actions));
  const allowedNames = new Map(Array.from(actions, (action) => [action, new Set(subject.filter(action, names))]));
  const fields = fieldsNamedBy(held);

  const reachable = new Map<string, ReachableIndex>();
  for (const name of names) {
    const isAllowed = (action: string): boolean => allowedNames.get(action)?.has(name) === true;
    const whole = privileges.filter((privilege) => privilege.actions.every(isAllowed));
    const partial = privileges.filter(
      (privilege) =>
        !whole.includes(privilege) && privilege.actions.some(isAllowed) && matches(privilege.patterns, name),
    );
    if (whole.length + partial.length === 0) continue;
    const { access = {} } = subject.decide({ action: SEARCH, indices: [name], fields });
    reachable.set(name, {
      name,
      kind: catalog.entries.get(name)?.kind ?? "index",
      privileges: widest(whole).map((privilege) => privilege.name),
      partial: partial.map((privilege) => privilege.name),
      restrictions: groupedRestrictions(access, fields),
    });
  }
  return [...reachable.values()].filter(
    (index) => !repeatsItsDataStream(index, catalog.entries.get(index.name), reachable),
  );
}

function privilegesOf({ model, user, roles }: UserRoles): HeldPrivilege[] {
  const found = new Map<string, { privilege: Privilege; patterns: Syntax[] }>();
  for (const { privileges, names, clusters } of roles.flatMap(({ indices }) => indices)) {
    if (clusters) continue;
    for (const privilege of privileges) {
      const patterns = found.get(privilege.name)?.patterns ?? [];
      patterns.push(...names.map(({ syntax }) => filledIn(syntax, user, roles)));
      found.set(privilege.name, { privilege, patterns });
    }
  }
  return Array.from(found.values(), ({ privilege, patterns }) => {
    const known = knownActionsIn(privilege.actions).filter((action) => existsIn(model.dialect, action));
    // A plugin's actions are not known, so an example has to do.
    const actions = known.length > 0 ? known : [example(privilege.actions) ?? ""];
    const onIndices = actions.filter((action) => action.includes(":") && levelOf(model, action) === "index");
    return { name: privilege.name, actions: onIndices, patterns: union(patterns) };
  }).filter(({ actions }) => actions.length > 0);
}

/** Leaves out `read` beside `all`. */
function widest(privileges: readonly HeldPrivilege[]): HeldPrivilege[] {
  const isInside = (narrow: HeldPrivilege, wide: HeldPrivilege): boolean =>
    narrow.actions.length < wide.actions.length && narrow.actions.every((action) => wide.actions.includes(action));
  return privileges.filter((privilege) => !privileges.some((other) => isInside(privilege, other)));
}

/** A wildcard such as `card*` matches its own text, so the text serves as an example of its fields. */
function fieldsNamedBy({ roles }: UserRoles): string[] {
  const grants = roles.flatMap(({ indices }) => indices);
  const patterns = grants.flatMap(({ fields, maskedFields = [] }) => [...(fields?.written ?? []), ...maskedFields]);
  return [...new Set(patterns.map(fieldName)), ANY_OTHER_FIELD];
}

function groupedRestrictions(
  access: Record<string, Access>,
  fields: readonly string[],
): ReachableIndex["restrictions"] {
  const indicesByRestrictions = new Map<string, string[]>();
  for (const [index, each] of Object.entries(access)) {
    if (each.queries || each.restricts_fields)
      listIn(indicesByRestrictions, JSON.stringify(restrictionsOf(each, fields))).push(index);
  }
  return Array.from(indicesByRestrictions, ([restrictions, indices]) => ({ indices, ...JSON.parse(restrictions) }));
}

function restrictionsOf({ queries, fields: readable = [], masked }: Access, asked: readonly string[]): Restrictions {
  const named = (fields: readonly string[]): string[] => fields.filter((field) => field !== ANY_OTHER_FIELD);
  const hidden = named(asked.filter((field) => !readable.includes(field)));
  const showsOthers = readable.includes(ANY_OTHER_FIELD);
  return {
    queries,
    only_fields: showsOthers ? undefined : readable,
    hidden_fields: hidden.length > 0 ? hidden : undefined,
    masked_fields: masked && named(masked),
  };
}

function repeatsItsDataStream(
  { privileges, partial, restrictions }: ReachableIndex,
  entry: CatalogEntry | undefined,
  reachable: ReadonlyMap<string, ReachableIndex>,
): boolean {
  const parent = entry?.parents.find(({ kind }) => kind === "data_stream");
  const stream = parent && reachable.get(parent.name);
  if (!stream || restrictions.length !== stream.restrictions.length) return false;
  return [...privileges, ...partial].join() === [...stream.privileges, ...stream.partial].join();
}
