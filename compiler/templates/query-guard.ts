// Stops users' values from changing the structure of a query. It tracks the quotes in the template's own text. A value
// inside a JSON string is escaped, and one outside must consist of whole JSON values. Which case applies is known at
// compile time, because a section that starts inside a string must end inside one, and likewise for outside.

import { TEMPLATE_ESCAPED, TEMPLATE_VALUES, type Template, type TemplateNode } from "../../assembly/layout.js";
import { parseJson } from "../sources/json.js";
import { Report } from "../sources/report.js";
import { attempt, Source } from "../sources/source.js";
import { constantText } from "./constant.js";
import { applied, badTemplate, node } from "./nodes.js";

const ESCAPE = /\\(?:u[\da-fA-F]{4}|[^u])/y;
/** An object here would turn a list of terms into a lookup in another index. */
const BEFORE_TERMS = /"terms"\s*:\s*\{[^{}]*:\s*$/;
const RECENT_LENGTH = 512;

export class QueryGuard {
  #isInString = false;
  /** The end of the author's text so far. */
  #recent = "";

  get isInString(): boolean {
    return this.#isInString;
  }

  /** Takes the next piece of the author's text, and gives it back without comments. */
  text(text: string): string {
    let kept = "";
    for (let at = 0; at < text.length; ) {
      if (!this.#isInString && (text.startsWith("//", at) || text.startsWith("/*", at))) {
        at = endOfComment(text, at);
        kept += " ";
        continue;
      }
      const end = this.#isInString && text[at] === "\\" ? endOfEscape(text, at) : at + 1;
      if (text[at] === '"') this.#isInString = !this.#isInString;
      kept += text.slice(at, end);
      at = end;
    }
    this.#recent = (this.#recent + kept).slice(-RECENT_LENGTH);
    return kept;
  }

  /** Makes a value safe for the place that the text has reached. */
  value(value: TemplateNode): TemplateNode {
    if (this.#isInString) return applied(TEMPLATE_ESCAPED, value);
    return node(TEMPLATE_VALUES, BEFORE_TERMS.test(this.#recent) ? "{" : "", value);
  }

  /** Reads a part that is rendered any number of times. */
  optional<T>(what: string, read: () => T): T {
    const wasInString = this.#isInString;
    const recent = this.#recent;
    const result = read();
    this.#recent = recent;
    if (this.#isInString === wasInString) return result;
    const help = "put both quotes inside it or both outside, so that a user's values cannot move the end of the string";
    throw badTemplate(`${what} contains only one of a string's two quotes`, help);
  }

  /** A query without users' values is parsed here, because later steps assume that it is valid. */
  finish(template: Template): void {
    if (this.#isInString) throw badTemplate("a string in the query is never closed", 'add the closing `"`');
    const text = constantText(template);
    const problem = text === undefined ? undefined : problemWithQuery(text);
    if (problem !== undefined) throw badTemplate(`the query is not a JSON object: ${problem}`);
  }
}

function endOfEscape(text: string, at: number): number {
  ESCAPE.lastIndex = at;
  if (ESCAPE.test(text)) return ESCAPE.lastIndex;
  const help = "write a backslash as `\\\\`; a user's value may not complete an escape";
  throw badTemplate(`the escape \`${text.slice(at, at + 6)}\` in the query is unfinished`, help);
}

function endOfComment(text: string, at: number): number {
  const closer = text[at + 1] === "*" ? "*/" : "\n";
  const end = text.indexOf(closer, at + 2);
  if (end >= 0) return end + closer.length;
  throw badTemplate("a comment in the query is not closed, or contains a tag or a variable", "remove the comment");
}

function problemWithQuery(text: string): string | undefined {
  const report = new Report();
  const root = attempt(report, () =>
    parseJson(new Source(text, (line, column) => ({ file: "", line, column })), report),
  );
  if (report.diagnostics.length > 0) return report.diagnostics[0].message;
  if (root?.kind !== "map") return "it does not start with `{`";
  try {
    JSON.parse(text);
    return undefined;
  } catch {
    return "it has a trailing comma, a `#` comment or triple quotes";
  }
}
