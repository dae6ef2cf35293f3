// The names that a Mustache template looks up, for lint.

import * as layout from "../../assembly/layout.js";

export interface Lookup {
  readonly name: string;
  /** Whether its value is printed as JSON, by `{{#toJson}}`. */
  readonly isJson: boolean;
  /** Whether its value is printed whole, as opposed to being joined or iterated over. */
  readonly isPrinted: boolean;
}

const ITERATING = [layout.TEMPLATE_SECTION, layout.TEMPLATE_INVERTED, layout.TEMPLATE_JOIN];

/** Names inside a section are left out, because they may be keys of the section's items. */
export function lookupsOf({ nodes }: layout.Template): Lookup[] {
  return nodes.flatMap((node) => lookupsIn(node, undefined));
}

function lookupsIn(node: layout.TemplateNode, parentKind: number | undefined): Lookup[] {
  if (node.kind === layout.TEMPLATE_LOOKUP) {
    const isPrinted = parentKind === undefined || !ITERATING.includes(parentKind);
    return [{ name: node.text, isJson: parentKind === layout.TEMPLATE_BARE_JSON, isPrinted }];
  }
  const children = ITERATING.includes(node.kind) ? node.children.slice(0, 1) : node.children;
  return children.flatMap((child) => lookupsIn(child, node.kind));
}
