// Parses the syntax of `java.util.regex` by recursive descent. The whole text must match, so captures are ignored and
// a lazy quantifier matches the same texts as a greedy one.

import { checkGroupDepth, checkRepeatCount, checkTree } from "../limits.js";
import { alternation, codePointOf, invert, oneOf } from "../ranges.js";
import { ANY_CHARACTER, EMPTY_STRING, type Syntax, sequence } from "../syntax.js";
import { caret, dollar, escapedAnchor, lineEnds, look, withoutOuterAnchors } from "./anchors.js";
import { readClass } from "./classes.js";
import { readEscape } from "./escapes.js";
import { atomicGroup, backtrackingRepeat, lookBehind, possessiveRepeat } from "./exactness.js";
import { characterUnder } from "./ignore-case.js";
import { Reader } from "./reader.js";

const SHARP_S = 0xdf;

/** `pieces` includes the slashes. `text` is the pattern as messages show it. */
export function parseJavaRegex(pieces: readonly (string | Syntax)[], text: string): Syntax {
  return withoutOuterAnchors(checkTree(new Parser(new Reader(pieces, text)).whole(), text));
}

class Parser {
  readonly #reader: Reader;
  readonly #groupNames = new Set<string>();
  #depth = 0;
  #lookBehindDepth = 0;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  whole(): Syntax {
    const tree = this.#union();
    if (this.#reader.peek() === undefined) return tree;
    throw this.#reader.invalid("has a `)` that closes nothing", "write `\\)` for the character");
  }

  #union(): Syntax {
    const parts = [this.#sequence()];
    while (this.#reader.take("|")) parts.push(this.#sequence());
    return alternation(parts);
  }

  #sequence(): Syntax {
    const reader = this.#reader;
    const parts: Syntax[] = [];
    while (reader.peek() !== undefined && reader.peek() !== "|" && reader.peek() !== ")") {
      const isGroup = reader.take("(");
      const atom = isGroup ? this.#group() : this.#atom();
      if (atom !== undefined) parts.push(this.#quantified(atom, isGroup));
    }
    return sequence(parts);
  }

  #quantified(atom: Syntax, isGroup: boolean): Syntax {
    const reader = this.#reader;
    const counts = this.#quantifier();
    if (counts === undefined) return atom;
    // Java refuses most of these, by a rule that depends on how the group is written.
    if (isGroup && counts[1] > 1 && this.#lookBehindDepth > 0)
      throw reader.unsupported("a repeated group in a look-behind");
    if (reader.take("+")) return possessiveRepeat(atom, ...counts, reader);
    reader.take("?");
    return backtrackingRepeat(atom, ...counts, reader);
  }

  #quantifier(): [min: number, max: number] | undefined {
    const reader = this.#reader;
    if (reader.take("?")) return [0, 1];
    if (reader.take("*")) return [0, Infinity];
    if (reader.take("+")) return [1, Infinity];
    if (!reader.take("{")) return undefined;

    const help = "write `{2}`, `{2,}` or `{2,5}`, or `\\{` for the character";
    const min = reader.peekRaw() === reader.peek() ? this.#count() : undefined;
    if (min === undefined) throw reader.invalid("has no number after `{`", help);
    const max = reader.take(",") ? (this.#count() ?? Infinity) : min;
    if (!reader.take("}")) throw reader.invalid("has a `{` that is not closed", help);
    if (min > max)
      throw reader.invalid(`repeats at least ${min} times but at most ${max}`, "put the lower count first");
    return [min, max];
  }

  #count(): number | undefined {
    const digits = this.#reader.takeWhile(/[0-9]/);
    if (digits === "") return undefined;
    checkRepeatCount(Number(digits), this.#reader.text);
    return Number(digits);
  }

  #atom(): Syntax {
    const reader = this.#reader;
    // Java applies a count that follows nothing, or another quantifier, to the empty string.
    const token = reader.peek() === "{" ? undefined : reader.next();
    if (token === undefined) return EMPTY_STRING;
    if (typeof token !== "string") {
      if (token.kind === "quoted") return this.#character(codePointOf(token.character));
      if (!reader.flags.has("i")) return token;
      throw reader.unsupported("a variable under `(?i)`", "a value is matched exactly: put it in `(?-i:...)`");
    }
    switch (token) {
      case ".":
        return reader.flags.has("s") ? ANY_CHARACTER : oneOf(invert(lineEnds(reader.flags)));
      case "^":
        return caret(reader.flags);
      case "$":
        return dollar(reader.flags);
      case "[":
        return oneOf(readClass(reader));
      case "\\":
        return this.#escape();
      case "?":
      case "*":
      case "+":
        throw reader.invalid(`has a \`${token}\` with nothing to repeat`, "in a regex, any run of characters is `.*`");
      default:
        return this.#character(codePointOf(token));
    }
  }

  #character(codePoint: number): Syntax {
    const { flags } = this.#reader;
    // In Java, whether this letter matches its upper case depends on the characters next to it.
    if (codePoint === SHARP_S && flags.has("i") && flags.has("u")) {
      throw this.#reader.unsupported("`ß` under `(?iu)`", "write `[ß]` or `[ßẞ]`");
    }
    return oneOf(characterUnder(flags, codePoint));
  }

  #escape(): Syntax {
    const reader = this.#reader;
    const letter = reader.peekRaw();
    const anchor = typeof letter === "string" ? escapedAnchor(letter, reader.flags) : undefined;
    if (anchor === undefined) {
      const escaped = readEscape(reader);
      return typeof escaped === "number" ? this.#character(escaped) : oneOf(escaped);
    }
    reader.nextRaw();
    if (letter === "b" && reader.peek() === "{" && reader.peekRaw(1) === "g") {
      throw reader.unsupported("a grapheme boundary (`\\b{g}`)");
    }
    return anchor;
  }

  /** Returns undefined for a group of only flags, which apply until the end of the enclosing group. */
  #group(): Syntax | undefined {
    const reader = this.#reader;
    const outerFlags = reader.flags;
    const finish = reader.take("?") ? this.#groupKind() : asItIs;
    if (finish === undefined) return undefined;
    checkGroupDepth(++this.#depth, reader.text);
    const inner = this.#union();
    if (!reader.take(")")) throw reader.unclosed("(");
    this.#depth--;
    reader.flags = outerFlags;
    return finish(inner);
  }

  /** Reads what follows `(?`, and returns the function to apply to the group's content. */
  #groupKind(): ((inner: Syntax) => Syntax) | undefined {
    const reader = this.#reader;
    if (reader.peekRaw() !== reader.peek()) return this.#flags();
    if (reader.take("=")) return (inner) => look("ahead", false, inner);
    if (reader.take("!")) return (inner) => look("ahead", true, inner);
    if (reader.take(">")) return (inner) => atomicGroup(inner, reader);
    if (!reader.take("<")) return this.#flags();
    const sign = reader.takeWhile(/[=!]/, 1);
    if (sign !== "") {
      this.#lookBehindDepth++;
      return (inner) => {
        this.#lookBehindDepth--;
        return lookBehind(sign === "!", inner, reader);
      };
    }

    const name = reader.takeWhile(/[a-zA-Z0-9]/);
    if (!/^[a-zA-Z]/.test(name) || !reader.take(">") || this.#groupNames.has(name)) {
      throw reader.invalid(
        "has a group whose name is invalid or already in use",
        "a name is a letter, then letters and digits",
      );
    }
    this.#groupNames.add(name);
    return asItIs;
  }

  #flags(): typeof asItIs | undefined {
    const reader = this.#reader;
    const flags = new Set(reader.flags);
    reader.flags = flags;
    const readLetters = (change: (flag: string) => void): void => {
      for (let flag = reader.takeWhile(/[imsduxU]/, 1); flag !== ""; flag = reader.takeWhile(/[imsduxU]/, 1)) {
        change(flag);
        if (flag === "U") change("u");
      }
    };
    readLetters((flag) => flags.add(flag));
    if (reader.take("-")) readLetters((flag) => flags.delete(flag));
    if (reader.take(")")) return undefined;
    if (reader.take(":")) return asItIs;
    if (reader.peek() === "c") throw reader.unsupported("canonical equivalence (`(?c)`)");
    throw reader.invalid(
      "has an unknown kind of group or flag after `(?`",
      "the flags are `i`, `s`, `x`, `u`, `m`, `d` and `U`",
    );
  }
}

function asItIs(inner: Syntax): Syntax {
  return inner;
}
