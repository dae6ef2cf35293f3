// Rewrites the field names in the text of a `query_string` query. The server looks for a field before each colon that
// is not escaped. So every colon that is written out either follows a name that was checked, or is escaped, and a
// mistake about where a phrase or a range ends cannot reach a hidden field.

import { malformed, quoted, unsupported } from "../refusals/refusal.js";

const SPACE = String.raw`[ \t\n\r\u3000]`;
const TERM = String.raw`(?:\\.|[^ \t\n\r\u3000+\-!():^[\]"{}~\\/])(?:\\.|[^ \t\n\r\u3000!():^[\]"{}~\\/])*`;
const PHRASE = String.raw`"(?:\\.|[^"\\])*"`;
const REGEXP = String.raw`/(?:\\.|[^/\\])*/`;
const RANGE = String.raw`[[{](?:\\.|[^\]}\\])*[\]}]`;

const TOKEN = new RegExp(
  [
    String.raw`(?<matchAll>\*:\*(?=${SPACE}|\)|$))`,
    `_exists_:${SPACE}*(?<existing>${TERM})(?=${SPACE}|\\)|$)`,
    `(?<field>${TERM})${SPACE}*:`,
    `(?<text>${TERM}|${PHRASE}|${REGEXP}|${RANGE}|[^\\\\"/[{])`,
  ].join("|"),
  "sy",
);

/** Any other character in a name could end a phrase or a range, or act as a wildcard. */
const PLAIN_NAME = /^[\p{L}\p{N}\p{M}_.@$#%' -]+$/u;

export interface FieldNames {
  /** The name to forward for a field. */
  nameOf(field: string): string;
  /** The names to forward in `_exists_`, which may be asked of an object. */
  existing(field: string): string[];
}

export function rewriteQueryString(text: string, names: FieldNames): string {
  let rewritten = "";
  // Whether the server will start a new term here, so that nothing can run into the name of a field.
  let isAtBoundary = true;
  let isAfterSpace = true;
  for (let position = 0; position < text.length; position = TOKEN.lastIndex) {
    TOKEN.lastIndex = position;
    const token = TOKEN.exec(text)?.groups ?? malformed(`the query string ${quoted(text)} is not complete`);
    if (token.text !== undefined) {
      rewritten += escapeColons(token.text);
    } else {
      rewritten += (isAtBoundary ? "" : " ") + fieldClause(token, names);
    }
    const isOperator: boolean = isAfterSpace && /^[-+!]$/.test(token.text ?? "");
    isAfterSpace = /^[ (]$/.test(token.text ?? "");
    isAtBoundary = isAfterSpace || isOperator;
  }
  return rewritten;
}

function fieldClause(token: Record<string, string>, { nameOf, existing }: FieldNames): string {
  if (token.matchAll !== undefined) return token.matchAll;
  const name = checkedName(unescaped(token.existing ?? token.field));
  if (token.existing === undefined) return `${escapedName(nameOf(name))}:`;
  // The caller did not write these names, so one that is not plain is left out instead of being quoted in an error.
  const fields = existing(name).filter((field) => PLAIN_NAME.test(field));
  const clauses = (fields.length > 0 ? fields : [nameOf(name)]).map((field) => `_exists_:${escapedName(field)}`);
  return clauses.length === 1 ? clauses[0] : `(${clauses.join(" OR ")})`;
}

function checkedName(name: string): string {
  if (name === "_exists_") unsupported("[_exists_] with anything but one field name, under field restrictions");
  if (PLAIN_NAME.test(name)) return name;
  unsupported(`the field ${quoted(name)} in a query string, under field restrictions: list it under [fields]`);
}

function escapedName(name: string): string {
  return name.replace(/[ -]/g, "\\$&");
}

function escapeColons(text: string): string {
  return text.replace(/\\.|:/gs, (found) => (found === ":" ? "\\:" : found));
}

function unescaped(term: string): string {
  return term.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, code, character) =>
    code === undefined ? character : String.fromCharCode(Number.parseInt(code, 16)),
  );
}
