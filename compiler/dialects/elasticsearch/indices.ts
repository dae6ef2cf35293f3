// Reads `indices` and `remote_indices`.

import type { IndexGrant, Pattern, Privilege } from "../../model.js";
import type { MapNode, Node } from "../../sources/document.js";
import {
  entriesOf,
  expectBoolean,
  expectKeys,
  expectMap,
  get,
  required,
  stringOf,
  type Text,
  wrongType,
} from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import type { Context } from "./context.js";
import { anyOf, readName, readPattern } from "./patterns.js";
import { isForFailuresOnly } from "./privileges.js";
import { readQuery } from "./query.js";
import { itemsOf, nonEmpty, type Origin, strictStrings } from "./values.js";

/** The keys of an entry that a cross-cluster key has too. */
export const SCOPE_KEYS = [
  "names",
  "allow_restricted_indices",
  "field_security",
  "fields",
  "query",
  "transient_metadata",
];
const LOCAL_KEYS = [...SCOPE_KEYS, "privileges"];
const REMOTE_KEYS = [...LOCAL_KEYS, "clusters"];

export function readIndices(node: Node | undefined, origin: Origin, context: Context): IndexGrant[] {
  if (node?.kind === "map") {
    const help = "write a list of entries, each with `names` and `privileges`";
    return wrongType(node, "`indices`", "a list", context.report, help) ?? [];
  }
  const grants = readEntries(node, "`indices`", LOCAL_KEYS, context.report).map((entry) =>
    readScope(entry, readPrivileges(entry, origin, context), origin, context),
  );
  return withoutDenial(grants, context.report);
}

export function readRemoteIndices(node: Node | undefined, origin: Origin, context: Context): IndexGrant[] {
  const { report } = context;
  const grants = readEntries(node, "`remote_indices`", REMOTE_KEYS, report).map((entry) => {
    const privileges = readPrivileges(entry, origin, context);
    const clusters = strictStrings(required(entry, "clusters", "this entry", report), "`clusters`", report);
    if (origin === "request") checkRemoteRequest(privileges, clusters, report);
    const aliases = clusters.map((alias) => readName(alias, report));
    return readScope(entry, privileges, origin, context, aliases);
  });
  return withoutDenial(grants, report).filter((grant) => !isDeniedRemotely(grant, report));
}

export function readEntries(node: Node | undefined, what: string, keys: readonly string[], report: Report): MapNode[] {
  const entries = itemsOf(node, what, report).flatMap((item) => expectMap(item, `an entry of ${what}`, report) ?? []);
  for (const entry of entries) expectKeys(entry, keys, `an entry of ${what}`, report);
  return entries;
}

/** The names that an entry is for, and its restrictions. */
export function readScope(
  entry: MapNode,
  privileges: readonly Privilege[],
  origin: Origin,
  context: Context,
  clusters?: readonly Pattern[],
): IndexGrant {
  const { report } = context;
  const written = readNames(entry, origin, context);
  const names = written.map((name) => readName(name, report));
  const coversRestricted =
    expectBoolean(get(entry, "allow_restricted_indices"), "`allow_restricted_indices`", report) ?? false;
  checkTransientMetadata(get(entry, "transient_metadata"), report);
  const hasTwoReadings = written.some(({ text }) => text === "" || (text.includes("\\") && !/^\/|[*?]/.test(text)));
  // The server merges the entries of all a user's roles that have the same set of names.
  const distinctNames = [...new Set(written.map(({ text }) => text))].sort();
  return {
    place: entry.place,
    names,
    namesAsAutomaton: hasTwoReadings ? anyOf(written.map((name) => readPattern(name, report))) : undefined,
    privileges,
    coversRestricted,
    clusters,
    mergeGroup: JSON.stringify([clusters !== undefined, coversRestricted, distinctNames]),
    query: readQuery(get(entry, "query"), report),
    fields: context.fields.read(entry, origin !== "request" && clusters === undefined),
  };
}

function readNames(entry: MapNode, origin: Origin, { report, tables }: Context): Text[] {
  const node = nonEmpty(required(entry, "names", "this entry", report), "`names`", report);
  const lone = stringOf(node);
  const names =
    node && lone !== undefined ? [{ text: lone, place: node.place }] : strictStrings(node, "`names`", report);
  if (origin !== "request" || !tables.hasStrictApi) return names;
  for (const { text, place } of names) {
    if (text.includes("::")) {
      const help = "name the data stream, and grant `read_failure_store` for its failure store";
      report.error(place, "bad-index-name", `the index pattern \`${text}\` has a \`::\` selector`, help);
    } else if (text.includes(",") && !text.startsWith("/")) {
      const help = "list each pattern as an item of its own";
      report.error(place, "bad-index-name", `the index pattern \`${text}\` has a comma`, help);
    }
  }
  return names;
}

function readPrivileges(entry: MapNode, origin: Origin, { report, privileges, tables }: Context): Privilege[] {
  const node = nonEmpty(required(entry, "privileges", "this entry", report), "`privileges`", report);
  const seen = new Set<string>();
  return strictStrings(node, "`privileges`", report).map((name) => {
    if (origin === "request" && tables.hasStrictApi && seen.has(name.text)) {
      report.error(name.place, "repeated-privilege", `the privilege \`${name.text}\` is listed twice`, "remove one");
    }
    seen.add(name.text);
    return privileges.index(name);
  });
}

function checkRemoteRequest(privileges: readonly Privilege[], clusters: readonly Text[], report: Report): void {
  for (const { name, place } of privileges.filter(isForFailuresOnly)) {
    report.error(place, "remote-privilege", `the privilege \`${name}\` is not allowed for a remote cluster`);
  }
  for (const { text, place } of clusters) {
    if (text === "")
      report.error(place, "bad-cluster-alias", "a cluster alias is empty", "name the remote cluster, or write `*`");
  }
}

/** The server ignores a role's only entry if its first privilege is `none`. */
function withoutDenial(grants: IndexGrant[], report: Report): IndexGrant[] {
  const privileges = grants.length === 1 ? grants[0].privileges : [];
  if (privileges[0]?.name.toLowerCase() !== "none") return grants;
  if (privileges.length > 1) {
    const message = "`none` comes first in the role's only entry, so the server ignores the privileges after it";
    report.warn(privileges[0].place, "none-first", message, "remove `none`");
  }
  return [];
}

/**
 * A remote cluster gets the privileges sorted, and applies the same rule if this is the only entry that it is sent.
 * That depends on the user's other roles, so such an entry never counts.
 */
function isDeniedRemotely({ privileges }: IndexGrant, report: Report): boolean {
  const none = privileges.find(({ name }) => name.toLowerCase() === "none");
  const names = privileges.map(({ name }) => name.toLowerCase());
  if (none === undefined || names.some((name) => name < "none") || names.every((name) => name === "none")) return false;
  const message = "`none` can make the remote cluster ignore this entry, so it grants nothing here";
  report.warn(none.place, "none-first", message, "remove `none`");
  return true;
}

/** The server skips it up to the first `}`, so a map inside it makes the server misread the rest of the role. */
function checkTransientMetadata(node: Node | undefined, report: Report): void {
  for (const { value } of entriesOf(expectMap(node, "`transient_metadata`", report))) {
    if (holdsMap(value))
      report.error(value.place, "wrong-type", "`transient_metadata` cannot contain a map here", "remove it");
  }
}

function holdsMap(node: Node): boolean {
  return node.kind === "map" || (node.kind === "list" && node.items.some(holdsMap));
}
