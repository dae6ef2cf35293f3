// Finds out what is being typed. The text is seldom valid at that moment, so this goes by brackets and indentation, and
// does not parse.

export interface Cursor {
  /** The keys that lead to the cursor, outermost first. */
  readonly path: readonly string[];
  /** An item of an indented list can be either. */
  readonly expects: "key" | "value" | "either";
  /** The part of the word that is already there. */
  readonly word: string;
  readonly isQuoted: boolean;
}

interface Level {
  readonly key?: string;
  /** The column of a key in YAML's indented style. */
  readonly column?: number;
  readonly bracket?: string;
}

const WORD_AT_END = /(["']?)([\w.*/-]+(?::[\w.*/-]+)*)?$/;
const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/.source;
const KEY = `(?<key>(?:${QUOTED})(?=\\s*:)|[^\\s,:[\\]{}]+(?=:(?:\\s|$)))\\s*:`;
const TOKEN = new RegExp(`(?<comment>(?<=^|\\s)#.*)|${KEY}|${QUOTED}|[[\\]{},]|[^\\s,[\\]{}]+`, "g");

/** `before` is the text up to the cursor. Undefined in a comment. */
export function cursorAfter(before: string): Cursor | undefined {
  const lines = before.split("\n");
  const lastLine = lines.pop() ?? "";
  const [typed = "", quote, word = ""] = WORD_AT_END.exec(lastLine) ?? [];
  const lineStart = lastLine.slice(0, lastLine.length - typed.length);
  if (/(?:^|\s)#/.test(lineStart)) return undefined;

  const levels: Level[] = [];
  for (const line of [...lines, lineStart]) readLine(line, levels);
  const startsEntry = !isInBrackets(levels) && /^[\s-]*$/.test(lineStart);
  if (startsEntry) leaveKeysFrom(lineStart.length, levels);

  let expects: Cursor["expects"] = levels.at(-1)?.bracket === "{" ? "key" : "value";
  if (startsEntry) expects = lineStart.includes("-") ? "either" : "key";
  return { path: levels.flatMap(({ key }) => key ?? []), expects, word, isQuoted: quote !== "" };
}

function readLine(line: string, levels: Level[]): void {
  for (const { 0: token, index: column, groups = {} } of line.matchAll(TOKEN)) {
    if (groups.key !== undefined) {
      if (!isInBrackets(levels)) leaveKeysFrom(column, levels);
      levels.push({ key: groups.key.replace(/^["']|["']$/g, ""), column });
    } else if (token === "[" || token === "{") {
      levels.push({ bracket: token });
    } else if (isInBrackets(levels) && [",", "]", "}"].includes(token)) {
      const innermost = levels.findLastIndex(({ bracket }) => bracket !== undefined);
      levels.length = token === "," ? innermost + 1 : innermost;
    }
  }
}

function isInBrackets(levels: readonly Level[]): boolean {
  return levels.some(({ bracket }) => bracket !== undefined);
}

function leaveKeysFrom(column: number, levels: Level[]): void {
  while ((levels.at(-1)?.column ?? -1) >= column) levels.pop();
}
