// What a test expects: a part of a decision. Only the keys that it has are compared, and lists in any order.

import type { Decision } from "../../bindings/index.js";
import { isObject, own } from "../../bindings/internal.js";
import { expectList, isAbsent, stringOf, toJson } from "../../compiler/internal.js";
import { flag, mapOf, type Reader, record, text, texts } from "./readers.js";

export type Expectation = Readonly<Record<string, unknown>>;

/** An expectation that is empty at any level would pass whatever the policy says. */
function filled(reader: Reader): Reader {
  return (node, what, report) => {
    if (node.kind === "map" && node.entries.length === 0) {
      report.error(node.place, "empty-expectation", `${what} expects nothing`, "say what the decision must contain");
    }
    return reader(node, what, report);
  };
}

const queries: Reader = (node, what, report) => expectList(node, what, report)?.items.map(toJson);
const cells = filled(mapOf(flag));

const tenantLevel: Reader = (node, what, report) => {
  if (isAbsent(node)) return null;
  const level = stringOf(node);
  if (level !== "RW" && level !== "RO")
    report.error(node.place, "wrong-value", `${what} must be \`RW\`, \`RO\` or \`null\``);
  return level;
};

const access = record({ queries, limited_by_queries: queries, fields: texts, masked: texts, restricts_fields: flag });

const privileges = record({
  has_all_requested: flag,
  cluster: cells,
  index: filled(mapOf(cells)),
  application: filled(mapOf(filled(mapOf(cells)))),
});

const expectation = filled(
  record({
    allowed: flag,
    roles: texts,
    denied: texts,
    indices: texts,
    access: filled(mapOf(filled(access))),
    has_privileges: filled(privileges),
    tenant: tenantLevel,
    error: text,
    missing: texts,
    partial: flag,
  } satisfies Record<keyof Decision | "missing" | "partial", Reader>),
);

const SHORT_FORMS = new Map([
  ["allow", true],
  ["allowed", true],
  ["deny", false],
  ["denied", false],
]);

/** `allow` is short for `{allowed: true}`, and `deny` for `{allowed: false}`. */
export const readExpectation: Reader = (node, what, report) => {
  const allowed = SHORT_FORMS.get(stringOf(node) ?? "");
  return allowed === undefined ? expectation(node, what, report) : { allowed };
};

/** What a decision means by leaving these out of an index's `access`. */
const UNRESTRICTED = { queries: [], limited_by_queries: [], masked: [], restricts_fields: false };

/** One sentence for each way in which the decision is not as expected. */
export function differences(expected: Expectation, decision: Decision): string[] {
  // Otherwise a bad request would pass for the denial that the test expects.
  if (decision.error && expected.error === undefined) return [`the request has no answer: ${decision.error.message}`];
  const byIndex = Object.entries(decision.access ?? {}).map(([index, each]) => [index, { ...UNRESTRICTED, ...each }]);
  return compare(
    expected,
    { partial: false, ...decision, error: decision.error?.code, access: Object.fromEntries(byIndex) },
    [],
  );
}

function compare(expected: unknown, actual: unknown, path: readonly string[]): string[] {
  if (isObject(expected)) {
    return Object.entries(expected).flatMap(([key, value]) => compare(value, own(actual, key), [...path, key]));
  }
  if (inAnyOrder(expected) === inAnyOrder(actual)) return [];
  const found = actual === undefined ? "the decision has none" : `it is ${JSON.stringify(actual)}`;
  return [`expected \`${path.join(".")}\` to be ${JSON.stringify(expected)}, but ${found}`];
}

function inAnyOrder(value: unknown): string {
  return Array.isArray(value) ? `[${[...new Set(value.map(withSortedKeys))].sort()}]` : withSortedKeys(value);
}

function withSortedKeys(value: unknown): string {
  const byKey = ([a]: [string, unknown], [b]: [string, unknown]): number => (a < b ? -1 : 1);
  return JSON.stringify(value, (_, inner) =>
    isObject(inner) ? Object.fromEntries(Object.entries(inner).sort(byKey)) : inner,
  );
}
