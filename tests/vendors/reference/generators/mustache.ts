// Generates Elasticsearch policies that are about their Mustache: sections, helpers, white space, paths and escaping.
// It leaves out what the server prints in hash order, and what rolecast escapes in a query although the server does not.

import type { User } from "rolecast";
import type { Generator, Random } from "./random.js";

const TEXTS = ["a", "b-", " ", "  ", "\t", "\n", "\r\n", "\r", "é", "}", ".", "%"];
const STRINGS = ["", "x", "false", "two words", 'q"uote', "back\\slash", "é/ü", "{{username}}", "a&b=c+d", "😀"];
const SCALARS = [...STRINGS, true, false, 0, 7, -12, 1.5, 0.00025, 12345678.5];
const CONTENT_TYPES = [undefined, undefined, "application/json", "text/plain", "application/x-www-form-urlencoded"];
const PARAMS = { p: "param", list: ["m", "n"], deep: { k: "outer", l: [1, 2] }, username: "hidden", dn: "no dn" };
const PARAM_NAMES = ["p", "list", "list.1", "list.size", "list.7", "deep.k", "deep.l", "deep.z.k", "p.k", "none"];

interface Words {
  /** Names whose values print the same on every run. */
  readonly names: readonly string[];
  /** Names that may only open a section. */
  readonly holders: readonly string[];
  readonly texts: readonly string[];
  /** Whether a value may be printed without escaping. */
  readonly allowsRaw: boolean;
}

const ROLE_WORDS: Words = {
  names: [
    ...PARAM_NAMES,
    ...["username", "dn", "groups", "groups.0", "groups.size", "realm.name", "realm", "k"],
    ...["metadata", "metadata.a", "metadata.b", "metadata.l", "metadata.l.0", "metadata.l.size", "metadata.x.y"],
  ],
  holders: ["deep"],
  texts: [...TEXTS, '"', "\\"],
  allowsRaw: true,
};

const QUERY_WORDS: Words = {
  names: [
    ...PARAM_NAMES,
    ...["username", "email", "full_name", "roles", "roles.0", "dn", "groups"].map((key) => `_user.${key}`),
    ...["a", "b", "l", "l.0", "l.size", "o.k", "o.deep.k", "x.y", "z.k"].map((key) => `_user.metadata.${key}`),
    ...["k", "a", "x.y", "o.k", "metadata.a", "username"],
  ],
  holders: ["deep", "_user", "_user.metadata", "_user.metadata.o"],
  texts: [...TEXTS.filter((text) => !/[\r\n\t]/.test(text)), '\\"', "\\\\", "\\u0041"],
  allowsRaw: false,
};

function section(name: string, body: string, sigil = "#"): string {
  return `{{${sigil}${name}}}${body}{{/${name}}}`;
}

/** `inItem` says that `.` is a plain value here. */
function source(random: Random, words: Words, depth: number, inItem = false): string {
  const name = (): string => random.pick(words.names);
  const printed = (): string => (inItem && random.chance(0.4) ? "." : name());
  const raw = words.allowsRaw ? 1 : 0;
  const nested = depth > 0 ? 1 : 0;
  const inner = (isItem: boolean): string => source(random, words, depth - 1, isItem);
  const part = (): string =>
    random.weighted(
      [6, () => random.pick(words.texts)],
      [4, () => `{{${random.pick(["", " "])}${printed()}}}`],
      [raw, () => random.pick([`{{{${printed()}}}}`, `{{& ${printed()} }}`])],
      [raw, () => section(random.pick(["toJson", "tojson"]), printed())],
      [raw, () => section(random.pick(["join", "JOIN", "join delimiter=' or '"]), printed())],
      [0.3, () => "{{! note }}"],
      [3 * nested, () => section(name(), inner(true))],
      [nested, () => section(random.pick(words.holders), inner(false))],
      [nested, () => section(name(), inner(inItem), "^")],
      [nested, () => section("url", source(random, { ...words, allowsRaw: true }, depth - 1, inItem))],
    );
  return random.many(1, 4, part).join("");
}

function user(random: Random, isNested: boolean): User {
  const scalar = (): unknown => random.pick(SCALARS);
  const list = (): unknown[] => random.many(0, 3, () => (random.chance(0.1) ? [scalar()] : scalar()));
  const entries = { a: scalar(), b: random.chance(0.5) ? scalar() : list(), l: list(), "x.y": scalar() };
  const nested = { o: { k: random.chance(0.3) ? null : scalar(), deep: random.pick([{}, { k: "inner" }]) } };
  return {
    username: random.pick(STRINGS.slice(1)),
    dn: random.pick([undefined, "cn=A B,dc=x"]),
    groups: random.some(STRINGS, 0, 1),
    realm: { name: "ldap1" },
    email: random.pick([undefined, "a@b.c"]),
    metadata: Object.fromEntries(random.some(Object.entries({ ...entries, ...(isNested ? nested : {}) }), 2, 5)),
  };
}

function roleTemplateSuite(random: Random): ReturnType<Generator> {
  const role_templates = random.many(1, 4, () => {
    const content_type = random.pick(CONTENT_TYPES);
    const options = content_type && { content_type };
    return { template: { source: source(random, ROLE_WORDS, 3), params: PARAMS, options } };
  });
  const mapping = { enabled: true, rules: { field: { username: "*" } }, role_templates };
  return {
    files: { "mappings.json": JSON.stringify({ mapping }) },
    requests: random.many(10, 10, () => ({ user: user(random, false) })),
  };
}

function querySuite(random: Random): ReturnType<Generator> {
  const text = random.weighted(
    [6, () => `{"term":{"f":"${source(random, QUERY_WORDS, 3)}"}}`],
    [1, () => `{"terms":{"f":[${section("_user.metadata.l", '"{{.}}",')}"last"]}}`],
    [1, () => `{"terms":{"f":${section("toJson", random.pick(["_user.roles", "list", "_user.metadata.o"]))}}}`],
  );
  const query = { template: { source: text, params: PARAMS } };
  return {
    files: { "roles.json": JSON.stringify({ reader: { indices: [{ names: ["i"], privileges: ["read"], query }] } }) },
    requests: random.many(10, 10, () => ({
      user: { ...user(random, true), roles: ["reader"] },
      action: "indices:data/read/search",
      indices: ["i"],
    })),
  };
}

export const generate: Generator = (random) => (random.chance(0.5) ? roleTemplateSuite(random) : querySuite(random));
