// Asks the policy how it shows each field path in each index of one request. Paths are asked in batches, once each.

import type { Access, Subject } from "../../bindings/index.js";
import { withParents } from "../../bindings/internal.js";
import { overLimit } from "../refusals/limits.js";
import { unsupported } from "../refusals/refusal.js";

/** Each field that a request uses is checked in each index that restricts fields. */
const MAX_FIELD_CHECKS = 2_000_000;

export type Visibility = "shown" | "masked" | "hidden";

/** A concrete index that a request reaches. */
export interface ReachedIndex {
  readonly access: Access;
  /** The names in the request that stand for it. In Elasticsearch, its restrictions depend on them. */
  readonly names: readonly string[];
}

export class FieldRules {
  readonly indices: ReadonlyMap<string, ReachedIndex>;
  readonly #subject: Subject;
  readonly #action: string;
  readonly #known = new Map<string, Map<string, Visibility>>();
  #checkCount = 0;

  constructor(subject: Subject, action: string, indices: ReadonlyMap<string, ReachedIndex>) {
    this.#subject = subject;
    this.#action = action;
    this.indices = indices;
    for (const [index, { access }] of indices) if (access.restricts_fields) this.#known.set(index, new Map());
  }

  restricts(index: string): boolean {
    return this.#known.has(index);
  }

  /** Asks about many paths at once, which is much faster than leaving each to `visibility`. */
  load(paths: Iterable<string>, indices: readonly string[]): void {
    const restricted = indices.filter((index) => this.restricts(index));
    const isMissing = (path: string): boolean => restricted.some((index) => !this.#known.get(index)?.has(path));
    const missing = [...paths].filter(isMissing);
    if (missing.length === 0) return;

    const fields = [...new Set(missing.flatMap(withParents))];
    this.#checkCount += fields.length * restricted.length;
    if (this.#checkCount > MAX_FIELD_CHECKS) overLimit("the request", MAX_FIELD_CHECKS, "fields times indices");
    const names = [...new Set(restricted.flatMap((index) => this.indices.get(index)?.names ?? []))];
    const { access, error } = this.#subject.decide({ action: this.#action, indices: names, fields });
    for (const index of restricted) {
      const answer =
        access?.[index] ?? unsupported(`fields that it cannot check: ${error?.message ?? "access changed"}`);
      this.#record(index, missing, answer);
    }
  }

  visibility(index: string, path: string): Visibility {
    const known = this.#known.get(index);
    if (!known) return this.indices.has(index) ? "shown" : "hidden";
    if (!known.has(path)) this.load([path], [index]);
    return known.get(path) ?? "hidden";
  }

  #record(index: string, paths: readonly string[], access: Access): void {
    const readable = new Set(access.fields);
    const masked = new Set(access.masked);
    const visibilityOf = (path: string): Visibility => {
      const parents = withParents(path);
      // Excluding an object hides all that it holds.
      const needed = access.excludes_fields ? parents : [path];
      if (!needed.every((each) => readable.has(each))) return "hidden";
      return parents.some((each) => masked.has(each)) ? "masked" : "shown";
    };
    for (const path of paths) this.#known.get(index)?.set(path, visibilityOf(path));
  }
}
