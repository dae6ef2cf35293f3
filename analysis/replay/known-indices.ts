// Adds to a catalog what the log shows of aliases and data streams. Logged indices may have been deleted since, and
// there may be no catalog at all.

import { type Catalog, readCatalog } from "../../bindings/internal.js";
import { BULK_SHARD } from "../audit-log/events.js";
import type { LoggedCheck } from "../audit-log/types.js";

export interface KnownIndices {
  readonly catalog: Catalog;
  /** The same, as `policy.setCatalog` takes it. */
  readonly body: unknown;
}

const BACKING_INDEX = /^\.ds-(.+?)(?:-\d{4}\.\d\d\.\d\d)?-\d{6}$/;

/** A name that is not a wildcard, an exclusion, date math or an index of a remote cluster. */
export function isPlainName(term: string): boolean {
  return !/^[-<]|[*,]|^(_all)?$/.test(term) && !isRemoteName(term);
}

export function isRemoteName(term: string): boolean {
  return !term.startsWith("<") && /(?<!:):(?!:)/.test(term);
}

export function knownIndices(given: unknown, checks: readonly LoggedCheck[]): KnownIndices {
  const known = new IndexList(given == null ? undefined : readCatalog(given));
  const openSearchChecks = checks.filter(({ format }) => format === "opensearch");
  // A name keeps its first kind, so the more certain signs come first.
  for (const check of checks) addConcreteIndices(known, check);
  for (const check of openSearchChecks) addWrittenStream(known, check);
  for (const check of openSearchChecks) addAlias(known, check);
  const body = known.toBody();
  return { catalog: readCatalog(body), body };
}

function addConcreteIndices(known: IndexList, { format, indices, resolved }: LoggedCheck): void {
  for (const name of resolved) known.addIndex(name);
  for (const name of format === "elasticsearch" ? indices : resolved) {
    const stream = BACKING_INDEX.exec(name)?.[1];
    if (stream !== undefined) known.addHolder("data_stream", stream, [name]);
  }
}

/** An index exists by the time that a shard is written to, so only a data stream resolves to nothing there. */
function addWrittenStream(known: IndexList, { action, isGranted, indices, resolved }: LoggedCheck): void {
  const isStream = action === BULK_SHARD && isGranted && indices.length === 1 && resolved.length === 0;
  if (isStream && isPlainName(indices[0])) known.addHolder("data_stream", indices[0], []);
}

/** If only one written name is not a concrete index, the indices that were not written are behind it. */
function addAlias(known: IndexList, { indices, resolved }: LoggedCheck): void {
  const unresolved = indices.filter((name) => !resolved.includes(name));
  if (unresolved.length !== 1 || !isPlainName(unresolved[0])) return;
  const members = resolved.filter((name) => !indices.includes(name));
  if (members.length > 0) known.addHolder("alias", unresolved[0], members);
}

type Kind = "index" | "alias" | "data_stream";

class IndexList {
  readonly #entries = new Map<string, { kind: Kind; attributes: readonly string[]; members: Set<string> }>();

  constructor(catalog: Catalog | undefined) {
    for (const { name, kind, attributes, members } of catalog?.entries.values() ?? []) {
      this.#entries.set(name, { kind, attributes, members: new Set(members.map((member) => member.name)) });
    }
  }

  addIndex(name: string): void {
    if (!this.#entries.has(name)) this.#entries.set(name, { kind: "index", attributes: [], members: new Set() });
  }

  /** A name keeps the kind that it was first seen as. */
  addHolder(kind: Kind, name: string, members: readonly string[]): void {
    const entry = this.#entries.get(name) ?? { kind, attributes: [], members: new Set<string>() };
    this.#entries.set(name, entry);
    for (const member of entry.kind === kind ? members : []) {
      this.addIndex(member);
      if (this.#entries.get(member)?.kind === "index") entry.members.add(member);
    }
  }

  toBody(): unknown {
    const ofKind = (wanted: Kind, membersKey: string): unknown[] =>
      [...this.#entries]
        .filter(([, { kind }]) => kind === wanted)
        .map(([name, { attributes, members }]) => ({ name, attributes, [membersKey]: [...members] }));
    return {
      indices: ofKind("index", "members"),
      aliases: ofKind("alias", "indices"),
      data_streams: ofKind("data_stream", "backing_indices"),
    };
  }
}
