// Finds the `${...}` variables of Search Guard and OpenSearch in a pattern or a query.

import type { Template, TemplateNode } from "../../assembly/layout.js";
import * as layout from "../../assembly/layout.js";
import type { Dialect } from "../model.js";
import type { Syntax } from "../patterns/syntax.js";
import { applied, node, textNode } from "./nodes.js";
import { QueryGuard } from "./query-guard.js";
import { badVariable, readOperators } from "./variable-operators.js";

interface Variable {
  /** As written, with its braces. */
  readonly written: string;
  /** The same for every spelling. */
  readonly name: string;
  readonly value: TemplateNode;
}

const USER_KEYS = new Map([
  ["user.name", "username"],
  ["user.roles", "backend_roles"],
  ["user.securityRoles", "roles"],
]);
/** A name ends at the closing brace or at an operator. A claim's name may hold other punctuation. */
const NAME_END = /\}|\?:|:-|\|/g;

/** The pattern's texts and variables, in order. Throws a `PatternError`. */
export function splitVariables(text: string, dialect: Dialect): (string | Syntax)[] {
  return split(text, dialect).map((piece) =>
    typeof piece === "string" ? piece : { kind: "variable", name: piece.name, value: piece.value },
  );
}

/** Throws a `PatternError`, also for a query without variables that is not a JSON object. */
export function parseVariableQuery(text: string, dialect: Dialect): Template {
  const guard = new QueryGuard();
  const nodes = split(text, dialect).map((piece) =>
    typeof piece === "string"
      ? textNode(guard.text(piece))
      : guard.value(node(layout.TEMPLATE_REQUIRED, piece.written, piece.value)),
  );
  const template = { nodes, params: "" };
  guard.finish(template);
  return template;
}

function split(text: string, dialect: Dialect): (string | Variable)[] {
  const pieces: (string | Variable)[] = [];
  let at = 0;
  for (let start = text.indexOf("${"); start >= 0; start = text.indexOf("${", at)) {
    if (start > at) pieces.push(text.slice(at, start));
    const variable = readVariable(text, start, dialect);
    pieces.push(variable);
    at = start + variable.written.length;
  }
  if (at < text.length || pieces.length === 0) pieces.push(text.slice(at));
  return pieces;
}

function readVariable(text: string, start: number, dialect: Dialect): Variable {
  NAME_END.lastIndex = start;
  const nameEnd = NAME_END.exec(text)?.index;
  if (nameEnd === undefined) throw badVariable(`\`${text.slice(start, start + 40)}\` is not closed by \`}\``);
  const spelling = text.slice(start + 2, nameEnd);
  const name = usualSpelling(spelling);
  const hasOperators = text[nameEnd] !== "}";
  checkName(name, hasOperators, dialect);

  const key = name === "user.securityRoles" && dialect !== "opensearch" ? undefined : USER_KEYS.get(name);
  const source = key ? node(layout.TEMPLATE_USER, key) : node(layout.TEMPLATE_ATTRIBUTE, spelling);
  const { value, end } = readOperators(source, text, nameEnd);
  // A flat attribute is a Java string, so a list in it prints as `[a, b]`. Any other list prints as `"a","b"`.
  const isFlat = key === undefined && !isStructured(name, dialect);
  return {
    written: text.slice(start, end),
    name: name + text.slice(nameEnd, end - 1),
    value: isFlat || (key === "username" && !hasOperators) ? value : applied(layout.TEMPLATE_QUOTED, value),
  };
}

function usualSpelling(name: string): string {
  if (name.includes(".")) return name;
  return name.replace(/^user_(name|roles|securityRoles)$/, "user.$1").replace(/^attr_([^_]+)_/, "attr.$1.");
}

function isStructured(name: string, dialect: Dialect): boolean {
  return dialect === "search-guard-7" && name.startsWith("user.attrs.");
}

function checkName(name: string, hasOperators: boolean, dialect: Dialect): void {
  if (name === "") throw badVariable("a variable has no name");
  if (name.includes("${")) throw badVariable(`\`${name}\` has a variable inside a variable, which is not supported`);
  if (/^env(base64|bc)?\./.test(name)) {
    throw badVariable(`\`${name}\` comes from the server's environment`, "replace it with its value");
  }
  if (dialect === "search-guard-7" && name === "user.attrs") {
    throw badVariable("`user.attrs` as a whole is not supported", "name one attribute, as in `user.attrs.department`");
  }
  if (!hasOperators) return;
  if (dialect !== "search-guard-7") {
    const message = `\`${name}\` has a default or a function, which rolecast supports only for Search Guard 7`;
    const help = "OpenSearch has defaults from 3.7 on; give every user the attribute, and remove the default";
    throw badVariable(message, dialect === "opensearch" ? help : undefined);
  }
  if (name !== "user.name" && name !== "user.roles" && !isStructured(name, dialect)) {
    const help = "only these can: `user.name`, `user.roles` and `user.attrs.NAME`";
    throw badVariable(`\`${name}\` cannot take a default or a function`, help);
  }
}
