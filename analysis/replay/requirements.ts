// Says what the server required of the user's roles for a logged check. It is often not the logged action on the logged
// indices.

import { type Catalog, expand, resolveDateMath } from "../../bindings/internal.js";
import { matches, type Switches } from "../../compiler/internal.js";
import { AUTO_PUT_MAPPING, BULK_SHARD } from "../audit-log/events.js";
import type { AuditLog, LoggedCheck } from "../audit-log/types.js";
import { isPlainName, isRemoteName } from "./known-indices.js";

export interface Requirement {
  /**
   * `named`: the actions on each of `names`.
   * `one-of`: on one of `names`, but the log does not say which.
   * `any-index`: on any index at all.
   * `all-indices`: on every index, including future ones.
   * `not-logged`: on indices that the log does not name.
   */
  readonly kind: "run-as" | "cluster" | "named" | "one-of" | "any-index" | "all-indices" | "not-logged";
  readonly actions: readonly string[];
  /** Plain names. For `run-as`, the other user. */
  readonly names: readonly string[];
}

interface ActionKind {
  readonly isCluster: boolean;
  readonly isOpen: boolean;
  readonly isComposite: boolean;
}

export class Requirements {
  readonly #switches: Switches;
  readonly #catalog: Catalog;
  readonly #lastTime: number;
  /** The indices that each user wrote to. */
  readonly #written = new Map<string, Set<string>>();
  readonly #streams: Catalog;
  readonly #kinds = new Map<string, ActionKind>();

  constructor(switches: Switches, catalog: Catalog, { checks, summary }: AuditLog) {
    this.#switches = switches;
    this.#catalog = catalog;
    this.#lastTime = Date.parse(summary.last ?? "") || Date.now();
    const streams = new Map([...catalog.entries].filter(([, { kind }]) => kind === "data_stream"));
    this.#streams = { ...catalog, entries: streams, related: streams };
    for (const { user, action, isGranted, indices } of checks) {
      if (action !== BULK_SHARD || !isGranted) continue;
      const written = this.#written.get(user) ?? new Set();
      for (const name of indices.filter(isPlainName)) written.add(name);
      this.#written.set(user, written);
    }
  }

  /** Throws a `RolecastError` for a name that cannot be resolved. */
  of(check: LoggedCheck): Requirement {
    const { action, itemAction = action, runAs } = check;
    const actions = itemAction === action ? [action] : [action, itemAction];
    if (runAs !== undefined) return { kind: "run-as", actions, names: [runAs] };
    if (this.#kindOf(action).isCluster) return { kind: "cluster", actions, names: [] };
    return { actions, ...(check.format === "elasticsearch" ? this.#elasticsearch(check) : this.#openSearch(check)) };
  }

  /** A log has few actions but many checks. */
  #kindOf(action: string): ActionKind {
    const { clusterActions, openActions, compositeActions } = this.#switches;
    const kind = this.#kinds.get(action) ?? {
      isCluster: matches(clusterActions, action),
      isOpen: matches(openActions, action),
      isComposite: matches(compositeActions, action),
    };
    this.#kinds.set(action, kind);
    return kind;
  }

  #elasticsearch({ user, action, itemAction, indices }: LoggedCheck): Omit<Requirement, "actions"> {
    const { isOpen, isComposite } = this.#kindOf(action);
    if (isOpen) return { kind: "cluster", names: [] };
    if (itemAction === undefined && isComposite) return { kind: "any-index", names: [] };
    if (action === AUTO_PUT_MAPPING && indices.length === 0) {
      const written = [...(this.#written.get(user) ?? [])];
      return { kind: written.length > 0 ? "one-of" : "not-logged", names: written };
    }
    // Wildcards are left in the log if they matched nothing, or if the user had the action on no index.
    const names = indices.map((name) => resolveDateMath(name, this.#lastTime)).filter(isPlainName);
    return { kind: names.length > 0 ? "named" : "any-index", names };
  }

  #openSearch({ action, indices, resolved }: LoggedCheck): Omit<Requirement, "actions"> {
    if (indices.length === 0 && resolved.length === 0) return { kind: "not-logged", names: [] };
    const terms = indices.length > 0 || action === AUTO_PUT_MAPPING ? indices : ["*"];
    const isEverything = terms.length === 1 && /^(\*|_all)$/.test(terms[0]);
    if (isEverything && this.#switches.allIndices !== "each-index") return { kind: "all-indices", names: [] };

    // The resolved indices leave out data streams, and indices that do not exist yet.
    const local = terms.filter((term) => !isRemoteName(term));
    const written = resolved.length > 0 ? local : local.map((term) => resolveDateMath(term, this.#lastTime));
    const isResolvedAlias = (name: string): boolean =>
      resolved.length > 0 && this.#catalog.entries.get(name)?.kind === "alias";
    const named = written.filter((name) => isPlainName(name) && !isResolvedAlias(name));
    const streams = this.#matching(written, this.#streams);
    // The server resolves nothing at all in a list that reaches a data stream.
    const reachesStream = streams.length > 0 || named.some((name) => this.#streams.entries.has(name));
    const others = reachesStream && resolved.length === 0 ? this.#matching(written, this.#catalog) : [];
    return { kind: "named", names: [...new Set([...resolved, ...named, ...streams, ...others])] };
  }

  /** The names in the catalog that the wildcards reach. */
  #matching(terms: readonly string[], catalog: Catalog): string[] {
    const wildcards = terms.filter((term) => /^[^-<_].*\*|^\*|^_all$/s.test(term));
    if (wildcards.length === 0 || catalog.entries.size === 0) return [];
    const expression = [...wildcards, ...terms.filter((term) => /^-[^<_]/.test(term))].join();
    return expand(expression, catalog, false, ["open"]).names;
  }
}
