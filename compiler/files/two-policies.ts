// Refuses files that belong to different policies, such as those of staging and of production. Read together, one
// would silently replace parts of the other.

import type { Document } from "../sources/document.js";
import { baseName } from "../sources/parse.js";
import { toJsonText } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import type { Definition } from "./definitions.js";

const HELP = "give the path of one of them, or skip the other with `--exclude`";

export function reportDifferentClusters(documents: readonly Document[], report: Report): void {
  const first = new Map<string, { value: string; document: Document }>();
  const reported = new Set<string>();
  for (const document of documents) {
    for (const [property, value] of Object.entries(document.cluster ?? {})) {
      const earlier = first.get(property) ?? { value, document };
      first.set(property, earlier);
      if (earlier.value === value || reported.has(value)) continue;
      reported.add(value);
      const { file, line } = earlier.document.root.place;
      const message = `there are two policies here: this is for the ${property} \`${value}\`, but ${file}:${line} is for \`${earlier.value}\``;
      report.error(document.root.place, "two-policies", message, HELP);
    }
  }
}

/** With `isSearched`, each folder may be a policy of its own. Otherwise only a document with an `owner` may. */
export function reportContradictions(definitions: readonly Definition[], isSearched: boolean, report: Report): void {
  const sourceOf = ({ document, place }: Definition): string =>
    document.owner ?? (isSearched ? place.file.slice(0, -baseName(place.file).length) : "");
  const latest = new Map<string, Definition>();
  const reported = new Set<string>();
  for (const definition of definitions.filter(({ document }) => document.appliedLast !== "adds")) {
    const { kind, name, place, body, document } = definition;
    const key = JSON.stringify([kind, name, document.appliedLast, namespaceOf(definition)]);
    const earlier = latest.get(key);
    latest.set(key, definition);
    if (earlier === undefined || sourceOf(earlier) === sourceOf(definition)) continue;

    const pair = `${earlier.place.file}\n${place.file}`;
    if (reported.has(pair) || toJsonText(earlier.body) === toJsonText(body)) continue;
    reported.add(pair);
    const both = [earlier.place, place].map(({ file, line }) => `${file}:${line}`).join(" and ");
    report.error(
      place,
      "two-policies",
      `there are two policies here: ${both} define the ${kind} \`${name}\` differently`,
      HELP,
    );
  }
}

/** Each file of DN mappings belongs to a realm, and they all apply. The file and native realms each have their users. */
function namespaceOf({ kind, body, document }: Definition): string {
  const isDnMapping = kind === "role mapping" && body.kind !== "map";
  return isDnMapping || document.name === "users_roles" ? document.name : "";
}
