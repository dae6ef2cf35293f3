// Reads the cluster-level grants that come with a scope: `global` and `remote_cluster`.

import type { ClusterGrant } from "../../model.js";
import type { Syntax } from "../../patterns/syntax.js";
import type { MapNode, Node } from "../../sources/document.js";
import { expectKeys, expectMap, get, required, type Text } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { listOf } from "../../sources/suggest.js";
import { actionsOf } from "./actions.js";
import type { Context } from "./context.js";
import { readEntries } from "./indices.js";
import { readName } from "./patterns.js";
import { isForFailuresOnly } from "./privileges.js";
import { nonEmpty, strictStrings } from "./values.js";

const DATA_SOURCE_PRIVILEGES = ["create", "delete", "manage", "read", "read_metadata"];

export function readGlobal(node: Node | undefined, context: Context): ClusterGrant[] {
  const { report } = context;
  const global = expectMap(node, "`global`", report);
  if (global === undefined) return [];
  expectKeys(global, ["application", "profile", "role", "data_source"], "`global`", report);
  checkUnanswerable(global, context);

  const manage = operationOf(global, "application", "manage", "applications", report);
  const write = operationOf(global, "profile", "write", "applications", report);
  const { manageApplications, writeProfiles } = actionsOf(context.tables);
  const grants: ClusterGrant[] = [];
  if (manage) grants.push(onApplications("global.application.manage", manageApplications, manage, true, report));
  if (write) grants.push(onApplications("global.profile.write", writeProfiles, write, false, report));
  return grants;
}

export function readRemoteCluster(node: Node | undefined, { report, privileges }: Context): ClusterGrant[] {
  const inherited = new Map<string, Text[]>();
  /** On the server, an entry that omits a key inherits its value from the entry before it. */
  const listIn = (entry: MapNode, key: string): Text[] => {
    if (get(entry, key) !== undefined || !inherited.has(key)) inherited.set(key, filledList(entry, key, report));
    return inherited.get(key) ?? [];
  };
  return readEntries(node, "`remote_cluster`", ["clusters", "privileges"], report).flatMap((entry) => {
    const clusters = listIn(entry, "clusters").map((alias) => {
      if (alias.text.trim() === "")
        report.error(
          alias.place,
          "bad-cluster-alias",
          "a cluster alias is empty",
          "name the remote cluster, or write `*`",
        );
      return readName(alias, report);
    });
    return listIn(entry, "privileges").map((name) => ({ privilege: privileges.remoteCluster(name), clusters }));
  });
}

/** The value at `category.operation.key`, each level of which has that one key or none. */
function operationOf(
  global: MapNode,
  category: string,
  operation: string,
  key: string,
  report: Report,
): Node | undefined {
  const operations = expectMap(get(global, category), `\`${category}\``, report);
  if (operations !== undefined) expectKeys(operations, [operation], `\`global.${category}\``, report);
  const scope = expectMap(get(operations, operation), `\`${operation}\``, report);
  if (scope === undefined) return undefined;
  const what = `\`global.${category}.${operation}\``;
  expectKeys(scope, [key], what, report);
  return required(scope, key, what, report);
}

function onApplications(
  name: string,
  actions: Syntax,
  list: Node,
  starCoversNone: boolean,
  report: Report,
): ClusterGrant {
  const applications = strictStrings(list, "`applications`", report).map((text) => readName(text, report));
  const orNone = starCoversNone && applications.some(({ text }) => text === "*");
  return { privilege: { name, place: list.place, actions }, condition: { kind: "applications", applications, orNone } };
}

/** These two depend on parts of a request that rolecast does not see, so they are validated but grant nothing. */
function checkUnanswerable(global: MapNode, { report, privileges }: Context): void {
  const keys = ["names", "privileges"];
  for (const entry of readEntries(
    operationOf(global, "role", "manage", "indices", report),
    "`indices`",
    keys,
    report,
  )) {
    for (const name of filledList(entry, "names", report)) readName(name, report);
    for (const name of filledList(entry, "privileges", report)) {
      if (!isForFailuresOnly(privileges.index(name))) continue;
      report.error(
        name.place,
        "unknown-privilege",
        `the privilege \`${name.text}\` is not allowed in \`global.role.manage\``,
      );
    }
  }
  for (const entry of readEntries(get(global, "data_source"), "`data_source`", keys, report)) {
    for (const name of filledList(entry, "names", report)) readName(name, report);
    for (const { text, place } of filledList(entry, "privileges", report)) {
      if (DATA_SOURCE_PRIVILEGES.includes(text.toLowerCase())) continue;
      const help = `expected ${listOf(DATA_SOURCE_PRIVILEGES)}`;
      report.error(place, "unknown-privilege", `unknown data source privilege \`${text}\``, help);
    }
  }
}

function filledList(entry: MapNode, key: string, report: Report): Text[] {
  const what = `\`${key}\``;
  return strictStrings(nonEmpty(required(entry, key, "this entry", report), what, report), what, report);
}
