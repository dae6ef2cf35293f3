// Gathers the named entries of one kind from all files. A static entry wins over any other, and else the later one.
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

/** In the order of their names. `defaults` give way to the user's entries without a word. */
export function definitionsOf(
  parts: readonly Part[],
  kind: Kind,
  context: Context,
  { statics = {}, defaults = {} }: { statics?: Table; defaults?: Table } = {},
): Map<string, Definition> {
  const { report, dialect } = context;
  const written = new Map<string, Definition>();
  const exported = new Map<string, Definition>();
  for (const part of parts.filter((each) => each.kind === kind)) {
    const version = part.version ?? (dialect === "search-guard-6" ? 1 : 2);
    for (const { key: name, place, value: body } of part.entries) {
      if (Object.keys(statics).length > 0 && isExport(part) && isSet(get(body, "static"))) {
        if (context.chosen.trustsExport) exported.set(name, { name, place, body, version, builtIn: true });
        continue;
      }
      const extended = part.document.appliedLast === "adds" ? written.get(name) : undefined;
      if (extended) {
        written.set(name, { ...extended, body: withAddedItems(extended.body, body) });
        continue;
      }
      const earlier = written.get(name)?.place;
      if (earlier) {
        const message = `this ${LABELS[kind]} \`${name}\` replaces the one at ${earlier.file}:${earlier.line}`;
        report.warn(place, "redefined", message, "remove or rename one of them");
      }
      if (Object.hasOwn(statics, name) && !isSet(get(body, "static"))) {
        const message = `the server's own ${LABELS[kind]} \`${name}\` is used instead of this one`;
        report.warn(place, "static-name", message, "give it another name");
      }
      written.set(name, { name, place, body, version, builtIn: false });
    }
  }
  const all = [...fromTable(defaults, context), ...written, ...fromTable(statics, context), ...exported];
  return new Map([...new Map(all)].sort(([a], [b]) => (a < b ? -1 : 1)));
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
