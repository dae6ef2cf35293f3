// The cluster's aliases and data streams, read from `GET _resolve/index/*` or `GET _alias`.

import { RolecastError } from "../error.js";
import { isObject, isPlain, isStrings } from "../values.js";

export interface CatalogEntry {
  readonly name: string;
  kind: "index" | "alias" | "data_stream";
  /** As the cluster lists them, such as `open`, `closed`, `hidden`, `system`. */
  attributes: readonly string[];
  /** What an alias or a data stream holds. An alias may hold data streams. */
  readonly members: CatalogEntry[];
  /** The aliases and the data stream that hold it. */
  readonly parents: CatalogEntry[];
  /** How many of an index's aliases have a filter. Only `GET _alias` tells. */
  filters: number;
}

export interface Catalog {
  readonly entries: ReadonlyMap<string, CatalogEntry>;
  /** The entries that are more than a plain index, which are all that a decision has to look up. */
  readonly related: ReadonlyMap<string, CatalogEntry>;
}

const SECTIONS = [
  ["indices", "index", ""],
  ["data_streams", "data_stream", "backing_indices"],
  ["aliases", "alias", "indices"],
] as const;

type Entries = Map<string, CatalogEntry>;

export function readCatalog(body: unknown): Catalog {
  demand(isPlain(body), "it is not a parsed JSON object");
  const entries: Entries = new Map();
  if (SECTIONS.some(([section]) => Array.isArray(body[section]))) readResolved(body, entries);
  else readAliases(body, entries);

  const related: Entries = new Map();
  for (const [name, entry] of entries) {
    const { kind, members, parents } = entry;
    // This also rules out cycles.
    const isFlat = members.every((member) => member.kind !== "alias" && member.kind !== kind);
    demand(isFlat, `\`${name}\` contains an alias, or is a data stream that contains another`);
    if (kind !== "index" || parents.length > 0) related.set(name, entry);
  }
  return { entries, related };
}

/** Reads the answer to `GET _resolve/index/*`. */
function readResolved(body: Record<string, unknown>, entries: Entries): void {
  for (const [section, kind, membersKey] of SECTIONS) {
    const items = body[section] ?? [];
    demand(Array.isArray(items), `\`${section}\` is not a list`);
    for (const item of items) {
      demand(isObject(item) && typeof item.name === "string", `an item of \`${section}\` has no \`name\``);
      const members = membersKey ? item[membersKey] : [];
      demand(isStrings(members), `\`${item.name}\` has no list of \`${membersKey}\``);
      const entry = entryFor(item.name, entries);
      demand(entry.kind === "index" || entry.kind === kind, `\`${item.name}\` is both an alias and a data stream`);
      entry.kind = kind;
      if (isStrings(item.attributes)) entry.attributes = [...item.attributes];
      for (const member of members) link(entry, entryFor(member, entries));
    }
  }
}

/** Reads the answer to `GET _alias`. */
function readAliases(body: Record<string, unknown>, entries: Entries): void {
  for (const [name, item] of Object.entries(body)) {
    demand(isObject(item) && isObject(item.aliases), `\`${name}\` has no \`aliases\``);
    const index = entryFor(name, entries);
    for (const [aliasName, settings] of Object.entries(item.aliases)) {
      const alias = entryFor(aliasName, entries);
      alias.kind = "alias";
      link(alias, index);
      if (isObject(settings) && settings.filter) index.filters++;
      if (isObject(settings) && settings.is_hidden) alias.attributes = ["hidden"];
    }
  }
}

/** A name that is not listed yet is added as an index. */
function entryFor(name: string, entries: Entries): CatalogEntry {
  const entry = entries.get(name) ?? { name, kind: "index", attributes: [], members: [], parents: [], filters: 0 };
  entries.set(name, entry);
  return entry;
}

function link(parent: CatalogEntry, member: CatalogEntry): void {
  parent.members.push(member);
  member.parents.push(parent);
}

/** The concrete indices that a name stands for. */
export function concreteIndices(entry: CatalogEntry): CatalogEntry[] {
  return entry.kind === "index" ? [entry] : entry.members.flatMap(concreteIndices);
}

function demand(holds: boolean, error: string): asserts holds {
  if (holds) return;
  throw new RolecastError("bad-catalog", `not the body of \`GET _resolve/index/*\` or \`GET _alias\`: ${error}`);
}
