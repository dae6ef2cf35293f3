// Completes keys, privileges, action groups, actions and role names.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { Text } from "@codemirror/state";
import type { Vocabulary } from "../worker/inspect.js";
import { cursorAfter } from "./cursor.js";
import { keysAt } from "./keys.js";

/** Further from the start of a definition than this, nothing is offered. */
const MAX_CONTEXT_LENGTH = 200_000;
const MAX_LINE_LENGTH = 2000;

const CLUSTER_LISTS = ["cluster", "cluster_permissions", "exclude_cluster_permissions"];
const INDEX_LISTS = ["indices", "remote_indices", "index_permissions", "exclude_index_permissions"];
const PRIVILEGE_LISTS = ["privileges", "allowed_actions", "actions", "permissions"];
const ROLE_LISTS = ["roles", "opendistro_security_roles", "search_guard_roles"];

export function complete(context: CompletionContext, file: string, vocabulary?: Vocabulary): CompletionResult | null {
  const before = definitionBefore(context.state.doc, context.pos);
  const cursor = before === undefined ? undefined : cursorAfter(before);
  if (!vocabulary || !cursor || (cursor.word === "" && !context.explicit)) return null;

  const { path, expects, word, isQuoted } = cursor;
  const quote = !isQuoted && /\.(?:json|console)$/.test(file) ? '"' : "";
  const colon = isQuoted ? "" : ": ";
  const keys = expects === "value" ? [] : keysAt(vocabulary.dialect, file, path);
  const values = expects === "key" ? [] : valuesAt(vocabulary, path);
  const options: Completion[] = [
    ...keys.map((label) => ({ label, apply: quote + label + quote + colon })),
    // Named privileges come before the many actions.
    ...values.map((label) => ({ label, apply: quote + label + quote, boost: label.includes(":") ? -50 : 0 })),
  ];
  return { from: context.pos - word.length, options };
}

/** The text from the last line that is not indented. Undefined if that is too much to read at each keystroke. */
function definitionBefore(doc: Text, position: number): string | undefined {
  for (let line = doc.lineAt(position); ; line = doc.line(line.number - 1)) {
    if (line.length > MAX_LINE_LENGTH || position - line.from > MAX_CONTEXT_LENGTH) return undefined;
    if (line.number === 1 || /^[^\s#]/.test(line.text)) return doc.sliceString(line.from, position);
  }
}

function valuesAt(vocabulary: Vocabulary, path: readonly string[]): readonly string[] {
  const { dialect, clusterPrivileges, indexPrivileges, actions, roles } = vocabulary;
  const [key = "", parent = "", grandparent] = path.toReversed();
  const onIndices = [...indexPrivileges, ...actions.filter((action) => action.startsWith("indices:"))];

  if (CLUSTER_LISTS.includes(key))
    return [...clusterPrivileges, ...actions.filter((each) => each.startsWith("cluster:"))];
  // Search Guard 6 lists action groups under an index pattern and a document type. Its `roles` are backend roles.
  if (dialect === "search-guard-6" && grandparent === "indices") return /^_\w+_$/.test(key) ? [] : onIndices;
  if (ROLE_LISTS.includes(key)) return dialect === "search-guard-6" ? [] : roles;
  if (!PRIVILEGE_LISTS.includes(key)) return [];
  if (INDEX_LISTS.includes(parent)) return onIndices;
  if (parent === "tenant_permissions") {
    return dialect === "opensearch"
      ? ["kibana_all_read", "kibana_all_write"]
      : ["SGS_KIBANA_ALL_READ", "SGS_KIBANA_ALL_WRITE"];
  }
  // What is left is the definition of an action group.
  return dialect === "elasticsearch" ? [] : [...new Set([...indexPrivileges, ...clusterPrivileges]), ...actions];
}
