// Reads the rule tree of a role mapping.

import type { Field, Rule, Value } from "../../model.js";
import type { MapEntry, Node } from "../../sources/document.js";
import { expectKeys, expectMap, wrongType } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { readPattern } from "./patterns.js";
import { itemsOf, nonEmpty } from "./values.js";

export const RULE_KEYS = ["any", "all", "field", "except"];
const MAX_RULE_DEPTH = 100;
const METADATA_PREFIX = "metadata.";
const LONG_LIMIT = 2n ** 63n;

const FIELDS = new Map<string, Field>([
  ["username", { name: "username", source: "username", comparison: "exact" }],
  ["dn", { name: "dn", source: "dn", comparison: "dn" }],
  ["groups", { name: "groups", source: "groups", comparison: "dn" }],
  ["realm.name", { name: "realm.name", source: "realm", comparison: "exact" }],
]);

/** A rule with an error is read as one that is never true. */
export function readRule(node: Node, report: Report, depth = 1, parent = "rules"): Rule {
  const { place } = node;
  const never: Rule = { kind: "any", rules: [], place };
  if (depth > MAX_RULE_DEPTH) {
    report.error(place, "limit-rule-depth", `rules are nested more than ${MAX_RULE_DEPTH} deep`);
    return never;
  }
  if (node.kind === "map") expectKeys(node, RULE_KEYS, "a rule", report);
  const entry = soleEntry(node, "a rule", report);
  if (entry === undefined) return never;

  const { key, value } = entry;
  if (key === "field") return readFieldRule(value, report) ?? never;
  if (key === "any" || key === "all") {
    const rules = itemsOf(value, `\`${key}\``, report).map((item) => readRule(item, report, depth + 1, key));
    return { kind: key, rules, place };
  }
  if (key !== "except") return never;
  if (parent !== "all") {
    const help = 'wrap it: `{"all": [{"except": ...}]}`';
    report.error(entry.place, "misplaced-except", `\`except\` is allowed only in \`all\`, not in \`${parent}\``, help);
  }
  return { kind: "not", rule: readRule(value, report, depth + 1, key), place };
}

function soleEntry(node: Node, what: string, report: Report): MapEntry | undefined {
  const entries = expectMap(node, what, report)?.entries;
  if (entries === undefined || entries.length === 1) return entries?.[0];
  const help = entries.length > 1 ? "make each a rule of its own, under `all` or `any`" : undefined;
  report.error(
    (entries[1] ?? node).place,
    "bad-rule",
    `${what} must have exactly one key, but this has ${entries.length}`,
    help,
  );
  return undefined;
}

function readFieldRule(node: Node, report: Report): Rule | undefined {
  const entry = soleEntry(node, "`field`", report);
  if (entry === undefined) return undefined;
  const { key, value, place } = entry;
  if (key === "") report.error(place, "bad-rule", "the name of this field is empty");
  nonEmpty(value, `the list for \`${key}\``, report);
  const values = (value.kind === "list" ? value.items : [value]).flatMap((item) => readValue(item, report) ?? []);
  return { kind: "field", field: fieldNamed(key), values, place };
}

function readValue(node: Node, report: Report): Value | undefined {
  if (node.kind !== "scalar")
    return wrongType(node, "a field's value", "a string, a number, a boolean or null", report);
  const { value, place } = node;
  if (typeof value === "string") {
    // Unlike in a role, `?` alone does not make a pattern.
    const isPattern = value.includes("*") || (value.length > 1 && value.startsWith("/") && value.endsWith("/"));
    return isPattern
      ? { kind: "pattern", pattern: readPattern({ text: value, place }, report) }
      : { kind: "text", text: value, place };
  }
  const isNumber = typeof value === "number" || typeof value === "bigint";
  if (isNumber && (value >= LONG_LIMIT || value < -LONG_LIMIT)) {
    report.error(
      place,
      "bad-rule",
      `the number \`${node.text}\` does not fit in 64 bits`,
      "if it is an id, put it in quotes",
    );
  }
  return { kind: "scalar", value, place };
}

function fieldNamed(name: string): Field {
  if (!name.startsWith(METADATA_PREFIX)) return FIELDS.get(name) ?? { name, source: "none", comparison: "exact" };
  return { name, source: "metadata", paths: metadataPaths(name.slice(METADATA_PREFIX.length)), comparison: "exact" };
}

/** The server tries only the key as it is written. rolecast then tries it without escapes, and as a dotted path. */
function metadataPaths(written: string): string[][] {
  const steps = [""];
  for (const [piece, escaped] of written.matchAll(/\\([.() \\])|./gs)) {
    if (piece === ".") steps.push("");
    else steps[steps.length - 1] += escaped ?? piece;
  }
  const flatKeys = [...new Set([written, steps.join(".")])].map((key) => [key]);
  return steps.length > 1 ? [...flatKeys, steps] : flatKeys;
}
