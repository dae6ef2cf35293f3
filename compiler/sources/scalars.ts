// What an unquoted scalar means. The servers read YAML with Jackson on SnakeYAML, which follows YAML 1.1 in part.

import type { ScalarNode } from "./document.js";

type Scalar = ScalarNode["value"];

const WORDS = new Map<string, Scalar>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE", "yes", "Yes", "YES", "on", "On", "ON"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE", "no", "No", "NO", "off", "Off", "OFF"].map((word) => [word, false] as const),
]);

const INTEGER = /^[-+]?(?:0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0_*[0-7][0-7_]*|0|[1-9][\d_]*)$/;
const FRACTION = /^[-+]?(?:\d[\d_]*\.[\d_]*(?:[eE][-+]?\d+)?|\d[\d_]*[eE][-+]?\d+|\._*\d[\d_]*(?:[eE][-+]?\d+)?)$/;

/** Longer runs of digits stay text, as on the servers. */
export const MAX_NUMBER_LENGTH = 1000;

export function plainScalar(text: string): Scalar {
  const word = WORDS.get(text);
  if (word !== undefined) return word;
  if (text.length > MAX_NUMBER_LENGTH) return text;
  if (INTEGER.test(text)) return yamlInteger(text);
  const fraction = FRACTION.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
  return Number.isFinite(fraction) ? fraction : text;
}

/** A number where a double holds the integer exactly. */
export function exactInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function yamlInteger(text: string): number | bigint {
  const digits = text.replace(/[-+_]/g, "");
  const magnitude = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  return exactInteger(text.startsWith("-") ? -magnitude : magnitude);
}
