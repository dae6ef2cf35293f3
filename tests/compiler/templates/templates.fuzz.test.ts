// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the vendors' variables

import fc from "fast-check";
import { expect } from "vitest";
import { RolecastError } from "../../../bindings/error.js";
import { renderQuery, renderRoles } from "../../../bindings/users/templates.js";
import { PatternError } from "../../../compiler/patterns/error.js";
import { constantText } from "../../../compiler/templates/constant.js";
import { parseMustache } from "../../../compiler/templates/mustache.js";
import { parseVariableQuery } from "../../../compiler/templates/variables.js";
import { testProperty } from "../../support/property.js";
import { mustacheQuery, variableQuery } from "./render.js";

const soupOf = (words, maxLength = 14) => fc.array(fc.constantFrom(...words), { maxLength }).map((all) => all.join(""));
const PUNCTUATION = [...'"\\{}[],: \n1a', "\\u00", '","', '":"', '"}},{"', "/*", "*/", "//", "null", "\ud800"];
const hostile = fc.oneof(soupOf(PUNCTUATION, 6), fc.string({ unit: "binary" }), fc.json({ maxDepth: 2 }));

/** Undefined if `attempt` throws that kind of error. Any other kind fails the property. */
function unless(kind, attempt) {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof kind) return undefined;
    throw error;
  }
}

function rendersOrRefuses(template, user) {
  if (template === undefined) return;
  const query = unless(RolecastError, () => renderQuery(template, user, ["r"]));
  if (constantText(template) !== undefined) expect(query).toBeTypeOf("object");
}

const MUSTACHE_WORDS = [
  ...PUNCTUATION,
  ...["{{", "}}", "{{{", "}}}", "{{=< >=}}", "<", ">", "#", "/", "^", "!", "=", ".", "_user.metadata", "\r"],
  ...["_user.metadata", "v", ".", "toJson", "join", "url", "join delimiter='\"'"].flatMap((name) =>
    ["", "#", "^", "/"].map((sigil) => `{{${sigil}${name}}}`),
  ),
];
const framed = (words) =>
  fc
    .tuple(fc.constantFrom(["", ""], ['{"f":"', '"}'], ['{"f":[', "]}"]), soupOf(words))
    .map(([ends, middle]) => ends.join(middle));

testProperty(
  "any Mustache source is refused, or renders, or is refused for that user",
  fc.property(framed(MUSTACHE_WORDS), fc.jsonValue({ maxDepth: 2 }), fc.boolean(), (source, v, isJson) => {
    const user = { username: "u", metadata: { v } };
    const parse = (target) => unless(PatternError, () => parseMustache(source, { target }));
    rendersOrRefuses(parse("query"), user);
    const roles = parse("roles");
    if (roles) unless(RolecastError, () => renderRoles(roles, isJson, user));
  }),
  1500,
);

const VARIABLE_WORDS = [
  ...PUNCTUATION,
  "${",
  "${user.attrs.v",
  "${user.roles",
  "}",
  "?:",
  ":-",
  "|",
  "|head",
  "|toJson",
];

testProperty(
  "any text with variables is refused, or renders, or is refused for that user",
  fc.property(framed(VARIABLE_WORDS), fc.jsonValue({ maxDepth: 2 }), (text, v) => {
    const template = unless(PatternError, () => parseVariableQuery(text, "search-guard-7"));
    rendersOrRefuses(template, { username: "u", attributes: { "user.attrs.v": v } });
  }),
  1500,
);

/** Ways to put the value `v` into a query. `l` is the list of it alone. */
const MUSTACHE_TAGS = [
  "{{_user.metadata.v}}",
  "{{{_user.metadata.v}}}",
  "{{#toJson}}_user.metadata.v{{/toJson}}",
  "{{#join}}_user.metadata.l{{/join}}",
  "{{#_user.metadata.l}}{{&.}}{{/_user.metadata.l}}",
];
const renderers = fc.constantFrom(
  ...MUSTACHE_TAGS.flatMap((tag) =>
    ["json", "none"].map((escaping) => (frame, v) => mustacheQuery(frame(tag), { v, l: [v] }, { escaping })),
  ),
  (frame, v) => variableQuery(frame("${attr.jwt.v}"), { attributes: { "attr.jwt.v": v } }),
  (frame, v) => variableQuery(frame("${user_name}"), { username: v }),
);

testProperty(
  "inside a string, a value changes that string and nothing else",
  fc.property(renderers, hostile, hostile, hostile, (render, before, after, value) => {
    fc.pre(!/[{$]/.test(before + after));
    const inner = (text) => JSON.stringify(text).slice(1, -1);
    const frame = (tag) => `{"a":["first",{"f":"${inner(before)}${tag}${inner(after)}"},"last"]}`;
    expect(render(frame, value)).toEqual({ a: ["first", { f: before + value + after }, "last"] });
  }),
  1000,
);

testProperty(
  "outside a string, values fill their own list and nothing else, even when two of them conspire",
  fc.property(renderers, hostile, (render, value) => {
    const frame = (tag) => `{"a":[{"f":[${tag}]},"middle",{"g":[${tag}]}],"z":0}`;
    const query = unless(RolecastError, () => render(frame, value));
    if (query === undefined) return;
    expect(query).toEqual({ a: [{ f: expect.any(Array) }, "middle", { g: query.a[0].f }], z: 0 });
  }),
  1000,
);
