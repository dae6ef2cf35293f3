// Recovers facts about a query's source text from its compiled template. The analyses use these.

import type { Template, TemplateNode } from "../../assembly/layout.js";
import * as layout from "../../assembly/layout.js";

/** The query's text with `placeholder` for each value inside a string, and `null` for each outside one. */
export function outlineOf({ nodes }: Template, placeholder: string): string {
  const pieces = nodes.map(({ kind, text }) => {
    if (kind === layout.TEMPLATE_TEXT) return text;
    return kind === layout.TEMPLATE_VALUES ? "null" : placeholder;
  });
  return pieces.join("");
}

/** The values that the real server would not escape: a variable as it is written, or the name in a Mustache tag. */
export function pastedValues({ nodes }: Template): string[] {
  return nodes.flatMap(pastedIn);
}

function pastedIn({ kind, text, children }: TemplateNode): string[] {
  const [operand] = children;
  switch (kind) {
    // `${name}`
    case layout.TEMPLATE_REQUIRED:
      return endsInToJson(operand) ? [] : [text];
    // `{{{name}}}` and `{{#join}}`
    case layout.TEMPLATE_STRING:
    case layout.TEMPLATE_JOIN:
      return [nameIn(operand)];
    // Between quotes, `{{#toJson}}` is meant for a string, which the server prints without escaping it.
    case layout.TEMPLATE_ESCAPED:
      return operand.kind === layout.TEMPLATE_BARE_JSON ? [nameIn(operand)] : pastedIn(operand);
    case layout.TEMPLATE_URL:
      return [];
    default:
      return children.flatMap(pastedIn);
  }
}

function endsInToJson({ kind, children }: TemplateNode): boolean {
  const passesThrough = kind === layout.TEMPLATE_QUOTED || kind === layout.TEMPLATE_DEFAULT;
  return passesThrough ? endsInToJson(children[0]) : kind === layout.TEMPLATE_JSON;
}

function nameIn(node: TemplateNode): string {
  return node.kind === layout.TEMPLATE_LOOKUP ? node.text : nameIn(node.children[0]);
}
