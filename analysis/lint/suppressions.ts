// Reads the comments that switch a lint off at one place: `# rolecast-ignore CODE, CODE -- why`.
// A comment covers its own line or, standing alone, the next one, together with everything indented below that line.

import type { PolicyFiles } from "../../compiler/index.js";
import { decode, didYouMean, type Place, SourceError } from "../../compiler/internal.js";
import type { Found } from "./lint.js";

const DIRECTIVE = /(?<=^|\s)(?:#|\/\/) ?rolecast-ignore(?=\s|$)(.*)/;
const NO_CONTENT = /^\s*(?:#|\/\/|$)/;

interface Suppression {
  readonly codes: readonly string[];
  readonly firstLine: number;
  readonly lastLine: number;
}

/** Returns a function that tells whether a code is switched off at a place. `found` reports the unknown codes. */
export function readSuppressions(
  files: PolicyFiles,
  knownCodes: ReadonlySet<string>,
  found: Found,
): (place: Place, code: string) => boolean {
  const byFile = new Map(
    Object.entries(files).map(([file, content]) => [file, readFile(file, content, knownCodes, found)]),
  );
  return ({ file, line }, code) =>
    (byFile.get(file) ?? []).some(
      ({ codes, firstLine, lastLine }) => codes.includes(code) && firstLine <= line && line <= lastLine,
    );
}

function readFile(
  file: string,
  content: string | Uint8Array,
  knownCodes: ReadonlySet<string>,
  found: Found,
): Suppression[] {
  const lines = linesOf(file, content);
  return lines.flatMap((text, at) => {
    const directive = DIRECTIVE.exec(text);
    if (!directive) return [];
    const codes = directive[1]
      .split("--")[0]
      .split(/[\s,]+/)
      .filter(Boolean);
    const place = { file, line: at + 1, column: directive.index + 1 };
    if (codes.length === 0)
      found(place, "unknown-lint", "the comment names no lint", "write the codes after `rolecast-ignore`");
    for (const code of codes.filter((each) => !knownCodes.has(each))) {
      const fix = didYouMean(code, knownCodes) ?? "remove it, or put `--` before the reason";
      found(place, "unknown-lint", `there is no lint \`${code}\``, fix);
    }
    const first = nextContent(lines, at);
    return [{ codes, firstLine: first + 1, lastLine: endOfBlock(lines, first) }];
  });
}

function linesOf(file: string, content: string | Uint8Array): string[] {
  try {
    return decode(file, content).split("\n");
  } catch (error) {
    // The policy has compiled, so this is a file that the compiler skipped.
    if (error instanceof SourceError) return [];
    throw error;
  }
}

function nextContent(lines: readonly string[], from: number): number {
  let at = from;
  while (at < lines.length && NO_CONTENT.test(lines[at])) at++;
  return at;
}

/** The position of the first line after `head` that does not belong to it. */
function endOfBlock(lines: readonly string[], head: number): number {
  let at = nextContent(lines, head + 1);
  while (at < lines.length && belongsTo(lines[head], lines[at])) at = nextContent(lines, at + 1);
  return at;
}

function belongsTo(head: string, line: string): boolean {
  const depth = line.search(/\S/) - head.search(/\S/);
  // YAML lets a key's list stand at the key's own depth.
  const isItem = (text: string): boolean => /^\s*-(?:\s|$)/.test(text);
  return depth > 0 || (depth === 0 && isItem(line) && !isItem(head));
}
