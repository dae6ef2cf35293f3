// Fills `{{ name }}` from the variables of the same file. A value that the caller gives wins, as `--extra-vars` does.

import type { Place } from "../../diagnostics.js";
import { changeEntries, textNode, withoutKeys } from "../../sources/build.js";
import type { Node } from "../../sources/document.js";
import { MAX_NESTING } from "../../sources/limits.js";
import { type Placeholder, placeholdersIn, replacePlaceholders, unfilledError } from "../../sources/placeholders.js";
import { get } from "../../sources/read.js";
import { scalarText } from "../../sources/scalars.js";
import { SourceError, tooDeep } from "../../sources/source.js";
import type { Context } from "../adapter.js";

const RAW_MARKER = /\{%-? *(?:end)?raw *-?%\}/;
/** What one value counts for against the size limit, apart from its text. */
const COST_OF_VALUE = 64;

export class Expander {
  readonly #scopes: readonly Node[];
  readonly #context: Context;
  readonly #skippedKeys: readonly string[];

  constructor(scopes: readonly Node[], context: Context, isForUsers: boolean) {
    this.#skippedKeys = isForUsers ? ["password", "password_hash"] : [];
    this.#scopes = scopes;
    this.#context = context;
  }

  expand(node: Node, depth = 0, isInQuery = false): Node {
    if (depth > MAX_NESTING) throw tooDeep(node.place);
    this.#context.placeholders.charge(COST_OF_VALUE, node.place);
    if (node.kind === "list")
      return { ...node, items: node.items.map((item) => this.expand(item, depth + 1, isInQuery)) };
    if (node.kind === "map") {
      const needed = withoutKeys(node, this.#skippedKeys);
      return changeEntries(needed, (entry) => ({
        ...entry,
        value: this.expand(entry.value, depth + 1, isInQuery || entry.key === "query"),
      }));
    }
    return typeof node.value === "string" ? this.#expandText(node.value, node.place, depth, isInQuery) : node;
  }

  #expandText(text: string, place: Place, depth: number, isInQuery: boolean): Node {
    if (text.startsWith("$ANSIBLE_VAULT")) {
      const help = "put it in a variable of its own, and give that variable's value with `--env`";
      throw new SourceError(place, "encrypted-value", "the policy needs this value, which is encrypted", help);
    }
    // A placeholder that is the whole string may stand for a list or a map.
    const [first] = placeholdersIn(text);
    const whole = first?.written === text ? this.#lookUp(first, place, depth, isInQuery) : undefined;
    if (whole !== undefined) return whole;

    // Every second piece is between `{% raw %}` and `{% endraw %}`.
    const pieces = text
      .split(RAW_MARKER)
      .map((piece, index) => (index % 2 === 1 ? piece : this.#fill(piece, place, depth, isInQuery)));
    const filled = pieces.join("");
    this.#context.placeholders.charge(filled.length, place);
    return textNode(filled, place);
  }

  /** Ansible fills a placeholder even in a query template, where it would otherwise pass for the server's Mustache. */
  #fill(text: string, place: Place, depth: number, isInQuery: boolean): string {
    return replacePlaceholders(text, (placeholder) => {
      if (placeholder.kind !== "template") return undefined;
      const value = this.#lookUp(placeholder, place, depth, isInQuery);
      if (value?.kind === "scalar" && value.value !== null) return scalarText(value);
      if (isInQuery) throw unfilledError(place, placeholder);
      return undefined;
    });
  }

  #lookUp({ kind, name }: Placeholder, place: Place, depth: number, isInQuery: boolean): Node | undefined {
    if (kind !== "template") return undefined;
    const given = this.#context.placeholders.given(name);
    if (given !== undefined) return textNode(given, place);
    const value = this.#scopes.map((scope) => get(scope, ...name.split("."))).find(Boolean);
    return value && this.expand(value, depth + 1, isInQuery);
  }
}
