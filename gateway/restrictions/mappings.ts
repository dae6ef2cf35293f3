// Reads an index's mapping to learn which fields can show the values of which others: an alias shows its target, a
// multi-field its parent, and the target of a `copy_to` each of its sources.

import type { JsonObject } from "../../bindings/index.js";
import { isObject, matchesWildcard, own, withParents } from "../../bindings/internal.js";
import { listAt } from "../request/json.js";

export interface MappedField {
  readonly type: string;
  /** The fields whose values it shows, itself included. A user must be allowed to read all of them. */
  readonly sources: readonly string[];
  /** It may show any field, as a script can, so no user with field restrictions may use it. */
  readonly isOpaque: boolean;
}

export interface IndexMapping {
  /** The fields that hold values, by their full names. */
  readonly fields: ReadonlyMap<string, MappedField>;
  /** The object and nested fields. */
  readonly objects: ReadonlySet<string>;
}

interface Definition {
  type: string;
  isOpaque: boolean;
  readonly inputs: string[];
}

/** A search of these reaches every key inside them, and a role may hide some of the keys. */
const TYPES_WITH_ANY_KEYS = ["flattened", "flat_object"];
/** These hold queries, or values that are computed from other fields. */
const OPAQUE_TYPES = ["percolator", "lookup", "composite", "derived", ...TYPES_WITH_ANY_KEYS];
/** A query would read these characters as a wildcard or a boost. */
const SPECIAL_IN_QUERIES = /[*^]/;

const parsed = new WeakMap<object, IndexMapping>();

/** Finds one index in the body of `GET /_mapping`. Each mapping is parsed once, when it is first needed. */
export function mappingOf(indices: unknown, index: string): IndexMapping | undefined {
  const mapping = own(own(indices, index), "mappings");
  if (!isObject(mapping)) return undefined;
  const known = parsed.get(mapping) ?? parseMapping(mapping as JsonObject);
  parsed.set(mapping, known);
  return known;
}

/** Also finds one key of a `flattened` field, which is not listed in the mapping. */
export function fieldOf({ fields }: IndexMapping, name: string): MappedField | undefined {
  const listed = fields.get(name);
  if (listed || SPECIAL_IN_QUERIES.test(name)) return listed;
  const root = withParents(name).find((parent) => fields.get(parent)?.type === "flattened");
  if (root === undefined) return undefined;
  return { type: "keyword", sources: [name, root], isOpaque: fields.get(root)?.sources.length !== 1 };
}

function parseMapping(mapping: JsonObject): IndexMapping {
  const reader = new MappingReader();
  reader.readProperties(mapping, "");
  reader.readComputedFields(mapping);
  reader.readDynamicTemplates(mapping);
  return reader.finish();
}

class MappingReader {
  readonly #definitions = new Map<string, Definition>();
  readonly #objects = new Set<string>();
  readonly #copies: { source: string; target: string }[] = [];
  /** Patterns for the fields that a dynamic template copies into. Their sources may not exist yet. */
  readonly #templateTargets: string[] = [];

  readProperties(parent: JsonObject, prefix: string): void {
    for (const [key, field] of objectsIn(parent, "properties")) {
      const name = prefix + key;
      const { type = "object" } = field;
      if (type === "object" || type === "nested" || type === "passthrough") this.#objects.add(name);
      else this.#readField(name, field, []);
      this.readProperties(field, `${name}.`);
    }
  }

  /** A runtime field without a script reads the source under its own name. */
  readComputedFields(mapping: JsonObject): void {
    for (const [name, field] of objectsIn(mapping, "runtime")) this.#readField(name, field, []);
    for (const [name] of objectsIn(mapping, "derived")) this.#readField(name, { type: "derived" }, []);
  }

  readDynamicTemplates(mapping: JsonObject): void {
    for (const named of listAt(mapping.dynamic_templates)) {
      for (const template of Object.values(named ?? {})) {
        const targets = listAt(own(own(template, "mapping"), "copy_to") as JsonObject | undefined);
        this.#templateTargets.push(...targets.map((target) => String(target).replace(/\{\w+\}/g, "*")));
      }
    }
  }

  finish(): IndexMapping {
    for (const { source, target } of this.#copies) this.#definitions.get(target)?.inputs.push(source);
    for (const [name, definition] of this.#definitions) {
      if (this.#templateTargets.some((pattern) => matchesWildcard(pattern, name))) definition.isOpaque = true;
    }
    const fields = new Map<string, MappedField>();
    for (const [name, { type: ownType }] of this.#definitions) {
      const sources = this.#sourcesOf(name);
      const isOpaque = sources.some((source) => this.#definitions.get(source)?.isOpaque ?? true);
      // An alias's first source after itself is its target.
      const type = ownType === "alias" ? (this.#definitions.get(sources[1])?.type ?? ownType) : ownType;
      fields.set(name, { type, sources, isOpaque });
      // With `subobjects: false`, or in a runtime field's name, a dot implies an object that is not listed.
      for (const parent of withParents(name)) if (!this.#definitions.has(parent)) this.#objects.add(parent);
    }
    return { fields, objects: this.#objects };
  }

  #readField(name: string, field: JsonObject, parents: readonly string[]): void {
    const type = String(field.type);
    // A runtime field may share its name with a mapped one, and then either may be used.
    const shadowed = this.#definitions.get(name);
    const inputs = [...parents, ...(shadowed?.inputs ?? [])];
    if (type === "alias") inputs.push(String(field.path));
    const isComputed = field.script !== undefined || OPAQUE_TYPES.includes(type);
    const isOpaque = isComputed || SPECIAL_IN_QUERIES.test(name) || shadowed?.isOpaque === true;
    this.#definitions.set(name, { type, isOpaque, inputs });

    for (const target of listAt(field.copy_to)) this.#copies.push({ source: name, target: String(target) });
    for (const [key, inner] of objectsIn(field, "fields")) this.#readField(`${name}.${key}`, inner, [name]);
    if (type !== "search_as_you_type") return;
    for (const key of ["_2gram", "_3gram", "_4gram"]) this.#readField(`${name}.${key}`, { type: "text" }, [name]);
  }

  #sourcesOf(name: string): string[] {
    const found = new Set([name]);
    // Iterating over a set also visits what is added meanwhile.
    for (const each of found) for (const input of this.#definitions.get(each)?.inputs ?? []) found.add(input);
    return [...found];
  }
}

function objectsIn(parent: JsonObject, key: string): [string, JsonObject][] {
  const section = parent[key];
  if (!isObject(section)) return [];
  return Object.entries(section).filter((entry): entry is [string, JsonObject] => isObject(entry[1]));
}
