// JSON that is parsed and written out again without changing a number. `JSON.parse` rounds 64-bit ids, and reads
// 0.99999999999999999999 as 1 where a server reads 0. Such a number is kept as a string with a prefix instead, so no
// check can mistake it for the number that it rounds to.

import type { Json, JsonObject } from "../../bindings/index.js";
import { objectAt, parseObject } from "./json.js";

/** The prefix is half of a surrogate pair, which no well-formed string has. `JSON.stringify` escapes it like this. */
const PREFIX = "\\ud800";
const KEPT_NUMBER = /([:,[]|^)"\\ud800(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)"(?!:)/g;

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const MAY_BE_ROUNDED = /[:,[]\s*(?:-0|-?\d+[.eE]|-?\d{16})/;

/** Parses a caller's body, with the checks of `parseObject`. */
export function parseExactObject(text: string): JsonObject {
  const parsed = parseObject(text);
  return MAY_BE_ROUNDED.test(text) ? objectAt(parseExact(text), "the body") : parsed;
}

/** Parses an object or a list that is known to be valid, such as the cluster's response. */
export function parseExact(text: string): Json {
  return JSON.parse(MAY_BE_ROUNDED.test(text) ? text.replace(STRING_OR_NUMBER, keepDigits) : text);
}

export function writeExact(value: Json): string {
  const text = JSON.stringify(value);
  return text.includes(PREFIX) ? text.replace(KEPT_NUMBER, "$1$2") : text;
}

function keepDigits(token: string): string {
  return token[0] === '"' || String(Number(token)) === token ? token : `"${PREFIX}${token}"`;
}
