// Reads an index entry's query, field list and masks.

import type { FieldRule, IndexGrant, Mask, Pattern, Query } from "../../model.js";
import { ANY_STRING, literal, type Syntax, sequence } from "../../patterns/syntax.js";
import type { Node } from "../../sources/document.js";
import { expectString, expectStrings, isAbsent, type Text, wrongType } from "../../sources/read.js";
import { parseVariableQuery } from "../../templates/variables.js";
import { reportingErrors } from "../pattern-errors.js";
import type { Context } from "./context.js";
import { withChildren, withKeyword } from "./field-paths.js";
import { anyOf, readPattern } from "./patterns.js";

export type Restrictions = Pick<IndexGrant, "query" | "fields" | "maskedFields">;

const EXCLUDING = /^[~!]/;

export function readRestrictions(
  { query, fields, masks }: Record<"query" | "fields" | "masks", Node | undefined>,
  context: Context,
): Restrictions {
  const { report } = context;
  return {
    query: readQuery(query, context),
    fields: fields && readFields(expectStrings(fields, "the list of fields", report), fields, context),
    maskedFields: expectStrings(masks, "the list of masked fields", report).map((mask) => readMask(mask, context)),
  };
}

function readQuery(node: Node | undefined, { report, dialect }: Context): Query | undefined {
  if (isAbsent(node)) return undefined;
  if (node.kind === "map") return wrongType(node, "a query", "a string of JSON", report, "put it in single quotes");
  const written = expectString(node, "a query", report);
  if (written === undefined || written.text === "") return undefined;
  const template = reportingErrors(node.place, report, () => parseVariableQuery(written.text, dialect));
  return template && { template, place: node.place };
}

function readFields(listed: readonly Text[], { place }: Node, context: Context): FieldRule | undefined {
  if (listed.length === 0) return undefined;
  const written = listed.map(({ text, place }) => ({
    ...readFieldPattern({ text: text.replace(EXCLUDING, ""), place }, context),
    text,
  }));
  const pathsOf = (use: "shown" | "hidden"): Syntax | undefined => {
    const patterns = written.filter(({ text }) => EXCLUDING.test(text) === (use === "hidden"));
    if (patterns.length === 0) return undefined;
    const paths = anyOf(patterns);
    return withKeyword(context.dialect === "opensearch" ? withChildren(paths, use) : paths);
  };
  return { shown: pathsOf("shown"), hidden: pathsOf("hidden"), written, place };
}

function readFieldPattern(written: Text, context: Context): Pattern {
  const { text, place } = written;
  if (!context.product.hasPlainFieldLists || !/^\/.*\/$|\?/s.test(text)) return readPattern(written, context);
  const message = `field-level security in ${context.product.release} knows only the wildcard \`*\`, so it takes \`${text}\` literally`;
  context.report.warn(place, "unsupported-pattern", message, "list the fields by name, or use `*`");
  const parts = text.split(/(\*+)/).map((part) => (part.startsWith("*") ? ANY_STRING : literal(part)));
  return { text, place, syntax: sequence(parts) };
}

/** What follows `::` says how to mask, which is the server's work. */
function readMask({ text, place }: Text, context: Context): Mask {
  const [fields, ...steps] = text.split("::");
  const { syntax } = readPattern({ text: fields, place }, context);
  const method = steps.length === 0 ? undefined : steps.join("::");
  return { text, place, method, syntax: context.dialect === "opensearch" ? withKeyword(syntax) : syntax };
}
