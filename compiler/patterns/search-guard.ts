// A pattern of Search Guard or OpenSearch: a Java regex between slashes, or else a wildcard without escapes.

import { PatternError } from "./error.js";
import { parseJavaRegex } from "./java/regex.js";
import { checkRepeatCount, checkText } from "./limits.js";
import { ASTRAL_PLANES, BASIC_PLANE, oneOf } from "./ranges.js";
import { ANY_CHARACTER, ANY_STRING, intersection, literal, repeat, type Syntax, sequence, union } from "./syntax.js";

const ONE_UNIT = oneOf(BASIC_PLANE);
const TWO_UNITS = oneOf(ASTRAL_PLANES);

/** A piece that is a tree stands for a variable, and is one token whatever its value. */
export function parseJavaPattern(pieces: string | readonly (string | Syntax)[]): Syntax {
  const joined = joinTexts(typeof pieces === "string" ? [pieces] : pieces);
  const text = joined.map(spell).join("");
  checkText(text);
  if (text === "/") {
    throw new PatternError(
      "invalid-pattern",
      "the pattern `/` opens a regex but does not close it",
      "write `/\\//`",
      0,
    );
  }
  if (text.startsWith("/") && text.endsWith("/")) return parseJavaRegex(joined, text);
  return sequence(joined.flatMap((piece) => (typeof piece === "string" ? wildcardParts(piece, text) : [piece])));
}

function joinTexts(pieces: readonly (string | Syntax)[]): (string | Syntax)[] {
  const joined: (string | Syntax)[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (typeof piece === "string" && typeof last === "string") joined[joined.length - 1] = last + piece;
    else joined.push(piece);
  }
  return joined;
}

function spell(piece: string | Syntax): string {
  if (typeof piece === "string") return piece;
  return `\${${piece.kind === "variable" ? piece.name : "..."}}`;
}

function wildcardParts(piece: string, text: string): Syntax[] {
  return (piece.match(/[*?]+|[^*?]+/g) ?? []).map((run) => {
    if (!/^[*?]/.test(run)) return literal(run);
    const units = run.replaceAll("*", "").length;
    checkRepeatCount(units, text);
    return run.includes("*") ? atLeastUnits(units) : exactlyUnits(units);
  });
}

/** `?` matches one UTF-16 unit, so a character above U+FFFF takes two of them. */
function exactlyUnits(units: number): Syntax {
  const ways = [repeat(ONE_UNIT, units, units)];
  for (let astral = 1; 2 * astral <= units; astral++) {
    const characters = repeat(ANY_CHARACTER, units - astral, units - astral);
    ways.push(intersection([characters, sequence([throughAstral(astral), repeat(ONE_UNIT, 0, Infinity)])]));
  }
  return union(ways);
}

function atLeastUnits(units: number): Syntax {
  if (units === 0) return ANY_STRING;
  const ways = [repeat(ANY_CHARACTER, units, units)];
  for (let astral = 1; 2 * astral <= units; astral++) {
    const characters = repeat(ANY_CHARACTER, units - astral, units - astral);
    ways.push(intersection([characters, sequence([throughAstral(astral), ANY_STRING])]));
  }
  return sequence([union(ways), ANY_STRING]);
}

/** A text that ends with its `count`th astral character. */
function throughAstral(count: number): Syntax {
  return repeat(sequence([repeat(ONE_UNIT, 0, Infinity), TWO_UNITS]), count, count);
}
