// What an unquoted scalar means. The servers read YAML with Jackson on SnakeYAML, which follows YAML 1.1 in part.

import type { Node, ScalarNode } from "./document.js";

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
  const fraction = fractionOf(text);
  return Number.isFinite(fraction) ? fraction : text;
}

/** Whether the servers take it for a number, and then fail to read it: `.inf`, `.nan`, `1:30.5`, `1e999`. */
export function isUnreadableNumber(text: string): boolean {
  if (text.length <= MAX_NUMBER_LENGTH && Math.abs(fractionOf(text)) === Infinity) return true;
  return /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN)|[-+]?\d[\d_]*(?::[0-5]?\d)+\.[\d_]*)$/.test(text);
}

/** Older releases know only plain decimal integers: `010` is ten, and `0x1F` or `1_000` stay text. */
export function olderScalar(text: string): string | number | bigint | undefined {
  if (text.length > MAX_NUMBER_LENGTH) return undefined;
  if (/^-?0\d+$/.test(text)) return exactInteger(BigInt(text));
  return INTEGER.test(text) && !/^-?\d+$/.test(text) ? text : undefined;
}

/** The tree as those older releases read it. */
export function withOlderScalars(node: Node): Node {
  if (node.kind === "scalar") return node.olderValue === undefined ? node : { ...node, value: node.olderValue };
  if (node.kind === "list") return { ...node, items: node.items.map(withOlderScalars) };
  return { ...node, entries: node.entries.map((entry) => ({ ...entry, value: withOlderScalars(entry.value) })) };
}

/** The string that a server makes of a scalar where it wants one: `yes` gives `true`, `007` gives `7`, `1e3` gives `1000.0`. */
export function scalarText({ value, text }: ScalarNode): string {
  if (typeof value !== "number" || INTEGER.test(text) || !FRACTION.test(text)) return String(value);
  // As Java prints a double.
  if (Object.is(value, -0)) return "-0.0";
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7);
  const [digits, exponent] = isPlain ? [String(value)] : value.toExponential().split("e");
  return (digits.includes(".") ? digits : `${digits}.0`) + (isPlain ? "" : `E${Number(exponent)}`);
}

/** A number where a double holds the integer exactly. */
export function exactInteger(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function fractionOf(text: string): number {
  return FRACTION.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
}

function yamlInteger(text: string): number | bigint {
  const digits = text.replace(/[-+_]/g, "");
  const magnitude = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  return exactInteger(text.startsWith("-") ? -magnitude : magnitude);
}
