// Reads strings, lists and embedded JSON as strictly as Elasticsearch's role parser does.

import type { Node } from "../../sources/document.js";
import { parseJson } from "../../sources/json.js";
import {
  entriesOf,
  expectList,
  expectMap,
  expectStrings,
  isAbsent,
  stringOf,
  type Text,
  wrongType,
} from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { attempt, Source } from "../../sources/source.js";

/** Where a definition comes from. A request gets more checks than what a server already holds. */
export type Origin = "request" | "export" | "roles-file";

/** A string, not a number or a boolean. Undefined, without an error, when the node is missing. */
export function strictString(node: Node | undefined, what: string, report: Report): Text | undefined {
  if (node === undefined) return undefined;
  const text = stringOf(node);
  if (text !== undefined) return { text, place: node.place };
  const help = node.kind === "scalar" && node.text !== "" ? "put it in quotes" : undefined;
  return wrongType(node, what, "a string", report, help);
}

/** A list whose items are strings, not numbers or booleans. A missing list is empty. */
export function strictStrings(node: Node | undefined, what: string, report: Report): Text[] {
  if (node === undefined) return [];
  const lone = stringOf(node);
  if (lone !== undefined) {
    const message = `${what} must be a list: the server refuses a single string, though rolecast accepts it`;
    report.warn(node.place, "string-for-list", message, "put it in `[` and `]`");
    return [{ text: lone, place: node.place }];
  }
  if (node.kind !== "list") return wrongType(node, what, "a list of strings", report) ?? [];
  return node.items.flatMap((item) => strictString(item, `an item of ${what}`, report) ?? []);
}

/** The same, where null stands for an empty list. */
export function optionalStrings(node: Node | undefined, what: string, report: Report): Text[] {
  return isAbsent(node) ? [] : strictStrings(node, what, report);
}

/** Reads a list as the server's generic parser does. Scalar items become strings, and a string is a list of one. */
export function lenientStrings(node: Node | undefined, what: string, report: Report): Text[] {
  const isOtherScalar = node?.kind === "scalar" && stringOf(node) === undefined;
  return isOtherScalar ? (wrongType(node, what, "a list of strings", report) ?? []) : expectStrings(node, what, report);
}

/** Passes the node on, and reports it if it is a list without items. */
export function nonEmpty(node: Node | undefined, what: string, report: Report): Node | undefined {
  if (node?.kind === "list" && node.items.length === 0) report.error(node.place, "empty-list", `${what} is empty`);
  return node;
}

export function itemsOf(node: Node | undefined, what: string, report: Report): readonly Node[] {
  return expectList(node, what, report)?.items ?? [];
}

/** Parses the node if it is a string of JSON, and otherwise returns it unchanged. */
export function heldJson(node: Node, report: Report): Node | undefined {
  const text = stringOf(node);
  return text === undefined ? node : attempt(report, () => parseJson(Source.within(node.place, text), report));
}

export function checkMetadata(node: Node | undefined, origin: Origin, report: Report): void {
  const metadata = expectMap(node, "`metadata`", report);
  if (origin !== "request") return;
  for (const { key, place } of entriesOf(metadata)) {
    if (!key.startsWith("_")) continue;
    report.error(
      place,
      "reserved-metadata",
      `the metadata key \`${key}\` starts with \`_\`, which is reserved`,
      "remove it",
    );
  }
}
