// Finds the line that a diagnostic points at. Messages end up in CI logs, so a line that could hold a secret is not
// shown. A secret can run over several lines, or be what a typo has broken: one in a file withholds all its lines.

import { statSync } from "node:fs";
import { decode, MAX_FILE_SIZE, type Place } from "../../compiler/internal.js";
import { readUpTo } from "../input/files.js";
import { escapeText } from "./terminal.js";

export interface Excerpt {
  readonly text: string;
  /** The terminal column of the place, from 0. */
  readonly caret: number;
}

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 70;

const NAME_OF_SECRET_FILE =
  /(?:users|secret|passw|credential|token|key)[^/\\]*$|\.(?:sh|bash|ksh|zsh|ps1|psm1|bat|cmd|py|tf|tofu|tfstate)$/i;
const SIGNS_OF_SECRET_FILE = [
  /(?:hash|passw|passphrase|secret|token|credential|authorization|key(?!word))\w{0,40}["']?[ \t]{0,40}[:=]/i,
  /kind["']?: {0,40}["']?Secret|-----BEGIN |\$(?:2[abxy]?|argon2\w{0,2}|\d{1,20})\$|\{PBKDF2/,
  // A command line may hold a password anywhere, and so may Terraform's files and Ansible's variables.
  /^#!|\b(?:curl|wget)\b|"terraform_version"|"format_version"|!vault\b/,
];
/** A secret's name without its colon, a long run of base64 or hex, or a URL with a password. */
const SIGN_OF_SECRET_LINE = /hash|passw|passphrase|secret|bearer|_key\b|[a-z\d+]{32}|:\/\/[^\s/]{0,200}@/i;

const WIDE = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/u;

export class Excerpts {
  // Diagnostics come sorted by file, so one file at a time is enough.
  #file: string | undefined;
  #lines: readonly string[] = [];
  readonly #isSafe = new Map<number, boolean>();

  at({ file, line, column }: Place): Excerpt | undefined {
    if (file !== this.#file) {
      this.#file = file;
      this.#lines = showableLines(file);
      this.#isSafe.clear();
    }
    const whole = this.#lines[line - 1];
    if (whole === undefined || whole.trim() === "") return undefined;
    if (!this.#isSafe.has(line)) this.#isSafe.set(line, !SIGN_OF_SECRET_LINE.test(whole));
    if (!this.#isSafe.get(line)) return undefined;

    const at = column - 1;
    const before = (at > CONTEXT ? "…" : "") + whole.slice(Math.max(0, at - CONTEXT), at);
    const after = whole.slice(at, at + CONTEXT) + (whole.length > at + CONTEXT ? "…" : "");
    return { text: before + after, caret: widthOf(escapeText(before)) };
  }
}

function showableLines(file: string): string[] {
  try {
    // A pipe cannot be read twice.
    if (NAME_OF_SECRET_FILE.test(file) || !statSync(file).isFile()) return [];
    const text = decode(file, readUpTo(file, MAX_FILE_SIZE + 1));
    return SIGNS_OF_SECRET_FILE.some((sign) => sign.test(text)) ? [] : text.split("\n");
  } catch {
    // The diagnostic itself says what is wrong with the file.
    return [];
  }
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text.replace(/\p{Mn}/gu, "")) width += WIDE.test(character) ? 2 : 1;
  return width;
}
