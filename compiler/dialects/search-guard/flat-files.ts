// Search Guard 6 reads its files as node settings, so a dot ends a name and a comma splits a string that is a list.

import type { MapEntry, Node } from "../../sources/document.js";
import { entriesOf, get, stringOf } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { nestDottedKeys } from "./dotted-keys.js";
import type { Part } from "./shapes.js";

/** Under these keys, a string is not split at commas. */
const WHOLE_STRINGS = ["_dls_", "tenants", "hash", "username", "attributes"];

export function asSettings(part: Part, report: Report): Part {
  if (part.kind === "config") return { ...part, entries: nestDottedKeys(part.entries) };
  // A role finds a group by its whole name.
  if (part.kind === "actiongroups") return { ...part, entries: part.entries.map(withLists) };
  for (const entry of part.entries) {
    warnOfDot(entry, "rename it", report);
    for (const index of entriesOf(get(entry.value, "indices"))) {
      warnOfDot(index, `write it without dots, as \`${withoutDots(index.key)}\``, report);
    }
    for (const tenant of entriesOf(get(entry.value, "tenants"))) warnOfDot(tenant, "rename it", report);
  }
  return { ...part, entries: nestDottedKeys(part.entries).map(withLists) };
}

function warnOfDot({ key, place }: MapEntry, help: string, report: Report): void {
  if (!key.includes(".")) return;
  report.warn(place, "dot-in-name", `Search Guard 6 ends a name at a dot, so it does not see \`${key}\``, help);
}

/** A dot is replaced by `_` in a variable, `\S` in a regex, and `?` in a wildcard. */
function withoutDots(pattern: string): string {
  const rewritten = pattern.replace(/\$\{[^}]*\}/g, (variable) => variable.replaceAll(".", "_"));
  if (!/^\/.*\/$/s.test(pattern)) return rewritten.replaceAll(".", "?");
  return rewritten.replace(/\\.|\./gs, (sign) => (sign === "." ? "\\S" : sign === "\\." ? "\\x2e" : sign));
}

function withLists(entry: MapEntry): MapEntry {
  const { key, value } = entry;
  if (WHOLE_STRINGS.includes(key)) return entry;
  if (value.kind === "map") return { ...entry, value: { ...value, entries: value.entries.map(withLists) } };
  const parts = stringOf(value)?.split(",") ?? [];
  if (parts.length < 2) return entry;
  const { place } = value;
  const items = parts.map((part): Node => ({ kind: "scalar", value: part.trim(), text: part.trim(), place }));
  return { ...entry, value: { kind: "list", items, place } };
}
