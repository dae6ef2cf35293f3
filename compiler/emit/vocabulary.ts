// Writes what `has_privileges` needs beyond the roles: the named privileges, and those that applications have stored.

import * as layout from "../../assembly/layout.js";
import type { Privilege, Vocabulary } from "../model.js";
import { literal, NOTHING, union } from "../patterns/syntax.js";
import type { Patterns } from "./patterns.js";
import type { Writer } from "./writer.js";

export function writeVocabulary(writer: Writer, patterns: Patterns, vocabulary: Vocabulary): layout.VocabularyText {
  for (const { application, name, actions } of vocabulary.applicationPrivileges) {
    writer.add(layout.STORED_PRIVILEGES, {
      [layout.STORED_APPLICATION]: patterns.tree(literal(application)),
      [layout.STORED_NAME]: patterns.tree(literal(name)),
      [layout.STORED_ACTIONS]: patterns.tree(union(actions.map(({ syntax }) => syntax))),
    });
  }

  function words(privileges: readonly Omit<Privilege, "place">[], prefixes: readonly string[]): layout.PrivilegeWords {
    return {
      names: privileges.map(({ name }) => name),
      actions: privileges.map(({ actions }) => patterns.tree(actions)),
      failureActions: privileges.map(({ failureActions }) => patterns.tree(failureActions ?? NOTHING)),
      prefixes: [...prefixes],
    };
  }
  return {
    index: words(vocabulary.indexPrivileges, vocabulary.indexActionPrefixes),
    cluster: words(vocabulary.clusterPrivileges, vocabulary.clusterActionPrefixes),
  };
}
