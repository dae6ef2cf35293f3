// The variables of Elastic's Ansible role: `es_roles`, `es_role_mapping` and `es_users`. They may be in a variables
// file, a playbook or an inventory.

import { descendants, listNode } from "../../sources/build.js";
import type { Document, Node } from "../../sources/document.js";
import { parseSource } from "../../sources/parse.js";
import { placeholdersIn, unfilledError } from "../../sources/placeholders.js";
import { entriesOf, expectKeys, expectMap, get, isAbsent, stringOf } from "../../sources/read.js";
import { Source } from "../../sources/source.js";
import { type Adapter, type Context, request, type Unwrapped } from "../adapter.js";
import { userRequests } from "../elasticsearch-users.js";
import { checkRest } from "../embedded-policy.js";
import { Expander } from "./expander.js";

const VARIABLES = ["es_roles", "es_role_mapping", "es_users"];
const TASK_LISTS = ["pre_tasks", "tasks", "post_tasks", "handlers"];
const SIGN = /^[ \t-]*["']?es_(?:roles|role_mapping|users)["']?[ \t]*:/m;

export const ansible: Adapter = {
  name: "Ansible variables",
  sign: SIGN,
  acceptsFile: (name, text) => SIGN.test(text) && !/\.(?:txt|sh|md)$/i.test(name),
  readFile(source, context) {
    // Ansible's own tags mark strings. The replacement is as long as the tag, which keeps the positions.
    const text = source.text.replace(/(?<=[\s[,])!(?:vault|unsafe)(?=\s)/g, (tag) => "!!str".padEnd(tag.length));
    const filled = context.placeholders.fillText(new Source(text, source.locate, source.aliased));
    return parseSource("variables.yml", filled, context.report).flatMap(({ root }) => readVariables(root, context));
  },
};

/** A document without these variables is left to the other adapters. */
function readVariables(root: Node, context: Context): Unwrapped[] {
  const read = [...descendants(root)].flatMap((node) => VARIABLES.flatMap((name) => get(node, name) ?? []));
  if (read.length === 0) return [{ name: "variables.yml", root }];
  const documents = search(root, [], context);
  // Another variable may be what a placeholder stands for, so only tasks are checked for policy.
  const tasks = [...descendants(root)].flatMap((node) => TASK_LISTS.flatMap((key) => get(node, key) ?? []));
  const settings = [...descendants(root)].flatMap((node) => get(node, "es_config") ?? []);
  return [
    ...documents,
    ...checkRest(listNode([...tasks, ...settings], root.place), "tasks and settings", context.report),
  ];
}

/** `scopes` are the maps of variables around the node, the innermost first. */
function search(node: Node, scopes: readonly Node[], context: Context): Document[] {
  if (node.kind === "list") return node.items.flatMap((item) => search(item, scopes, context));
  const variables = get(node, "vars");
  const definesPolicy = VARIABLES.some((name) => get(node, name) !== undefined);
  const inner = [...(definesPolicy ? [node] : []), ...(variables ? [variables] : []), ...scopes];
  if (!definesPolicy) return entriesOf(node).flatMap(({ value }) => search(value, inner, context));
  const owner = `${node.place.file}:${node.place.line}`;
  return documentsOf(node, inner, context).map((document) => ({ ...document, owner }));
}

function documentsOf(variables: Node, scopes: readonly Node[], context: Context): Document[] {
  const { report } = context;
  const asMap = (node: Node | undefined, what: string): Node | undefined => {
    const [unfilled] = placeholdersIn(stringOf(node) ?? "");
    if (node && unfilled) throw unfilledError(node.place, unfilled);
    return isAbsent(node) ? undefined : expectMap(node, `\`${what}\``, report);
  };
  const [roles, mapping, users] = VARIABLES.map((name) => {
    const node = get(variables, name);
    if (node === undefined || isListOfNodeRoles(node)) return undefined;
    return asMap(new Expander(scopes, context, name === "es_users").expand(node), name);
  });
  for (const node of [roles, users]) {
    if (node?.kind === "map") expectKeys(node, ["file", "native"], "this variable", report);
  }
  const fileRoles = asMap(get(roles, "file"), "es_roles.file");
  return [
    ...(fileRoles ? [{ name: "roles.yml", root: fileRoles }] : []),
    ...entriesOf(asMap(get(roles, "native"), "es_roles.native")).map(({ key, place, value }) =>
      request(`_security/role/${key}`, { ...value, place }),
    ),
    ...(mapping ? [{ name: "role_mapping.yml", root: mapping }] : []),
    ...userRequests(entriesOf(asMap(get(users, "native"), "es_users.native")), "native"),
    ...userRequests(entriesOf(asMap(get(users, "file"), "es_users.file")), "file"),
  ];
}

/** Other Ansible roles use `es_roles` for what a node does, as in `[master, data]`. */
function isListOfNodeRoles(node: Node): boolean {
  return node.kind === "list" && node.items.every((item) => item.kind === "scalar");
}
