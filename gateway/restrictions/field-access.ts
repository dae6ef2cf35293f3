// Combines the policy's field rules with the mappings, to say which fields one request may use in which indices.

import type { JsonObject } from "../../bindings/index.js";
import { matchesWildcard, withParents } from "../../bindings/internal.js";
import { quoted, unsupported } from "../refusals/refusal.js";
import { words } from "../request/json.js";
import type { FieldRules, Visibility } from "./field-rules.js";
import { fieldOf, type IndexMapping } from "./mappings.js";

/** The metadata that says nothing about other fields, unlike `_field_names` or `_ignored`. */
const METADATA_FIELDS = words("_doc _id _index _primary_term _routing _score _seq_no _shard_doc _tier _version");

/** A name that no index maps. The cluster then treats a hidden field exactly like one that does not exist. */
export function unmappedName(field: string): string {
  return `_hidden_.${field}`;
}

export function hiddenInSome(field: string): never {
  unsupported(`this use of ${quoted(field)}, which only some of the indices hide: search them separately`);
}

/** Some of a request's indices, which hide the same fields. */
export interface IndexGroup {
  /** A query for the documents of these indices. */
  readonly selector: JsonObject;
  isUsable(field: string): boolean;
}

export class FieldAccess {
  readonly rules: FieldRules;
  readonly #mappings: ReadonlyMap<string, IndexMapping>;
  readonly #indices: readonly string[];
  readonly #newestByStream: ReadonlyMap<string, string>;
  #mappedTypes: Map<string, string> | undefined;

  /** `newestByStream` has the backing index whose rules also apply to those that a rollover has added since. */
  constructor(
    rules: FieldRules,
    mappings: ReadonlyMap<string, IndexMapping>,
    newestByStream: ReadonlyMap<string, string>,
  ) {
    this.rules = rules;
    this.#mappings = mappings;
    this.#indices = [...mappings.keys()];
    this.#newestByStream = newestByStream;
  }

  /** The type of each field that any of the indices maps, whether or not it is hidden. */
  get mappedTypes(): ReadonlyMap<string, string> {
    if (this.#mappedTypes) return this.#mappedTypes;
    this.#mappedTypes = new Map();
    for (const { fields } of this.#mappings.values()) {
      for (const [name, { type }] of fields) this.#mappedTypes.set(name, type);
    }
    return this.#mappedTypes;
  }

  /** The fields that a name or a wildcard stands for, whether or not they are hidden. */
  expand(pattern: string): string[] {
    if (!pattern.includes("*")) return [pattern];
    return [...this.mappedTypes.keys()].filter((name) => matchesWildcard(pattern, name));
  }

  /** The index whose rules apply to an index that a response names. Undefined if the request should not reach it. */
  rulesIndexOf(index: string): string | undefined {
    if (this.#mappings.has(index)) return index;
    const stream = /^\.ds-(.+?)(?:-\d{4}\.\d\d\.\d\d)?-\d{6,}$/.exec(index)?.[1];
    return stream === undefined ? undefined : this.#newestByStream.get(stream);
  }

  /** A field is as visible as the least visible field whose values it shows. Undefined if it is only not mapped. */
  visibility(index: string, name: string): Visibility | undefined {
    if (METADATA_FIELDS.has(name)) return "shown";
    const mapping = this.#mappings.get(index);
    const field = mapping && fieldOf(mapping, name);
    // The name of an object can stand for all that it holds, as it does in an `exists` query.
    const mayShowOthers = field ? field.isOpaque : this.isObject(index, name);
    if (mayShowOthers && this.rules.restricts(index)) return "hidden";
    const all = (field?.sources ?? [name]).map((source) => this.rules.visibility(index, source));
    if (all.includes("hidden")) return "hidden";
    if (all.includes("masked")) return "masked";
    return field ? "shown" : undefined;
  }

  isObject(index: string, path: string): boolean {
    return this.#mappings.get(index)?.objects.has(path) ?? false;
  }

  /** Those of the fields that at least one index maps and shows. */
  shownSomewhere(fields: readonly string[]): string[] {
    return this.#somewhere(fields, ["shown"]);
  }

  /** The same, but a masked field counts too. */
  returnedSomewhere(fields: readonly string[]): string[] {
    return this.#somewhere(fields, ["shown", "masked"]);
  }

  isShownEverywhere(field: string): boolean {
    return this.#indices.every((index) => (this.visibility(index, field) ?? "shown") === "shown");
  }

  /** The name to forward where a field is read from all indices alike, as in a sort or an aggregation. */
  nameForAllIndices(field: string): string {
    this.load([field]);
    const all = new Set(this.#indices.map((index) => this.visibility(index, field)));
    if (all.has("masked")) unsupported(`sorting or aggregating by ${quoted(field)}, which is masked for this user`);
    if (!all.has("shown")) return unmappedName(field);
    return all.has("hidden") ? hiddenInSome(field) : field;
  }

  /** Splits the indices by which of these fields they hide or mask. */
  groupsFor(fields: readonly string[]): IndexGroup[] {
    const shown = this.shownSomewhere(fields);
    const groups = new Map<string, { indices: string[]; usable: Set<string> }>();
    for (const index of this.#indices) {
      const usable = shown.filter((field) => (this.visibility(index, field) ?? "shown") === "shown");
      const key = JSON.stringify(usable);
      const group = groups.get(key) ?? { indices: [], usable: new Set(usable) };
      group.indices.push(index);
      groups.set(key, group);
    }
    return Array.from(groups.values(), ({ indices, usable }) => ({
      selector: this.#selectorOf(indices),
      isUsable: (field) => usable.has(field),
    }));
  }

  /** The fields that an index lists: those that are not hidden, and the objects around them. */
  listedIn(index: string): Set<string> {
    const fields = [...(this.#mappings.get(index)?.fields.keys() ?? [])];
    this.rules.load(fields, [index]);
    const listed = fields.filter((field) => this.visibility(index, field) !== "hidden");
    const objects = listed.flatMap(withParents).filter((path) => this.isObject(index, path));
    return new Set([...listed, ...objects]);
  }

  load(fields: readonly string[]): void {
    const paths = new Set(fields);
    for (const mapping of this.#mappings.values()) {
      for (const name of fields) for (const source of fieldOf(mapping, name)?.sources ?? []) paths.add(source);
    }
    this.rules.load(paths, this.#indices);
  }

  #somewhere(fields: readonly string[], wanted: readonly (Visibility | undefined)[]): string[] {
    this.load(fields);
    return fields.filter((field) => this.#indices.some((index) => wanted.includes(this.visibility(index, field))));
  }

  #selectorOf(indices: string[]): JsonObject {
    const members = new Set(indices);
    const streams = [...this.#newestByStream].filter(([, newest]) => members.has(newest)).map(([stream]) => stream);
    if (streams.length === 0) return { terms: { _index: indices } };
    const others = this.#indices.filter((index) => !members.has(index));
    return {
      bool: { filter: { terms: { _index: [...indices, ...streams] } }, must_not: { terms: { _index: others } } },
    };
  }
}
