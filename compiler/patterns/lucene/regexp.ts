// Parses Lucene's regexp syntax with every optional operator on, by recursive descent. From loosest to tightest:
// `|`, `&`, concatenation, the postfix repeats, `~`. Where an atom is expected, an operator is a plain character.

import { isEmpty } from "../../automata/language.js";
import { LimitError, PatternError, quoted } from "../error.js";
import { checkGroupDepth, checkRepeatCount, checkTree } from "../limits.js";
import { alternation, codePointOf, invert, oneOf, type Ranges, rangesOf, unite } from "../ranges.js";
import {
  ANY_CHARACTER,
  ANY_STRING,
  childrenOf,
  complement,
  EMPTY_STRING,
  intersection,
  literal,
  NOTHING,
  repeat,
  type Syntax,
  sequence,
} from "../syntax.js";
import { parseInterval } from "./interval.js";

const SHORTHANDS = new Map([
  ["d", rangesOf("0-9")],
  ["s", rangesOf(" ", "\t", "\n", "\r")],
  ["w", rangesOf("0-9", "A-Z", "_", "a-z")],
]);

/** Each test may have to search a large automaton. */
const MAX_EMPTINESS_TESTS = 20;

/** `text` has its slashes. */
export function parseLuceneRegexp(text: string): Syntax {
  return text === "//" ? EMPTY_STRING : checkTree(new Parser(text).whole(), text);
}

function mayMatchNothing(syntax: Syntax): boolean {
  if (syntax === NOTHING || syntax.kind === "intersection" || syntax.kind === "complement") return true;
  return childrenOf(syntax).some(mayMatchNothing);
}

class Parser {
  readonly #text: string;
  readonly #end: number;
  #at = 1;
  #depth = 0;
  #emptinessTests = 0;

  constructor(text: string) {
    this.#text = text;
    this.#end = text.length - 1;
  }

  whole(): Syntax {
    const tree = this.#union();
    if (this.#at < this.#end) throw this.#invalid("has a `)` that closes nothing", "write `\\)` for the character");
    return tree;
  }

  #union(): Syntax {
    const parts = [this.#intersection()];
    while (this.#take("|")) parts.push(this.#intersection());
    return alternation(parts);
  }

  #intersection(): Syntax {
    const parts = [this.#sequence()];
    while (this.#take("&")) parts.push(this.#sequence());
    return intersection(parts);
  }

  #sequence(): Syntax {
    const parts = [this.#repeated()];
    while (this.#at < this.#end && !this.#sees(")|&")) parts.push(this.#repeated());
    return sequence(parts);
  }

  #repeated(): Syntax {
    let tree = this.#complemented();
    while (this.#sees("?*+{")) {
      const operator = this.#next();
      if (operator === "{") tree = this.#counted(tree);
      else if (operator === "*") tree = this.#star(tree);
      else tree = operator === "+" ? repeat(tree, 1, Infinity) : repeat(tree, 0, 1);
    }
    return tree;
  }

  /** In Lucene, the star of what matches nothing does not even match the empty string. */
  #star(inner: Syntax): Syntax {
    if (!mayMatchNothing(checkTree(inner, this.#text))) return repeat(inner, 0, Infinity);
    if (++this.#emptinessTests > MAX_EMPTINESS_TESTS) {
      const limit = `the limit of ${MAX_EMPTINESS_TESTS}`;
      throw new LimitError(
        `the regexp ${quoted(this.#text)} has more than ${limit} stars on a part with \`&\`, \`~\` or \`#\``,
      );
    }
    return isEmpty(inner) ? NOTHING : repeat(inner, 0, Infinity);
  }

  #counted(inner: Syntax): Syntax {
    const help = "write `{2}`, `{2,}` or `{2,5}`, or `\\{` for the character";
    const min = this.#number();
    if (min === undefined) throw this.#invalid("has no number after `{`", help);
    const max = this.#take(",") ? (this.#number() ?? Infinity) : min;
    if (!this.#take("}")) throw this.#invalid("has a `{` that is not closed", help);
    if (min > max) throw this.#invalid(`repeats at least ${min} times but at most ${max}`, "put the lower count first");
    return min === 0 && max === Infinity ? this.#star(inner) : repeat(inner, min, max);
  }

  #number(): number | undefined {
    let digits = "";
    while (this.#sees("0123456789")) digits += this.#next();
    if (digits === "") return undefined;
    checkRepeatCount(Number(digits), this.#text);
    return Number(digits);
  }

  #complemented(): Syntax {
    let isComplement = false;
    while (this.#take("~")) isComplement = !isComplement;
    return isComplement ? complement(this.#atom()) : this.#atom();
  }

  #atom(): Syntax {
    const character = this.#next();
    switch (character) {
      case ".":
        return ANY_CHARACTER;
      case "@":
        return ANY_STRING;
      case "#":
        return NOTHING;
      case '"':
        return literal(this.#upTo('"', '"'));
      case "<":
        return this.#interval();
      case "(":
        return this.#group();
      case "[":
        return oneOf(this.#class());
      case "\\":
        return oneOf(this.#escape());
      default:
        return literal(character);
    }
  }

  #interval(): Syntax {
    const bounds = this.#upTo(">", "<");
    const interval = parseInterval(bounds);
    if (interval !== undefined) return interval;
    const help = "write an interval like `<1-100>`, or `\\<` for the character";
    throw this.#invalid(`has ${quoted(`<${bounds}>`)}, which is not an interval`, help);
  }

  #group(): Syntax {
    if (this.#take(")")) return EMPTY_STRING;
    checkGroupDepth(++this.#depth, this.#text);
    const tree = this.#union();
    if (!this.#take(")")) throw this.#unclosed("(");
    this.#depth--;
    return tree;
  }

  /** The first member is taken whatever it is, so `[]a]` holds `]`. */
  #class(): Ranges {
    const isNegated = this.#take("^");
    const members: Ranges[] = [];
    do {
      if (this.#at >= this.#end) throw this.#unclosed("[");
      members.push(this.#take("\\") ? this.#escape() : this.#range());
    } while (!this.#take("]"));
    return isNegated ? invert(unite(members)) : unite(members);
  }

  #range(): Ranges {
    const first = this.#next();
    if (!this.#take("-")) return [codePointOf(first), codePointOf(first)];
    this.#take("\\");
    const last = this.#next();
    if (codePointOf(first) <= codePointOf(last)) return [codePointOf(first), codePointOf(last)];
    throw this.#invalid(
      `has the range \`${first}-${last}\`, which runs backwards`,
      "write `\\-` for a dash in a class",
    );
  }

  #escape(): Ranges {
    const character = this.#next();
    if (!/[a-zA-Z]/.test(character)) return [codePointOf(character), codePointOf(character)];
    const shorthand = SHORTHANDS.get(character.toLowerCase());
    if (shorthand !== undefined) return SHORTHANDS.has(character) ? shorthand : invert(shorthand);
    const help = "Lucene knows `\\d`, `\\s`, `\\w` and their capitals; write any other character as itself";
    throw this.#invalid(`has the unknown escape \`\\${character}\``, help);
  }

  #upTo(closer: string, opener: string): string {
    const end = this.#text.indexOf(closer, this.#at);
    if (end < 0) throw this.#unclosed(opener);
    const content = this.#text.slice(this.#at, end);
    this.#at = end + 1;
    return content;
  }

  #sees(characters: string): boolean {
    return this.#at < this.#end && characters.includes(this.#text[this.#at]);
  }

  #take(character: string): boolean {
    const isThere = this.#sees(character);
    if (isThere) this.#at++;
    return isThere;
  }

  #next(): string {
    if (this.#at >= this.#end) {
      throw this.#invalid("ends too early", "write `()` for an empty alternative, and `\\` before a literal character");
    }
    const character = String.fromCodePoint(this.#text.codePointAt(this.#at) ?? 0);
    this.#at += character.length;
    return character;
  }

  #unclosed(opener: string): PatternError {
    return this.#invalid(`has a \`${opener}\` that is not closed`, `write \`\\${opener}\` for the character`);
  }

  #invalid(what: string, help: string): PatternError {
    return new PatternError("invalid-pattern", `the regexp ${quoted(this.#text)} ${what}`, help, this.#at);
  }
}
