// Compiles Mustache as Elasticsearch renders it, with `toJson`, `join` and `url`, into template nodes.

import type { Template, TemplateNode } from "../../assembly/layout.js";
import * as layout from "../../assembly/layout.js";
import { type Part, parseParts } from "./mustache-syntax.js";
import { applied, badTemplate, node, textNode } from "./nodes.js";
import { QueryGuard } from "./query-guard.js";

export interface MustacheOptions {
  /** A query sees `_user`, and no value can change its structure. A role template sees the flat fields of mappings. */
  readonly target: "query" | "roles";
  /** The JSON of an object. */
  readonly params?: string;
  /** What `{{name}}` does to a value; `json` unless given. */
  readonly escaping?: "json" | "none" | "url";
}

type Section = Extract<Part, { kind: "section" }>;

const JOIN_WITH_DELIMITER = /^join delimiter='(.*)'$/;

/** Throws a `PatternError`. */
export function parseMustache(source: string, options: MustacheOptions): Template {
  const guard = options.target === "roles" ? undefined : new QueryGuard();
  const template = { nodes: compileParts(parseParts(source), options, guard), params: options.params ?? "" };
  guard?.finish(template);
  return template;
}

function compileParts(parts: readonly Part[], options: MustacheOptions, guard?: QueryGuard): TemplateNode[] {
  return parts.map((part) => {
    if (part.kind === "text") return textNode(guard?.text(part.text) ?? part.text);
    if (part.kind === "section") return compileSection(part, options, guard);
    const value = applied(layout.TEMPLATE_INDEXED, lookup(part.name, options));
    const escaping = part.isRaw ? "none" : (options.escaping ?? "json");
    if (escaping === "url") return guarded(applied(layout.TEMPLATE_URL, value), guard);
    // This prints the same text. It marks, for lint, a value that the server does not escape.
    if (escaping === "none") return guarded(applied(layout.TEMPLATE_STRING, value), guard);
    // Inside a string, the guard escapes the value, and it must not be escaped twice.
    return guarded(guard?.isInString ? value : applied(layout.TEMPLATE_ESCAPED, value), guard);
  });
}

function compileSection(section: Section, options: MustacheOptions, guard?: QueryGuard): TemplateNode {
  const { name, isInverted, parts } = section;
  const helper = isInverted ? "" : name.toLowerCase();
  if (helper === "url") {
    return guarded(applied(layout.TEMPLATE_URL, sequence(compileParts(parts, options))), guard);
  }
  if (helper === "tojson") {
    return guarded(applied(layout.TEMPLATE_BARE_JSON, operandOf(section, options)), guard);
  }
  const delimiter = helper === "join" ? "," : JOIN_WITH_DELIMITER.exec(name)?.[1];
  if (delimiter !== undefined && !isInverted) return compileJoin(operandOf(section, options), delimiter, guard);

  const compileBody = (): TemplateNode[] => compileParts(parts, options, guard);
  const body = guard ? guard.optional(`section \`${name}\``, compileBody) : compileBody();
  const kind = isInverted ? layout.TEMPLATE_INVERTED : layout.TEMPLATE_SECTION;
  return node(kind, "", lookup(name, options), sequence(body));
}

/** Items are guarded one by one, so that a delimiter such as `","` is the author's text and may end a string. */
function compileJoin(list: TemplateNode, delimiter: string, guard?: QueryGuard): TemplateNode {
  // The server fails on a null item.
  const item = node(layout.TEMPLATE_REQUIRED, list.text, node(layout.TEMPLATE_LOOKUP, "."));
  const guardedItem = guarded(item, guard);
  // For a value that is not a list, the server prints the name.
  guard?.optional(`the name \`${list.text}\``, () => guard.text(list.text));
  const between = guard?.optional(`the delimiter \`${delimiter}\``, () => guard.text(delimiter)) ?? delimiter;
  return node(layout.TEMPLATE_JOIN, between, list, guardedItem);
}

/** The value that the body of `toJson` or `join` names. The server does not trim the name, and blanks a tag there. */
function operandOf({ name, parts }: Section, options: MustacheOptions): TemplateNode {
  if (parts.length !== 1) {
    throw badTemplate(`\`${name}\` must contain exactly one name`, `write \`{{#${name}}}NAME{{/${name}}}\``);
  }
  return lookup(parts[0].kind === "text" ? parts[0].text : "", options);
}

function lookup(name: string, { target }: MustacheOptions): TemplateNode {
  let path = name.includes(".") && name !== "." ? name.split(".") : [];
  // Mappings see each key of `metadata` as one flat name. A path may lead on into an object, though not into a list.
  if (target === "roles" && path[0] === "metadata" && path.length > 2 && !/^(size|\+?\d+)$/.test(path[2])) {
    path = [`metadata.${path[1]}`, ...path.slice(2)];
  }
  return { kind: layout.TEMPLATE_LOOKUP, text: name, children: path.map(textNode) };
}

function sequence(children: TemplateNode[]): TemplateNode {
  return { kind: layout.TEMPLATE_SEQUENCE, text: "", children };
}

function guarded(value: TemplateNode, guard?: QueryGuard): TemplateNode {
  return guard?.value(value) ?? value;
}
