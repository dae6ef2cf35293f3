// Replaces user values in roles, so that one comparison covers all users. A variable becomes a character that no
// pattern of either policy names, and a query template becomes a fixed query that no policy has.

import type { JsonObject, User } from "../../../bindings/index.js";
import { renderVariable } from "../../../bindings/internal.js";
import {
  ANY_STRING,
  codePointOf,
  constantTemplate,
  constantText,
  literal,
  MAX_CODE_POINT,
  type Model,
  needsOf,
  type Pattern,
  type Role,
  type Syntax,
  sequence,
} from "../../../compiler/internal.js";
import { replaceVariables, rewriteRole, type Template, type Variable } from "../../mapping-rules/rewrite.js";
import { type AffixedPattern, withAffixes } from "../../model/overlap.js";
import { personalPatternsOf } from "./user-values.js";

const FIRST_PRIVATE_CHARACTER = 0xf0000;
const TEMPLATE_KEY = "\0template";

export function isTemplateThatMayFail(query: JsonObject): boolean {
  return TEMPLATE_KEY in query && query.mayRefuse === true;
}

export class Placeholders {
  readonly #markers = new Map<string, { marker: string; variable: Variable }>();
  readonly #trees = new Map<Syntax, Syntax>();
  readonly #affixedPatterns = new Map<Pattern, AffixedPattern>();
  readonly #firstMarker: number;

  constructor(models: readonly Model[]) {
    const texts = models.flatMap(({ roles }) => roles.flatMap(personalPatternsOf)).map(({ text }) => text);
    const taken = texts.join("").match(/[\u{f0000}-\u{fffff}]/gu) ?? [];
    const highest = taken.reduce((most, character) => Math.max(most, codePointOf(character)), FIRST_PRIVATE_CHARACTER);
    this.#firstMarker = highest + 1;
  }

  /** The texts that contain a variable's placeholder. */
  get personalTexts(): Syntax {
    return sequence([ANY_STRING, { kind: "set", ranges: [this.#firstMarker, MAX_CODE_POINT] }, ANY_STRING]);
  }

  tree(syntax: Syntax): Syntax {
    const tree = this.#trees.get(syntax) ?? replaceVariables(syntax, (variable) => literal(this.#markerOf(variable)));
    this.#trees.set(syntax, tree);
    return tree;
  }

  /** The pattern with placeholders, and the text that all its matches start and end with. */
  affixed(pattern: Pattern): AffixedPattern {
    const affixed =
      this.#affixedPatterns.get(pattern) ?? withAffixes([{ ...pattern, syntax: this.tree(pattern.syntax) }])[0];
    this.#affixedPatterns.set(pattern, affixed);
    return affixed;
  }

  role(role: Role): Role {
    return rewriteRole(role, (syntax) => this.tree(syntax), placeholderQuery);
  }

  /** The text as it reads for one user. */
  fillIn(text: string, user: User, roles: readonly string[]): string {
    let filled = text;
    for (const { marker, variable } of this.#markers.values()) {
      if (filled.includes(marker))
        filled = filled.split(marker).join(renderVariable(variable.value, user, roles) ?? "");
    }
    return filled;
  }

  #markerOf(variable: Variable): string {
    const marker = String.fromCodePoint(this.#firstMarker + this.#markers.size);
    const known = this.#markers.get(variable.name) ?? { marker, variable };
    this.#markers.set(variable.name, known);
    return known.marker;
  }
}

function placeholderQuery(template: Template): Template {
  if (constantText(template) !== undefined) return template;
  return constantTemplate(
    JSON.stringify({ [TEMPLATE_KEY]: JSON.stringify(template), mayRefuse: needsOf(template.nodes).mayFail }),
  );
}
