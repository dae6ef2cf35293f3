// The variables of Elastic's Ansible role: `es_roles`, `es_role_mapping` and `es_users`. They may be in a variables
// file, a playbook or an inventory.

import type { Place } from "../diagnostics.js";
import { changeEntries, textNode } from "../sources/build.js";
import type { Document, Node } from "../sources/document.js";
import { MAX_NESTING } from "../sources/limits.js";
import { parseSource } from "../sources/parse.js";
import { type Placeholder, placeholdersIn, replacePlaceholders, unfilledError } from "../sources/placeholders.js";
import { entriesOf, expectKeys, expectMap, get, isAbsent, stringOf } from "../sources/read.js";
import { scalarText } from "../sources/scalars.js";
import { Source, SourceError, tooDeep } from "../sources/source.js";
import { type Adapter, type Context, request } from "./adapter.js";
import { userRequests } from "./elasticsearch-users.js";

const VARIABLES = ["es_roles", "es_role_mapping", "es_users"];
const SIGN = /^[ \t-]*["']?es_(?:roles|role_mapping|users)["']?[ \t]*:/m;
const RAW_MARKER = /\{%-? *(?:end)?raw *-?%\}/g;
/** What one value counts for against the size limit, apart from its text. */
const COST_OF_VALUE = 64;

export const ansible: Adapter = {
  name: "Ansible variables",
  sign: SIGN,
  acceptsFile: (name, text) => SIGN.test(text) && !/\.(?:txt|sh|md)$/i.test(name),
  readFile(source, context) {
    // Ansible's own tags mark strings. The replacement is as long as the tag, which keeps the positions.
    const text = source.text.replace(/(?<=[\s[,])!(?:vault|unsafe)(?=\s)/g, (tag) => "!!str".padEnd(tag.length));
    const filled = context.placeholders.fillText(new Source(text, source.locate, source.aliased));
    return parseSource("variables.yml", filled, context.report).flatMap(({ root }) => search(root, [], context));
  },
};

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
    return asMap(node && new Expander(scopes, context).expand(node), name);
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

/** Fills `{{ name }}` from the variables of the same file. A value that the caller gives wins, as `--extra-vars` does. */
class Expander {
  readonly #scopes: readonly Node[];
  readonly #context: Context;

  constructor(scopes: readonly Node[], context: Context) {
    this.#scopes = scopes;
    this.#context = context;
  }

  expand(node: Node, depth = 0): Node {
    if (depth > MAX_NESTING) throw tooDeep(node.place);
    this.#context.placeholders.charge(COST_OF_VALUE, node.place);
    if (node.kind === "list") return { ...node, items: node.items.map((item) => this.expand(item, depth + 1)) };
    if (node.kind === "map") {
      return changeEntries(node, (entry) =>
        /^password/.test(entry.key) ? undefined : { ...entry, value: this.expand(entry.value, depth + 1) },
      );
    }
    return typeof node.value === "string" ? this.#expandText(node.value, node, depth) : node;
  }

  #expandText(text: string, node: Node, depth: number): Node {
    const { place } = node;
    if (text.startsWith("$ANSIBLE_VAULT")) {
      const help = "put it in a variable of its own, and give that variable's value with `--env`";
      throw new SourceError(place, "encrypted-value", "the policy needs this value, which is encrypted", help);
    }
    const withoutMarkers = text.replace(RAW_MARKER, "");
    if (withoutMarkers !== text) return textNode(withoutMarkers, place);

    // A placeholder that is the whole string may stand for a list or a map.
    const [first] = placeholdersIn(text);
    if (first?.written === text) return this.#lookUp(first, place, depth) ?? node;
    const filled = replacePlaceholders(text, (placeholder) => {
      const value = this.#lookUp(placeholder, place, depth);
      return value?.kind === "scalar" && value.value !== null ? scalarText(value) : undefined;
    });
    this.#context.placeholders.charge(filled.length, place);
    return textNode(filled, place);
  }

  #lookUp({ kind, name }: Placeholder, place: Place, depth: number): Node | undefined {
    if (kind !== "template") return undefined;
    const given = this.#context.placeholders.given(name);
    if (given !== undefined) return textNode(given, place);
    const value = this.#scopes.map((scope) => get(scope, ...name.split("."))).find(Boolean);
    return value && this.expand(value, depth + 1);
  }
}
