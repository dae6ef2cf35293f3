// The servers accept comments in JSON. They are removed before a body is read, and so are never forwarded.

import { malformed } from "../refusals/refusal.js";

export function withoutComments(text: string): string {
  if (!text.includes("/*") && !text.includes("//")) return text;
  let result = "";
  let copied = 0;
  let isInString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') isInString = !isInString;
    else if (isInString && character === "\\") at++;
    else if (!isInString && character === "/" && (text[at + 1] === "*" || text[at + 1] === "/")) {
      result += `${text.slice(copied, at)} `;
      copied = endOfComment(text, at);
      at = copied - 1;
    }
  }
  return result + text.slice(copied);
}

function endOfComment(text: string, start: number): number {
  if (text[start + 1] === "/") {
    const newline = text.indexOf("\n", start);
    return newline === -1 ? text.length : newline;
  }
  const close = text.indexOf("*/", start + 2);
  return close === -1 ? malformed("a comment in the body is not closed") : close + 2;
}
