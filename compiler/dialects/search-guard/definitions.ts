// Gathers the named entries of one kind from all files. A static entry wins, and otherwise the last one does.
// The static entries in an export are the cluster's own, so they win over those of our tables.

import type { Place } from "../../diagnostics.js";
import { withAddedItems } from "../../sources/build.js";
import type { Node } from "../../sources/document.js";
import { fromJson, get } from "../../sources/read.js";
import type { Context } from "./context.js";
import type { Version } from "./keys.js";
import type { Kind, Part } from "./shapes.js";
import { isSet } from "./values.js";

export interface Definition {
  readonly name: string;
  readonly place: Place;
  readonly body: Node;
  readonly version: Version;
  readonly builtIn: boolean;
}

type Table = Readonly<Record<string, unknown>>;

const LABELS: Readonly<Record<Kind, string>> = {
  roles: "role",
  rolesmapping: "mapping",
  actiongroups: "action group",
  internalusers: "user",
  tenants: "tenant",
  config: "configuration",
};

/** Returns the entries sorted by name. The user's entries replace those of `defaults` without a warning. */
export function definitionsOf(
  parts: readonly Part[],
  kind: Kind,
  context: Context,
  { statics = {}, defaults = {} }: { statics?: Table; defaults?: Table } = {},
): Map<string, Definition> {
  const written = new Map<string, Definition>();
  const exported = new Map<string, Definition>();
  const hasStatics = Object.keys(statics).length > 0;
  for (const part of parts.filter((each) => each.kind === kind)) {
    for (const definition of definitionsIn(part, context)) {
      const isExportedStatic = hasStatics && isExport(part) && isStatic(definition);
      if (isExportedStatic) exported.set(definition.name, { ...definition, builtIn: true });
      else addWritten(written, definition, part, statics, context);
    }
  }
  const ownStatics = context.chosen.trustsExport ? exported : [];
  const all = [...fromTable(defaults, context), ...written, ...fromTable(statics, context), ...ownStatics];
  return new Map([...new Map(all)].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function definitionsIn(part: Part, { dialect }: Context): Definition[] {
  const version = part.version ?? (dialect === "search-guard-6" ? 1 : 2);
  return part.entries.map(({ key: name, place, value: body }) => ({ name, place, body, version, builtIn: false }));
}

function addWritten(
  written: Map<string, Definition>,
  definition: Definition,
  { kind, document }: Part,
  statics: Table,
  { report }: Context,
): void {
  const { name, place, body } = definition;
  const earlier = written.get(name);
  if (earlier && document.appliedLast === "adds") {
    written.set(name, { ...earlier, body: withAddedItems(earlier.body, body) });
    return;
  }
  if (earlier) {
    const message = `this ${LABELS[kind]} \`${name}\` replaces the one at ${earlier.place.file}:${earlier.place.line}`;
    report.warn(place, "redefined", message, "remove or rename one of them");
  }
  if (Object.hasOwn(statics, name) && !isStatic(definition)) {
    const message = `the server's own ${LABELS[kind]} \`${name}\` is used instead of this one`;
    report.warn(place, "static-name", message, "give it another name");
  }
  written.set(name, definition);
}

function isStatic({ body }: Definition): boolean {
  return isSet(get(body, "static"));
}

/** A server loads its configuration from YAML files, and gives it out as JSON. */
function isExport({ document }: Part): boolean {
  return document.requestPath === undefined && !/\.ya?ml$/i.test(document.name);
}

function fromTable(table: Table, { builtIn: place }: Context): [string, Definition][] {
  return Object.entries(table).map(([name, body]) => [
    name,
    { name, place, body: fromJson(body, place), version: 2, builtIn: true },
  ]);
}
