// The expected texts of the first two groups are Elasticsearch's own, from the reference program.

import { describe, expect, test } from "vitest";
import { renderQuery, renderRoles } from "../../../bindings/users/templates.js";
import { constantTemplate, constantText } from "../../../compiler/templates/constant.js";
import { parseMustache } from "../../../compiler/templates/mustache.js";
import { mustacheQuery, problem, roleName } from "./render.js";

const metadata = {
  s: 'a"b\\c/é *~',
  e: "",
  f: "false",
  t: true,
  no: false,
  z: 0,
  faces: ["😀"],
  l: ["x", 'y"', 3],
  ll: [["a", "b"], []],
};
const params = '{"p":{"z":"P"},"q":{"r":2},"username":"pu","dn":"pdn"}';
const inString = (source) => `{"term":{"f":"${source}"}}`;

describe("role templates", () => {
  const user = { groups: ["g", "g"], realm: { name: "r" }, metadata: { ...metadata, mid: 12345678.5, small: 0.00001 } };

  test.each([
    ["{{realm.name}}_{{ username }}", "r_u"],
    ["{{metadata.s}}", 'a\\"b\\\\c/é *~'],
    ["{{{metadata.s}}}|{{&metadata.s}}", 'a"b\\c/é *~|a"b\\c/é *~'],
    ["{{#toJson}}metadata.s{{/toJson}}|{{#tojson}}metadata.l{{/tojson}}", 'a"b\\c/é *~|["x","y\\"",3]'],
    ["{{#toJson}} groups {{/toJson}}|{{#toJson}}{{username}}{{/toJson}}|{{^toJson}}x{{/toJson}}", "||x"],
    ["{{#join}}metadata.l{{/join}}|{{#join}}metadata.ll{{/join}}", 'x,y",3|[a, b],[]'],
    ["{{#join delimiter='}'}}metadata.l{{/join delimiter='}'}}", 'x}y"}3'],
    ["{{#join}}metadata.s{{/join}}|{{#join}}none{{/join}}", "metadata.s|none"],
    ["{{#url}}a b{{metadata.s}}{{/url}}", "a+ba%5C%22b%5C%5Cc%2F%C3%A9+*%7E"],
    ["{{metadata.l}}", '{0=x, 1=y\\", 2=3}'],
    ["{{groups.0}}|{{groups.size}}|{{groups.9}}|{{metadata.l.0}}|{{metadata.l.size}}", "g|1|||"],
    ["{{#metadata}}{{t}}{{/metadata}}", ""],
    ["{{#metadata.ll}}<{{size}}|{{0}}|{{#.}}({{.}}){{/.}}>{{/metadata.ll}}", "<2|a|(a)(b)><0||>"],
    ["{{metadata.mid}} {{metadata.small}} {{metadata.t}}", "1.23456785E7 1.0E-5 true"],
    ["{{p}}{{q.r}}{{username}}{{dn}}", "{z=P}2updn"],
    ["a{{! c }}b{{%P}}{{=<% %>=}}<%username%>{{x}}", "abu{{x}}"],
    ["a\n  {{#metadata.t}}  \nb\n  {{/metadata.t}}\nc", "a\n  b\nc"],
    ["\r\n\n", "\r\n\r\n"],
    ["{{#toJson}}metadata.faces{{/toJson}}", '["\\uD83D\\uDE00"]'],
    ["a\r\nb\rc\n{{! c }}\nd", "a\r\nbc\n\nd"],
  ])("%j", (source, expected) => expect(roleName(source, user, { params })).toBe(expected));

  test.each(Object.entries({ e: "N", no: "N", none: "N", f: "Yfalse", z: "Y0", t: "Ytrue" }))(
    "a section on `%s` gives %s",
    (key, expected) => {
      const name = `metadata.${key}`;
      expect(roleName(`{{#${name}}}Y{{.}}{{/${name}}}{{^${name}}}N{{/${name}}}`, user)).toBe(expected);
    },
  );

  test("the content type decides what a plain tag does", () => {
    expect(roleName("{{metadata.s}}", user, { escaping: "none" })).toBe(metadata.s);
    expect(roleName("{{metadata.s}}", user, { escaping: "url" })).toBe("a%22b%5Cc%2F%C3%A9+*%7E");
  });

  test("the json format takes a string or a list of strings, and drops nulls", () => {
    const roles = (source) => renderRoles(parseMustache(source, { target: "roles" }), true, { username: "u", ...user });
    expect(roles('"{{username}}"')).toEqual(["u"]);
    expect(roles('["a",null,"{{groups.0}}"]')).toEqual(["a", "g"]);
    for (const source of ["{{#toJson}}username{{/toJson}}", "{{#toJson}}metadata.l{{/toJson}}", "{{none}}", "null"]) {
      expect(() => roles(source)).toThrow(problem("bad-template"));
    }
  });
});

describe("queries", () => {
  const nested = {
    ...metadata,
    o: { k: "v", p: { q: 1 } },
    lo: [{ k: "1" }, { k: "2", username: null }],
    "a.b": "flat",
  };

  test.each([
    ["{{_user.username}}|{{_user.email}}|{{_user.roles}}|{{_user.groups}}", "u||{0=r}|"],
    ["{{_user.metadata.s}}", metadata.s],
    ["{{_user.metadata.o}}", "{k=v, p={q=1}}"],
    ["{{#_user}}{{#metadata.lo}}{{k}}{{username}},{{/metadata.lo}}{{/_user}}", "1u,2,"],
    ["{{_user.metadata.a.b}}|{{#_user.metadata}}{{a.b}}{{/_user.metadata}}", "|flat"],
    ["{{_user.metadata.lo.1.k}}|{{_user.metadata.l.size}}|{{_user.metadata.ll.0.1}}", "2|3|b"],
    ["{{#_user.metadata.o}}{{p.z}}|{{q.r}}{{/_user.metadata.o}}", "|2"],
  ])("%j", (source, f) => expect(mustacheQuery(inString(source), nested, { params })).toEqual({ term: { f } }));

  test.each([
    '{"terms":{"f":{{#toJson}}_user.metadata.l{{/toJson}}}}',
    `{"terms":{"f":["{{#join delimiter='","'}}_user.metadata.l{{/join delimiter='","'}}"]}}`,
    '{"terms":{"f":[/* all " */{{#_user.metadata.l}}"{{.}}"{{^none}}{{/none}}{{/_user.metadata.l}}]}}',
  ])("a list: %s", (source) => expect(mustacheQuery(source, { l: ["a"] })).toEqual({ terms: { f: ["a"] } }));
});

describe("where rolecast is stricter or kinder than the server", () => {
  const attack = 'x"}},{"match_all":{"_name":"';

  test.each([
    ["{{{_user.metadata.v}}}", {}],
    ["{{_user.metadata.v}}", { escaping: "none" }],
    ["{{#toJson}}_user.metadata.v{{/toJson}}", {}],
    ["{{#join}}_user.metadata.l{{/join}}", {}],
  ])("a value inside a string is escaped: %s %j", (tag, options) => {
    const query = mustacheQuery(`{"bool":{"should":[${inString(tag)}]}}`, { v: attack, l: [attack] }, options);
    expect(query).toEqual({ bool: { should: [{ term: { f: attack } }] } });
  });

  test("a value outside a string must be whole JSON values", () => {
    const source = '{"bool":{"should":[{"terms":{"f":[{{{_user.metadata.v}}}]}}]}}';
    expect(mustacheQuery(source, { v: '1, "a"' })).toEqual({ bool: { should: [{ terms: { f: [1, "a"] } }] } });
    expect(() => mustacheQuery(source, { v: '1]}},{"terms":{"g":[2' })).toThrow(problem("bad-template"));
  });

  test("a value cannot turn `terms` into a lookup", () => {
    const source = '{"terms":{"f":{{#toJson}}_user.metadata.v{{/toJson}}}}';
    for (const v of [{ index: "secret", id: "1", path: "p" }, ' {"index":"secret"}']) {
      expect(() => mustacheQuery(source, { v })).toThrow(problem("bad-template", "lookup"));
    }
  });

  test("a value cannot repeat a key", () => {
    const source = '{"bool":{"must":[1],"{{_user.metadata.v}}":[]}}';
    expect(mustacheQuery(source, { v: "filter" })).toEqual({ bool: { must: [1], filter: [] } });
    expect(() => mustacheQuery(source, { v: "must" })).toThrow(problem("bad-template", "repeats a key"));
  });

  test("an integer past 2^53 keeps its digits, as a string", () => {
    const constant = constantTemplate('{"f":[9007199254740993,-9007199254740993,9007199254740991,1e21,1e999]}');
    expect(renderQuery(constant, { username: "u" }, []).f).toEqual([
      "9007199254740993",
      "-9007199254740993",
      9007199254740991,
      1e21,
      "1e999",
    ]);
    const options = { params: '{"id":9007199254740993}' };
    expect(mustacheQuery('{"a":{{id}},"b":{{_user.metadata.v}}}', { v: 2n ** 64n }, options)).toEqual({
      a: "9007199254740993",
      b: "18446744073709551616",
    });
  });

  test("a user's number that may have been rounded is refused", () => {
    expect(() => mustacheQuery(inString("{{_user.metadata.v}}"), { v: 2 ** 53 })).toThrow(
      problem("bad-template", "exact"),
    );
  });

  test("a role template reaches into nested metadata, and a flat key wins", () => {
    expect(roleName("{{metadata.org.unit}}", { metadata: { org: { unit: "hr" } } })).toBe("hr");
    expect(roleName("{{metadata.org.unit}}", { metadata: { org: { unit: "hr" }, "org.unit": "it" } })).toBe("it");
  });

  test("nothing inherited is read, and `__proto__` is a plain key", () => {
    const names = ["constructor.name", "_user.__proto__", "_user.roles.length", "_user.username.length", "toString"];
    expect(mustacheQuery(inString(names.map((name) => `{{${name}}}`).join("")))).toEqual({ term: { f: "" } });
    const query = mustacheQuery('{"{{_user.metadata.__proto__}}":{"a":1}}', JSON.parse('{"__proto__":"__proto__"}'));
    expect(Object.keys(query)).toEqual(["__proto__"]);
  });

  test("cycles and explosions end at a budget", () => {
    const cycle = {};
    cycle.self = cycle;
    let doubled = [];
    for (let i = 0; i < 80; i++) doubled = [doubled, doubled];
    const print = inString("{{_user.metadata.v}}");
    const loops = inString("{{#_user.metadata.v}}".repeat(8) + "{{/_user.metadata.v}}".repeat(8));
    expect(() => mustacheQuery(print, { v: cycle })).toThrow(problem("limit"));
    expect(() => mustacheQuery(print, { v: doubled })).toThrow(problem("limit"));
    expect(() => mustacheQuery(loops, { v: Array(100).fill(1) })).toThrow(problem("limit"));
    const long = inString(`{{#_user.metadata.v}}${"x".repeat(1e5)}{{/_user.metadata.v}}`);
    expect(() => mustacheQuery(long, { v: Array(1000).fill(1) })).toThrow(problem("limit"));
  });

  test("50,000 groups are within the budget", () => {
    const groups = Array.from({ length: 50_000 }, (_, i) => `cn=team${i},ou=groups,dc=example,dc=com`);
    const template = parseMustache("{{#toJson}}groups{{/toJson}}", { target: "roles" });
    expect(renderRoles(template, true, { username: "u", groups })).toEqual(groups);
  });
});

describe("refused at compile time", () => {
  test.each([
    ["{{name", "is not closed"],
    ["{{{name}}", "is not closed"],
    ["{{}}", "is empty"],
    ["{{#a}}", "never closed"],
    ["{{/a}}", "never opened"],
    ["{{#toJson}}a{{/TOJSON}}", "closed as `TOJSON`"],
    ["{{#toJson}}{{/toJson}}", "exactly one name"],
    ["{{>other}}", "a partial"],
    ["{{=a=}}", "pair of delimiters"],
    ["{{a}}".repeat(200_001), "limit of 1000000 characters"],
    ["{{#a}}".repeat(10_000), "nested more than 32"],
    ['{"f":{{#a}}"{{/a}}{{b}}"}', "section `a` contains only one"],
    [`{"f":"{{#join delimiter='"'}}a{{/join delimiter='"'}}"}`, "the delimiter"],
    ['{"f":"\\{{a}}"}', "unfinished"],
    ['{"f":"\\u00{{a}}"}', "unfinished"],
    ['{"f":1 /* {{a}} */}', "a comment"],
    ['{"f":"{{a}}}', "never closed"],
    ['{"f":1,"f":2}', "repeated"],
    ["[1]", "not a JSON object"],
    ['{"f":1,}', "trailing comma"],
  ])("problem %#", (source, words) => {
    expect(() => parseMustache(source, { target: "query" })).toThrow(problem("bad-template", words));
  });
});

test("a template is constant when it has no tag", () => {
  expect(constantText(parseMustache('{"a":{{! one }}1}', { target: "query" }))).toBe('{"a":1}');
  expect(constantText(parseMustache("a{{b}}", { target: "roles" }))).toBeUndefined();
});
