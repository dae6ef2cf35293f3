// All output goes through here. Every text is escaped on the way, so that a name from a policy or a request cannot
// move the cursor, forge a line or reorder one. Colour travels beside the text, never in it.

import { EXIT_BAD_INPUT } from "../exit.js";

export interface Styled {
  readonly text: string;
  /** An SGR parameter. */
  readonly style: string;
}

export type Piece = string | Styled;

const styled =
  (style: string) =>
  (text: string): Styled => ({ text, style });

export const bold = styled("1");
export const dim = styled("2");
export const red = styled("1;31");
export const green = styled("1;32");
export const yellow = styled("1;33");
export const cyan = styled("36");

/** Control characters, bidirectional marks, line separators, invisible spaces and lone surrogates. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Cs}\u2028\u2029\u200b\u2060\ufeff]/gu;
/** The same, less those that `JSON.stringify` has escaped already. */
const UNSAFE_IN_JSON = /[\u007f-\u009f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060\u2066-\u2069\ufeff]/g;

const closed = new WeakSet<NodeJS.WriteStream>();

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    closed.add(stream);
    // A reader that has seen enough, such as `head`, is not a failure. A full disk is.
    if (error.code === "EPIPE" || stream === process.stderr) return;
    printError(red("error"), `: cannot write the output: ${error.message}`);
    process.on("exit", () => {
      process.exitCode = EXIT_BAD_INPUT;
    });
  });
}

/** One line of results. */
export function print(...pieces: Piece[]): void {
  writeLine(process.stdout, pieces);
}

/** One line of diagnostics. */
export function printError(...pieces: Piece[]): void {
  writeLine(process.stderr, pieces);
}

/** Something that bears on the answer, but is no part of it. */
export function printNote(text: string): void {
  printError(cyan("note"), `: ${text}`);
}

/** A finished document, such as Markdown. Its line breaks and tabs stay. */
export function printText(text: string): void {
  write(process.stdout, escapeDocument(text));
}

export function printErrorText(text: string): void {
  write(process.stderr, escapeDocument(text));
}

/** A patch must arrive byte for byte, so it is escaped only on its way to a terminal. */
export function printPatch(patch: string): void {
  write(process.stdout, process.stdout.isTTY ? escapeDocument(patch) : patch);
}

export function printJson(value: unknown): void {
  write(process.stdout, `${escapeJson(JSON.stringify(value, null, 2))}\n`);
}

/** Prints lines of JSON that `escapeJson` has made safe, and waits until they are taken. False when nobody reads any more. */
export function printJsonLines(lines: Uint8Array): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(lines, (error) => resolve(!error)));
}

export function escapeText(text: string): string {
  return text.replace(UNSAFE, escapeCharacter);
}

function escapeDocument(text: string): string {
  return text.replace(UNSAFE, (found) => (found === "\n" || found === "\t" ? found : escapeCharacter(found)));
}

/** The value stays the same, as these characters can only stand in its strings. */
export function escapeJson(json: string): string {
  return json.replace(UNSAFE_IN_JSON, escapeCharacter);
}

function escapeCharacter(character: string): string {
  if (character < " ") return JSON.stringify(character).slice(1, -1);
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Whether the stream is a terminal that understands escape sequences. */
export function isTerminal(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

function writeLine(stream: NodeJS.WriteStream, pieces: readonly Piece[]): void {
  const hasColour = isTerminal(stream) && !process.env.NO_COLOR;
  const texts = pieces.map((piece) => {
    if (typeof piece === "string") return escapeText(piece);
    return hasColour ? `\x1b[${piece.style}m${escapeText(piece.text)}\x1b[0m` : escapeText(piece.text);
  });
  write(stream, `${texts.join("")}\n`);
}

function write(stream: NodeJS.WriteStream, text: string): void {
  if (!closed.has(stream)) stream.write(text);
}
