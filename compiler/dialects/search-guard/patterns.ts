// Reads the patterns of a policy, each at its place.

import type { Pattern } from "../../model.js";
import { PatternError } from "../../patterns/error.js";
import { parseJavaPattern } from "../../patterns/search-guard.js";
import { ANY_STRING, complement, literal, NOTHING, type Syntax, sequence, union } from "../../patterns/syntax.js";
import type { Text } from "../../sources/read.js";
import { splitVariables } from "../../templates/variables.js";
import { reportingErrors } from "../pattern-errors.js";
import type { Context } from "./context.js";

/** A request for all indices is checked as the name `*`, which is not an index. */
const EVERY_INDEX = complement(literal("*"));
const FLAT_ATTRIBUTE = /\$\{attr[._]/;

/** A wildcard or a regex, where `${...}` is plain text. */
export function readPattern({ text, place }: Text, context: Context): Pattern {
  const syntax = context.trees.get(text) ?? reportingErrors(place, context.report, () => parse(text, context));
  if (syntax !== undefined) context.trees.set(text, syntax);
  return { text, syntax: syntax ?? NOTHING, place };
}

/** Search Guard also has the cluster resolve it, as it would a name in a request. */
export function readIndexPattern(written: Text, context: Context): Pattern {
  const { text, place } = written;
  const { report, dialect } = context;
  if (/^<.*>$/s.test(text)) {
    const message = `\`${text}\` is date math, whose meaning changes after compiling`;
    report.error(place, "unsupported-pattern", message, "write a wildcard instead");
  } else if (dialect !== "opensearch" && text.startsWith("_")) {
    if (text === "_all") return { text, syntax: EVERY_INDEX, place };
    const message = `\`${text}\` starts with \`_\`, so every request of a user with this role fails`;
    report.error(place, "invalid-pattern", message, "remove it, because no index has such a name");
  }
  return readVariablePattern(written, context);
}

export function readTenantPattern(written: Text, context: Context): Pattern {
  if (context.product.hasPlainTenantVariables && written.text.includes("${")) return readTenantName(written, context);
  return withoutFlatAttribute(written, NOTHING, "matches no tenant", context) ?? readVariablePattern(written, context);
}

function readTenantName(written: Text, context: Context): Pattern {
  const { text, place } = written;
  if (!text.startsWith("${attr")) {
    const message = `${context.product.release} does not fill in \`${text}\`, so it matches no tenant`;
    context.report.warn(place, "unfilled-variable", message, "start the pattern with an `attr` variable");
    return { text, syntax: NOTHING, place };
  }
  const { pieces = [] } = readVariablePattern(written, context);
  const syntax = sequence(pieces.map((piece) => (typeof piece === "string" ? literal(piece) : piece)));
  return { text, syntax, place, pieces };
}

export function readExclusionPattern(written: Text, context: Context): Pattern {
  return (
    withoutFlatAttribute(written, ANY_STRING, "excludes every index", context) ?? readIndexPattern(written, context)
  );
}

export function anyOf(patterns: readonly Pattern[]): Syntax {
  return union(patterns.map(({ syntax }) => syntax));
}

/** For the patterns of the vendors' tables, which are known to parse. */
export function tablePatterns(texts: readonly string[]): Syntax {
  return union(texts.map((text) => parseJavaPattern(text)));
}

function readVariablePattern(written: Text, context: Context): Pattern {
  const { text, place } = written;
  if (!text.includes("${")) return readPattern(written, context);
  const pieces = reportingErrors(place, context.report, () => splitVariables(text, context.dialect));
  const syntax = pieces && reportingErrors(place, context.report, () => parseJavaPattern(pieces));
  return { text, syntax: syntax ?? NOTHING, place, pieces };
}

/** In some places Search Guard 7 does not fill in `attr.*`, so that the pattern means `syntax` for every user. */
function withoutFlatAttribute(written: Text, syntax: Syntax, effect: string, context: Context): Pattern | undefined {
  const { text, place } = written;
  if (context.dialect !== "search-guard-7" || !FLAT_ATTRIBUTE.test(text)) return undefined;
  const message = `Search Guard 7 does not fill in \`attr\` variables here, so \`${text}\` ${effect}`;
  context.report.warn(place, "unfilled-variable", message, "map the value to `user.attrs.NAME`, and use that");
  return { text, syntax, place };
}

function parse(text: string, { dialect }: Context): Syntax {
  if (/\$\{env(?:base64|bc)?\./.test(text)) {
    const message = `\`${text}\` takes a value from the server's environment`;
    throw new PatternError("environment-variable", message, "replace the variable with its value");
  }
  return dialect === "opensearch" && text.trim() === "" ? NOTHING : parseJavaPattern(text);
}
