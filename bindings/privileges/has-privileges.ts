// Reads the body of Elasticsearch's `_has_privileges`, asks the evaluator about each privilege, and builds that API's response.

import * as layout from "../../assembly/layout.js";
import { badRequest, demand } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import type { PrivilegesResponse } from "../types.js";
import type { RoleSet } from "../users/role-set.js";
import { isObject, isStrings } from "../values.js";
import { APPLICATION_NAME, PRIVILEGE_NAME } from "./application-names.js";
import { parseAskedPattern } from "./asked-pattern.js";

const INDEX_KEYS = ["names", "privileges", "allow_restricted_indices"];
const APPLICATION_KEYS = ["application", "privileges", "resources"];

type Answers = { [key: string]: Answers | boolean };

/** Records one answer, under its path in the response. The evaluator gives a boolean as a number. */
type Report = (path: readonly string[], holds: number | boolean) => void;

export function hasPrivileges(roleSets: readonly RoleSet[], body: unknown): PrivilegesResponse {
  const { evaluator } = roleSets[0];
  evaluator.reserveTerms();
  const vocabulary = evaluator.text.vocabulary as layout.VocabularyText;
  const asked = withKeys(body, ["cluster", "index", "application", "applications"]);
  const response = { has_all_requested: true, cluster: {}, index: {}, application: {} };
  let isEmpty = true;
  const report: Report = (path, holds) => {
    store(response, path, Boolean(holds));
    if (!holds) response.has_all_requested = false;
    isEmpty = false;
  };

  for (const roleSet of roleSets) {
    roleSet.use();
    for (const privilege of stringsIn(asked, "cluster", true)) {
      checkCluster(evaluator, vocabulary.cluster, privilege, report);
    }
    for (const entry of entriesIn(asked.index, "index", INDEX_KEYS)) {
      checkIndices(evaluator, vocabulary.index, entry, report);
    }
    const lists = [asked.application, asked.applications];
    for (const entry of lists.flatMap((list) => entriesIn(list ?? [], "application", APPLICATION_KEYS))) {
      checkApplication(evaluator, entry, report);
    }
  }
  if (isEmpty) badRequest("`has_privileges` asks for nothing");
  return response;
}

/** A privilege that is asked twice, or of two role sets, holds only if it does each time. */
function store(answers: Answers, [key, ...below]: readonly string[], holds: boolean): void {
  const old = Object.hasOwn(answers, key) ? answers[key] : undefined;
  const value = below.length > 0 ? (old ?? {}) : old !== false && holds;
  // An assignment would lose the key `__proto__`.
  Object.defineProperty(answers, key, { value, enumerable: true, writable: true, configurable: true });
  if (below.length > 0) store(value as Answers, below, holds);
}

function checkCluster(
  evaluator: Evaluator,
  vocabulary: layout.PrivilegeWords,
  privilege: string,
  report: Report,
): void {
  evaluator.wasm.clearTerms();
  const { position, actions } = privilegeOf(evaluator, vocabulary, privilege);
  report(["cluster", privilege], evaluator.wasm.hasClusterPrivilege(actions, position));
}

function checkIndices(
  evaluator: Evaluator,
  vocabulary: layout.PrivilegeWords,
  entry: Record<string, unknown>,
  report: Report,
): void {
  const { wasm } = evaluator;
  const withRestricted = entry.allow_restricted_indices ?? false;
  demand(typeof withRestricted === "boolean", "allow_restricted_indices", "a boolean");
  for (const name of typeof entry.names === "string" ? [entry.names] : stringsIn(entry, "names")) {
    demand(!name.includes("::"), name, "an index name without a `::` selector");
    wasm.clearTerms();
    const isPattern = /^\/|\*/.test(name);
    const isRestricted = !isPattern && wasm.isRestrictedName(evaluator.write(name)) !== 0;
    wasm.matchGrantsOnAll(
      name === "" ? layout.NO_TERM : parseAskedPattern(evaluator, name),
      withRestricted || isRestricted,
    );

    const privileges = stringsIn(entry, "privileges").map((each) => privilegeOf(evaluator, vocabulary, each));
    // The server looks at the failure store only if one of the entry's privileges is for nothing else.
    const withFailures = privileges.some(isOfFailuresOnly);
    for (const privilege of privileges) {
      report(["index", name, privilege.written], holdsOnMatches(evaluator, privilege, withFailures));
    }
  }
}

function holdsOnMatches({ wasm }: Evaluator, privilege: AskedPrivilege, withFailures: boolean): boolean {
  const { actions, failureActions } = privilege;
  if (!isOfFailuresOnly(privilege) && wasm.matchesHaveActions(actions, layout.GRANT_ACTIONS)) return true;
  if (!withFailures || failureActions === layout.NO_TERM) return false;
  return wasm.matchesHaveActions(failureActions, layout.GRANT_FAILURE_ACTIONS) !== 0;
}

function checkApplication(evaluator: Evaluator, entry: Record<string, unknown>, report: Report): void {
  const { wasm } = evaluator;
  const { application } = entry;
  demand(typeof application === "string" && APPLICATION_NAME.test(application), "application", "an application's name");
  for (const resource of stringsIn(entry, "resources")) {
    for (const privilege of stringsIn(entry, "privileges")) {
      demand(/^[!-~]+$/.test(privilege), privilege, "a privilege's name or an action pattern");
      wasm.clearTerms();
      const rawActions = PRIVILEGE_NAME.test(privilege) ? layout.NO_TERM : parseAskedPattern(evaluator, privilege);
      const resources = parseAskedPattern(evaluator, resource);
      evaluator.writeEach([application, privilege], 0);
      report(["application", application, resource, privilege], wasm.hasApplicationPrivilege(rawActions, resources));
    }
  }
}

/** A named privilege or a raw action pattern, as terms. */
interface AskedPrivilege {
  readonly written: string;
  /** Its position among the names, or -1. */
  readonly position: number;
  readonly actions: number;
  readonly failureActions: number;
}

function privilegeOf(evaluator: Evaluator, vocabulary: layout.PrivilegeWords, written: string): AskedPrivilege {
  const { termOf } = evaluator.wasm;
  const name = written.toLowerCase();
  const position = vocabulary.names.indexOf(name);
  if (position >= 0) {
    return {
      written,
      position,
      actions: termOf(vocabulary.actions[position]),
      failureActions: termOf(vocabulary.failureActions[position]),
    };
  }
  if (!vocabulary.prefixes.some((prefix) => name.startsWith(prefix))) badRequest(`unknown privilege \`${written}\``);
  return { written, position, actions: parseAskedPattern(evaluator, `${name}*`), failureActions: layout.NO_TERM };
}

function isOfFailuresOnly({ actions, failureActions }: AskedPrivilege): boolean {
  return actions === layout.NO_TERM && failureActions !== layout.NO_TERM;
}

function withKeys(value: unknown, keys: readonly string[]): Record<string, unknown> {
  if (!isObject(value)) badRequest(`expected an object with the keys ${keys.join(", ")} in \`has_privileges\``);
  for (const key in value) if (!keys.includes(key)) badRequest(`unknown key \`${key}\` in \`has_privileges\``);
  return value;
}

function entriesIn(list: unknown, name: string, keys: readonly string[]): Record<string, unknown>[] {
  if (list === undefined) return [];
  demand(Array.isArray(list), `has_privileges.${name}`, "a list");
  return Array.from(list, (entry) => withKeys(entry, keys));
}

function stringsIn(object: Record<string, unknown>, key: string, mayBeEmpty = false): string[] {
  const list = object[key] ?? [];
  demand(isStrings(list) && (mayBeEmpty || list.length > 0), key, "a list of one or more strings");
  return list;
}
