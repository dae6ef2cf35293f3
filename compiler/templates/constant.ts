// Renders a template that does not depend on the user.

import { TEMPLATE_TEXT, type Template } from "../../assembly/layout.js";
import { textNode } from "./nodes.js";

export function constantTemplate(text: string): Template {
  return { nodes: [textNode(text)], params: "" };
}

/** What the template renders for everyone; undefined if it has a tag or a variable. */
export function constantText({ nodes }: Template): string | undefined {
  return nodes.every(({ kind }) => kind === TEMPLATE_TEXT) ? nodes.map(({ text }) => text).join("") : undefined;
}
