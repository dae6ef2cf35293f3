// Reads the body of Elasticsearch's `_has_privileges`, asks the evaluator cell by cell, and builds that API's response.

import * as layout from "../../assembly/layout.js";
import { badRequest, demand } from "../error.js";
import type { Evaluator } from "../evaluator/evaluator.js";
import type { PrivilegesResponse } from "../types.js";
import type { Holder } from "../users/role-set.js";
import { isObject, isStrings } from "../values.js";
import { parseAskedPattern } from "./asked-pattern.js";

type Cells = { [key: string]: Cells | boolean };

const PRIVILEGE_NAME = /^[a-z][\w.-]*$/;
const APPLICATION_NAME = /^[a-z][A-Za-z\d]{2,}([-_][^\s\\/*?"<>|,]*)?$/;

export function hasPrivileges(sides: readonly Holder[], body: unknown): PrivilegesResponse {
  const { evaluator } = sides[0];
  const { wasm } = evaluator;
  const vocabulary = evaluator.text.vocabulary as layout.VocabularyText;
  const asked = withKeys(body, "cluster index application applications");
  const response = { has_all_requested: true, cluster: {}, index: {}, application: {} };
  let isBlank = true;

  /** A cell that is asked twice, or of two sides, holds only if it does each time. */
  function fill(cells: Cells, [key, ...below]: readonly string[], holds: number | boolean): void {
    const old = Object.hasOwn(cells, key) ? cells[key] : undefined;
    const value = below.length > 0 ? (old ?? {}) : old !== false && Boolean(holds);
    // Not an assignment, which would lose the key `__proto__`.
    Object.defineProperty(cells, key, { value, enumerable: true, writable: true, configurable: true });
    if (below.length > 0) fill(value as Cells, below, holds);
    if (!holds) response.has_all_requested = false;
    isBlank = false;
  }

  for (const side of sides) {
    side.use();
    for (const privilege of stringsIn(asked, "cluster", true)) {
      wasm.clearTerms();
      const { place, actions } = privilegeOf(evaluator, vocabulary.cluster, privilege);
      fill(response.cluster, [privilege], wasm.hasClusterPrivilege(actions, place));
    }

    for (const entry of entriesIn(asked.index, "names privileges allow_restricted_indices")) {
      const withRestricted = entry.allow_restricted_indices ?? false;
      demand(typeof withRestricted === "boolean", "allow_restricted_indices", "a boolean");
      for (const name of typeof entry.names === "string" ? [entry.names] : stringsIn(entry, "names")) {
        demand(!name.includes("::"), name, "without a selector");
        wasm.clearTerms();
        const namesRestricted = !/^\/|\*/.test(name) && wasm.isRestrictedName(evaluator.write(name)) !== 0;
        const names = name === "" ? layout.NO_TERM : parseAskedPattern(evaluator, name);
        wasm.coverAllOf(names, withRestricted || namesRestricted);
        const privileges = stringsIn(entry, "privileges").map((each) => privilegeOf(evaluator, vocabulary.index, each));
        // The server looks at the failure store only for an entry that has a privilege of nothing else.
        const withFailures = privileges.some(isOfFailuresOnly);
        for (const privilege of privileges) {
          const { written, actions, failureActions } = privilege;
          const onFailures = withFailures && failureActions !== layout.NO_TERM;
          const holds =
            (!isOfFailuresOnly(privilege) && wasm.coverHasActions(actions, layout.GRANT_ACTIONS)) ||
            (onFailures && wasm.coverHasActions(failureActions, layout.GRANT_FAILURE_ACTIONS));
          fill(response.index, [name, written], holds);
        }
      }
    }

    const lists = [asked.application, asked.applications];
    for (const entry of lists.flatMap((list) => entriesIn(list ?? [], "application privileges resources"))) {
      const { application } = entry;
      demand(
        typeof application === "string" && APPLICATION_NAME.test(application),
        "application",
        "an application's name",
      );
      for (const resource of stringsIn(entry, "resources")) {
        for (const privilege of stringsIn(entry, "privileges")) {
          demand(/^[!-~]+$/.test(privilege), privilege, "a privilege's name or an action pattern");
          wasm.clearTerms();
          const rawActions = PRIVILEGE_NAME.test(privilege) ? layout.NO_TERM : parseAskedPattern(evaluator, privilege);
          const resources = parseAskedPattern(evaluator, resource);
          evaluator.writeEach([application, privilege], 0);
          fill(
            response.application,
            [application, resource, privilege],
            wasm.hasApplicationPrivilege(rawActions, resources),
          );
        }
      }
    }
  }
  if (isBlank) badRequest("`has_privileges` asks for nothing");
  return response;
}

/** A named privilege or a raw action pattern, as terms. */
interface AskedPrivilege {
  readonly written: string;
  /** Its position among the names, or -1. */
  readonly place: number;
  readonly actions: number;
  readonly failureActions: number;
}

function privilegeOf(evaluator: Evaluator, words: layout.PrivilegeWords, written: string): AskedPrivilege {
  const { termOf } = evaluator.wasm;
  const name = written.toLowerCase();
  const place = words.names.indexOf(name);
  if (place >= 0) {
    return {
      written,
      place,
      actions: termOf(words.actions[place]),
      failureActions: termOf(words.failureActions[place]),
    };
  }
  if (!words.prefixes.some((prefix) => name.startsWith(prefix))) badRequest(`unknown privilege \`${written}\``);
  return { written, place, actions: parseAskedPattern(evaluator, `${name}*`), failureActions: layout.NO_TERM };
}

function isOfFailuresOnly({ actions, failureActions }: AskedPrivilege): boolean {
  return actions === layout.NO_TERM && failureActions !== layout.NO_TERM;
}

function withKeys(value: unknown, keys: string): Record<string, unknown> {
  demand(isObject(value), "has_privileges", `made of objects, here with the keys ${keys}`);
  for (const key in value)
    if (!keys.split(" ").includes(key)) badRequest(`unknown key \`${key}\` in \`has_privileges\``);
  return value;
}

function entriesIn(list: unknown = [], keys = ""): Record<string, unknown>[] {
  demand(Array.isArray(list), "has_privileges", "given lists for `index` and `application`");
  return Array.from(list, (entry) => withKeys(entry, keys));
}

function stringsIn(object: Record<string, unknown>, key: string, mayBeEmpty = false): string[] {
  const list = object[key] ?? [];
  demand(isStrings(list) && (mayBeEmpty || list.length > 0), key, "a list of one or more strings");
  return list;
}
