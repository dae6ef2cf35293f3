// Finds what one role allows on the names that a pattern matches. The role's own patterns divide those names into a
// few classes that it treats alike, and the evaluator is asked about one example of each.

import {
  INDEX_NAME,
  knownActionsIn,
  loadModel,
  replaceVariables,
  SEARCH,
  withDirectRoles,
  withSomeQuery,
} from "../../../analysis/internal.js";
import type { Access, Subject } from "../../../bindings/index.js";
import {
  ANY_STRING,
  complement,
  contains,
  example,
  type IndexGrant,
  intersection,
  isEmpty,
  type Model,
  matches,
  type Pattern,
  type Place,
  type Role,
  regionsOf,
  type Syntax,
  union,
} from "../../../compiler/internal.js";

/** A role has an ability if it allows any of its actions. */
const ABILITIES = {
  read: [SEARCH, "indices:data/read/get"],
  write: ["index", "index:op_type/create", "update", "delete"].map((action) => `indices:data/write/${action}`),
  manage: ["indices:admin/delete", "indices:admin/settings/update", "indices:admin/close", "indices:admin/aliases"],
};

export type Ability = keyof typeof ABILITIES;
/** On how many of the column's indices something holds. */
export type Extent = "all" | "some";

export interface Column {
  readonly text: string;
  readonly names: Syntax;
}

export interface Cell {
  /** Empty if the role allows only other actions, such as reading mappings or statistics. */
  readonly abilities: readonly { readonly name: Ability; readonly extent: Extent }[];
  /** Whether the role allows anything on all of the indices, for every user who has it. */
  readonly extent: Extent;
  /** Among the indices that the role can read. */
  readonly documents?: Extent;
  readonly fields?: Extent;
  /** The role's entries whose patterns overlap the column. */
  readonly entries: readonly EntrySummary[];
}

export interface EntrySummary {
  readonly patterns: readonly string[];
  readonly privileges: readonly string[];
  readonly remarks: readonly string[];
  readonly place?: Place;
}

/** What is allowed on one name. */
interface Finding {
  readonly abilities: readonly Ability[];
  readonly hasAnything: boolean;
  readonly access?: Access;
}

export class RoleAccess {
  readonly #model: Model;
  readonly #role: Role;
  /** For the user who gets the most from the role, and for the one who gets the least. */
  readonly #widest: Subject;
  readonly #narrowest: Subject;
  readonly #classes: readonly Syntax[];
  readonly #actions: readonly string[];

  constructor(model: Model, role: Role, catalog: unknown) {
    const subjectOf = (variant: Role): Subject =>
      loadModel(withDirectRoles(model, [variant]), catalog).subject({ username: "anyone", roles: [role.name] });
    const [widest, narrowest] = [widestOf(role), narrowestOf(role)];
    const entries = [widest, narrowest].flatMap(({ indices, indexExclusions }) => [...indices, ...indexExclusions]);
    const privileges = widest.indices.flatMap((entry) => entry.privileges);

    this.#model = model;
    this.#role = role;
    this.#widest = subjectOf(widest);
    this.#narrowest = subjectOf(narrowest);
    this.#classes = entries.map(({ names }) => union(names.map(({ syntax }) => syntax)));
    const actions = privileges.flatMap((each) => [...knownActionsIn(each.actions), example(each.actions) ?? ""]);
    this.#actions = [...new Set(actions)].filter((action) => action && !matches(model.switches.clusterActions, action));
  }

  on(column: Column): Cell | undefined {
    const names = this.#examplesOf(column);
    const most = names.map((name) => this.#find(this.#widest, name));
    if (!most.some(({ hasAnything }) => hasAnything)) return undefined;

    const least = names.map((name) => this.#find(this.#narrowest, name));
    const extentOf = (holds: (finding: Finding) => boolean): Extent => (least.every(holds) ? "all" : "some");
    const abilities = abilityNames().filter((name) => most.some((finding) => finding.abilities.includes(name)));
    const readable = [...most, ...least].flatMap(({ access }) => access ?? []);
    return {
      abilities: abilities.map((name) => ({ name, extent: extentOf((finding) => finding.abilities.includes(name)) })),
      extent: extentOf(({ hasAnything }) => hasAnything),
      documents: shareOf(readable, ({ queries }) => queries !== undefined),
      fields: shareOf(readable, ({ restricts_fields }) => restricts_fields === true),
      entries: summariesOf(this.#role, column),
    };
  }

  /** Restricted and protected indices count only if the pattern starts with a dot, or matches nothing else. */
  #examplesOf({ text, names: pattern }: Column): string[] {
    if (pattern.kind === "literal") return [pattern.text];
    const { restrictedNames, protectedNames } = this.#model.switches;
    const names = intersection([pattern, INDEX_NAME]);
    const ordinary = intersection([names, complement(union([restrictedNames, protectedNames]))]);
    const within = text.startsWith(".") || isEmpty(ordinary) ? names : ordinary;
    return Array.from(regionsOf(within, [restrictedNames, protectedNames, ...this.#classes]), (region) => region.text);
  }

  #find(subject: Subject, name: string): Finding {
    const allows = (action: string): boolean => subject.can(action, name);
    const abilities = abilityNames().filter((ability) => ABILITIES[ability].some(allows));
    const reading = ABILITIES.read.find(allows);
    const access = reading && (subject.decide({ action: reading, indices: [name] }).access?.[name] ?? {});
    return { abilities, hasAnything: abilities.length > 0 || this.#actions.some(allows), access: access || undefined };
  }
}

/** Without the entries for remote clusters. */
export function localEntries({ indices }: Role): IndexGrant[] {
  return indices.filter(({ clusters }) => clusters === undefined);
}

/** The names that the pattern matches for some user. */
export function withAnyValues(pattern: Syntax): Syntax {
  return replaceVariables(pattern, () => ANY_STRING);
}

export function reaches(role: Role, column: Column): boolean {
  return localEntries(role).some(({ names }) => overlaps(names, column));
}

function overlaps(patterns: readonly Pattern[], column: Column): boolean {
  return patterns.some(({ syntax }) => !isEmpty(intersection([withAnyValues(syntax), column.names])));
}

function widestOf(role: Role): Role {
  return {
    ...role,
    indices: localEntries(role).map((entry) =>
      withSomeQuery({ ...entry, names: widened(entry.names), types: undefined }),
    ),
    indexExclusions: role.indexExclusions.map((entry) => ({ ...entry, names: withoutVariables(entry.names) })),
  };
}

function narrowestOf(role: Role): Role {
  return {
    ...role,
    indices: localEntries(role).map((entry) => withSomeQuery({ ...entry, names: withoutVariables(entry.names) })),
    indexExclusions: role.indexExclusions.map((entry) => ({ ...entry, names: widened(entry.names) })),
  };
}

function widened(patterns: readonly Pattern[]): Pattern[] {
  return patterns.map(({ text, place, syntax }) => ({ text, place, syntax: withAnyValues(syntax) }));
}

function withoutVariables(patterns: readonly Pattern[]): Pattern[] {
  return patterns.filter(({ syntax }) => !contains(syntax, "variable"));
}

function abilityNames(): Ability[] {
  return Object.keys(ABILITIES) as Ability[];
}

function shareOf<Item>(items: readonly Item[], holds: (item: Item) => boolean): Extent | undefined {
  if (!items.some(holds)) return undefined;
  return items.every(holds) ? "all" : "some";
}

function summariesOf(role: Role, column: Column): EntrySummary[] {
  const summary = (entry: Pick<IndexGrant, "names" | "privileges" | "place">, remarks: string[]): EntrySummary => ({
    patterns: entry.names.map(({ text }) => text),
    privileges: entry.privileges.map(({ name }) => name),
    remarks,
    place: role.builtIn ? undefined : entry.place,
  });
  const grants = localEntries(role).filter(({ names }) => overlaps(names, column));
  const exclusions = role.indexExclusions.filter(({ names }) => overlaps(names, column));
  return [
    ...grants.map((entry) => summary(entry, remarksOn(entry))),
    ...exclusions.map((entry) => summary(entry, ["this entry excludes these actions"])),
  ];
}

function remarksOn({ names, query, fields, maskedFields = [], types = [] }: IndexGrant): string[] {
  const quoted = (patterns: readonly Pattern[]): string => patterns.map(({ text }) => `\`${text}\``).join(", ");
  const remarks = [
    withoutVariables(names).length < names.length && "its indices depend on the user",
    types.some(({ text }) => text !== "*") && `it is only for the document types ${quoted(types)}`,
    query && "a query limits the documents",
    fields && `the fields are limited by a rule that names ${quoted(fields.written)}`,
    maskedFields.length > 0 && `it masks ${quoted(maskedFields)}`,
  ];
  return remarks.filter((remark) => typeof remark === "string");
}
