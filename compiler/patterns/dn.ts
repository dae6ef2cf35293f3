// The normal form of a distinguished name, as the UnboundID LDAP SDK in Elasticsearch writes it.

import { simpleLower } from "./case.js";

export { foldCase } from "./case.js";

/** Nearly every DN is like this, and needs only lower-casing. */
const PLAIN_DN = /^[\w.-]+=[\w.@-]+(?: [\w.@-]+)*(?:,[\w.-]+=[\w.@-]+(?: [\w.@-]+)*)*$/;
const MAX_PLAIN_LENGTH = 1000;

const NAME = / *([^ =,;]+) *= */y;
const BER_VALUE = /#((?:[\da-f]{2})*)/iy;
const VALUE_PIECE = /\\[\da-f]{2}|\\[^\da-f]|[^\\"+,;]+/iuy;
const QUOTED_PIECE = /\\[\da-f]{2}|\\[^\da-f]|[^\\"]+/iuy;
const QUOTE = /"/y;
const SEPARATOR = / *([+,;]|$)/y;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

type Pair = readonly [name: string, value: string];

/** Undefined if the text is not a DN. */
export function normalizeDn(text: string): string | undefined {
  if (text.length <= MAX_PLAIN_LENGTH && PLAIN_DN.test(text)) return text.toLowerCase();
  if (/^ *$/.test(text)) return "";

  const reader = new Reader(text);
  const rdns: string[] = [];
  let pairs: Pair[] = [];
  for (;;) {
    const name = reader.take(NAME)?.[1];
    const value = name === undefined ? undefined : readValue(reader);
    const separator = reader.take(SEPARATOR)?.[1];
    if (name === undefined || value === undefined || separator === undefined) return undefined;
    pairs.push([name.toLowerCase(), squeeze(simpleLower(decoder.decode(value)))]);
    if (separator === "+") continue;
    rdns.push(writeRdn(pairs));
    pairs = [];
    if (separator === "") return rdns.join(",");
  }
}

class Reader {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  take(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.#at;
    const match = sticky.exec(this.#text) ?? undefined;
    if (match) this.#at = sticky.lastIndex;
    return match;
  }
}

function readValue(reader: Reader): Uint8Array | undefined {
  const hex = reader.take(BER_VALUE)?.[1];
  if (hex !== undefined)
    return berContent(Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16)));

  const isQuoted = reader.take(QUOTE) !== undefined;
  const pieces = isQuoted ? QUOTED_PIECE : VALUE_PIECE;
  const bytes: number[] = [];
  for (let piece = reader.take(pieces)?.[0]; piece !== undefined; piece = reader.take(pieces)?.[0]) {
    if (/^\\[\da-f]/i.test(piece)) bytes.push(Number.parseInt(piece.slice(1), 16));
    else for (const byte of encoder.encode(piece.startsWith("\\") ? piece.slice(1) : piece)) bytes.push(byte);
  }
  return isQuoted && !reader.take(QUOTE) ? undefined : Uint8Array.from(bytes);
}

/** One element: a type, a length in one byte or several, and exactly that much content. */
function berContent(element: Uint8Array): Uint8Array | undefined {
  if (element.length < 2) return undefined;
  const isLong = element[1] >= 0x80;
  const start = isLong ? 2 + (element[1] & 0x7f) : 2;
  const length = isLong ? element.subarray(2, start).reduce((sum, byte) => (sum << 8) | byte, 0) : element[1];
  return length >= 0 && element.length === start + length ? element.subarray(start) : undefined;
}

/** A value of only spaces keeps one. */
function squeeze(value: string): string {
  const single = value.replace(/ +/g, " ");
  return single === " " ? single : single.replace(/^ | $/g, "");
}

function writeRdn(pairs: Pair[]): string {
  pairs.sort((a, b) => compareBytes(a[0], b[0]) || compareBytes(a[1], b[1]));
  return [...new Set(pairs.map(([name, value]) => `${name}=${escapeValue(value)}`))].join("+");
}

function compareBytes(a: string, b: string): number {
  const [left, right] = [encoder.encode(a), encoder.encode(b)];
  const at = left.findIndex((byte, position) => byte !== right[position]);
  return at < 0 || at >= right.length ? left.length - right.length : left[at] - right[at];
}

function escapeValue(value: string): string {
  const asHex = (byte: number): string => `\\${byte.toString(16).padStart(2, "0")}`;
  return value
    .replace(/^[# ]|[\\="+,;<>]/g, "\\$&")
    .replace(/[^ -~]+/g, (run) => Array.from(encoder.encode(run), asHex).join(""));
}
