// Constructors for template nodes, and the error that the template parsers share.

import { TEMPLATE_TEXT, type TemplateNode } from "../../assembly/layout.js";
import { PatternError } from "../patterns/error.js";

/** Sections within each other, or operators on one variable. */
export const MAX_TEMPLATE_NESTING = 32;

export function node(kind: number, text: string, ...children: TemplateNode[]): TemplateNode {
  return { kind, text, children };
}

export function textNode(text: string): TemplateNode {
  return node(TEMPLATE_TEXT, text);
}

/** A function of one value, such as `TEMPLATE_URL`. */
export function applied(kind: number, operand: TemplateNode): TemplateNode {
  return node(kind, "", operand);
}

export function badTemplate(message: string, help?: string): PatternError {
  return new PatternError("bad-template", message, help);
}
