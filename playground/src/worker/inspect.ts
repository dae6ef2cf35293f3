// Finds the policy's errors and lint findings, and the words that the editor and the form can offer.

import { lint } from "../../../analysis/index.js";
import { existsIn, KNOWN_ACTIONS, privilegesAt } from "../../../analysis/internal.js";
import type { Diagnostic, Dialect } from "../../../compiler/index.js";
import { type Model, startOf, tryReadPolicy } from "../../../compiler/internal.js";
import { CATALOG_FILE, type Files, type PolicySource } from "../workspace.js";
import { catalogIn, policyFilesIn } from "./compile.js";

export interface Vocabulary {
  readonly dialect: Dialect;
  readonly indexPrivileges: readonly string[];
  readonly clusterPrivileges: readonly string[];
  readonly actions: readonly string[];
  readonly roles: readonly string[];
}

export interface Inspection {
  readonly diagnostics: readonly Diagnostic[];
  /** Such as `Elasticsearch 9.5`. Absent if the policy has errors. */
  readonly release?: string;
  readonly vocabulary?: Vocabulary;
}

export function inspect({ files, options }: PolicySource): Inspection {
  const policyFiles = policyFilesIn(files);
  const { model, diagnostics } = tryReadPolicy(policyFiles, options);
  if (model) {
    const { findings } = lint(policyFiles, options);
    const all = [...catalogErrors(files), ...findings];
    return { diagnostics: all, release: model.release.label, vocabulary: vocabularyOf(model) };
  }
  // Completion is wanted most while a privilege is still misspelled.
  const validPart = tryReadPolicy(policyFiles, { ...options, skipInvalid: true }).model;
  return { diagnostics: [...catalogErrors(files), ...diagnostics], vocabulary: validPart && vocabularyOf(validPart) };
}

function catalogErrors(files: Files): Diagnostic[] {
  try {
    catalogIn(files);
    return [];
  } catch (error) {
    const help = "paste the response of `GET _resolve/index/*?expand_wildcards=all`, or remove the file";
    return [
      { ...startOf(CATALOG_FILE), severity: "error", code: "bad-catalog", message: (error as Error).message, help },
    ];
  }
}

function vocabularyOf(model: Model): Vocabulary {
  const namesOf = (named: readonly { name: string }[]): string[] => named.map(({ name }) => name).sort();
  return {
    dialect: model.dialect,
    indexPrivileges: namesOf(privilegesAt(model, "index")),
    clusterPrivileges: namesOf(privilegesAt(model, "cluster")),
    actions: KNOWN_ACTIONS.filter((action) => existsIn(model.dialect, action)),
    roles: namesOf(model.roles),
  };
}
