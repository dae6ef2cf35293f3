// Reads the defaults and functions that may follow a variable's name in Search Guard 7, from left to right:
// `${user.attrs.teams?:["none"]|toList|toJson}`.

import type { TemplateNode } from "../../assembly/layout.js";
import * as layout from "../../assembly/layout.js";
import { PatternError } from "../patterns/error.js";
import { didYouMean, listOf } from "../sources/suggest.js";
import { applied, MAX_TEMPLATE_NESTING, node, textNode } from "./nodes.js";

const FUNCTIONS = new Map([
  ["toString", layout.TEMPLATE_STRING],
  ["toJson", layout.TEMPLATE_JSON],
  ["toList", layout.TEMPLATE_LIST],
  ["head", layout.TEMPLATE_HEAD],
  ["tail", layout.TEMPLATE_TAIL],
]);
const FUNCTION_OR_TEXT = /\|(\w*)|:-([^}]*)/y;

export function badVariable(message: string, help?: string): PatternError {
  return new PatternError("bad-variable", message, help);
}

/** Applies the operators that begin at `start`. `end` is the position after the closing brace. */
export function readOperators(source: TemplateNode, text: string, start: number): { value: TemplateNode; end: number } {
  let value = source;
  let at = start;
  for (let count = 0; text[at] !== "}"; count++) {
    if (count === MAX_TEMPLATE_NESTING) throw badVariable(`a variable has more than ${count} defaults and functions`);
    if (text.startsWith("?:", at)) {
      const json = jsonAt(text, at + 2);
      value = node(layout.TEMPLATE_DEFAULT, "", value, node(layout.TEMPLATE_LITERAL, json));
      at += 2 + json.length;
      continue;
    }
    FUNCTION_OR_TEXT.lastIndex = at;
    const found = FUNCTION_OR_TEXT.exec(text);
    if (found === null) throw badVariable(`expected \`}\` or an operator after \`${text.slice(start, at)}\``);
    const [whole, name, fallback] = found;
    if (fallback === undefined) value = applied(functionNamed(name), value);
    else value = node(layout.TEMPLATE_DEFAULT, "", value, textNode(fallback));
    at += whole.length;
  }
  return { value, end: at + 1 };
}

function functionNamed(name: string): number {
  const kind = FUNCTIONS.get(name);
  if (kind !== undefined) return kind;
  if (name === "toRegexFragment") {
    throw badVariable("`toRegexFragment` is not supported", "remove it: a single value is always matched literally");
  }
  const names = [...FUNCTIONS.keys()];
  throw badVariable(`unknown function \`${name}\``, didYouMean(name, names) ?? `expected ${listOf(names)}`);
}

/** The JSON value that begins at `start` and runs to the next operator or closing brace outside it. */
function jsonAt(text: string, start: number): string {
  let end = start;
  for (let depth = 0, isInString = false; end < text.length; end++) {
    const character = text[end];
    if (character === '"') isInString = !isInString;
    else if (isInString) end += character === "\\" ? 1 : 0;
    else if (depth === 0 && "}|?:".includes(character)) break;
    else if ("[{".includes(character)) depth++;
    else if ("]}".includes(character)) depth--;
  }
  const json = text.slice(start, end);
  try {
    JSON.parse(json);
    return json;
  } catch {
    throw badVariable(`the default \`${json.slice(0, 40)}\` is not JSON`, 'write `?:"text"` or `:-text`');
  }
}
