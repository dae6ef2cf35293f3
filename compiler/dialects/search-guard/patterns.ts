// Reads the patterns of a policy, each at its place.

import type { Pattern } from "../../model.js";
import { PatternError } from "../../patterns/error.js";
import { parseJavaPattern } from "../../patterns/search-guard.js";
import { NOTHING, type Syntax, union } from "../../patterns/syntax.js";
import type { Text } from "../../sources/read.js";
import { splitVariables } from "../../templates/variables.js";
import { reportingFaults } from "../faults.js";
import type { Context } from "./context.js";

/** A wildcard or a regex, where `${...}` is plain text. */
export function readPattern({ text, place }: Text, context: Context): Pattern {
  const syntax = context.trees.get(text) ?? reportingFaults(place, context.report, () => parse(text, context));
  if (syntax !== undefined) context.trees.set(text, syntax);
  return { text, syntax: syntax ?? NOTHING, place };
}

/** The same, with variables. */
export function readVariablePattern(written: Text, context: Context): Pattern {
  const { text, place } = written;
  if (!text.includes("${")) return readPattern(written, context);
  const syntax = reportingFaults(place, context.report, () => parseJavaPattern(splitVariables(text, context.dialect)));
  return { text, syntax: syntax ?? NOTHING, place };
}

export function readIndexPattern(written: Text, context: Context): Pattern {
  if (/^<.*>$/s.test(written.text)) {
    const message = `\`${written.text}\` is date math, whose meaning changes after compiling`;
    context.report.error(written.place, "unsupported-pattern", message, "write a wildcard instead");
  }
  return readVariablePattern(written, context);
}

export function anyOf(patterns: readonly Pattern[]): Syntax {
  return union(patterns.map(({ syntax }) => syntax));
}

/** For the patterns of the vendors' tables, which are known to parse. */
export function tablePatterns(texts: readonly string[]): Syntax {
  return union(texts.map((text) => parseJavaPattern(text)));
}

function parse(text: string, { dialect }: Context): Syntax {
  if (/\$\{env(?:base64|bc)?\./.test(text)) {
    const message = `\`${text}\` takes a value from the server's environment`;
    throw new PatternError("environment-variable", message, "put that value in its place");
  }
  return dialect === "opensearch" && text.trim() === "" ? NOTHING : parseJavaPattern(text);
}
