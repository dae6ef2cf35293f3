// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the vendors' variables

import { describe, expect, test } from "vitest";
import { renderVariable } from "../../../bindings/users/templates.js";
import { splitVariables } from "../../../compiler/templates/variables.js";
import { problem, variableQuery } from "./render.js";

const user = {
  username: "kirk",
  backend_roles: ["a", "b", "a"],
  attributes: {
    "attr.jwt.dept": "ops",
    "attr.jwt.org.unit_id": 7,
    "attr.jwt.cognito:groups": ["x", "y"],
    "attr.jwt.none": null,
    "attr.ldap.a.b": "one",
    "attr.ldap.a_b": "other",
    "user.attrs.one": "17",
    "user.attrs.many": ["p", "q"],
    "user.attrs.empty": [],
  },
};

function filled(text, dialect) {
  const pieces = splitVariables(text, dialect).map((piece) =>
    typeof piece === "string" ? piece : renderVariable(piece.value, user, ["mapped"]),
  );
  return pieces.includes(undefined) ? undefined : pieces.join("");
}

describe.each(["search-guard-6", "search-guard-7", "opensearch"])("%s", (dialect) => {
  test.each([
    ["logs-${user.name}-${user_name}", "logs-kirk-kirk"],
    ["${user.roles}|${user_roles}", '"a","b"|"a","b"'],
    ["${attr.jwt.dept}${attr_jwt_dept}", "opsops"],
    ["${attr_jwt_org_unit_id}", "7"],
    ["${attr.jwt.cognito:groups}", "[x, y]"],
    ["${attr.ldap.a.b}", "one"],
    ["$a{b}$", "$a{b}$"],
    ["${attr.jwt_dept}", undefined],
    ["${attr.jwt.none}", undefined],
    ["${attr_ldap_a_b}", undefined],
    ["${constructor}", undefined],
    ["${user.securityRoles}", dialect === "opensearch" ? '"mapped"' : undefined],
  ])("%s", (text, expected) => expect(filled(text, dialect)).toBe(expected));

  test("both spellings have one name", () => {
    const names = (text) => splitVariables(text, dialect).map(({ name }) => name);
    expect(names("${user_name}${attr_jwt_a_b}")).toEqual(["user.name", "attr.jwt.a_b"]);
    expect(names("${user.name}${attr.jwt.a_b}")).toEqual(["user.name", "attr.jwt.a_b"]);
  });

  test("a value is escaped inside a string, and is never read as a variable", () => {
    const username = '"}},"x":"${user.roles}\\';
    expect(variableQuery('{"term":{"f":"${user.name}"}}', { username }, dialect)).toEqual({ term: { f: username } });
  });

  test("outside a string only JSON values pass", () => {
    const query = (value) =>
      variableQuery('{"terms":{"f":[${attr.proxy.ids}]}}', { attributes: { "attr.proxy.ids": value } }, dialect);
    expect(query('"a", 2')).toEqual({ terms: { f: ["a", 2] } });
    expect(() => query('"a"],"g":["b"')).toThrow(problem("bad-template"));
    expect(() => query("bare")).toThrow(problem("bad-template"));
  });

  test("each backend role stays one value", () => {
    const query = (backend_roles) => variableQuery('{"terms":{"f":[${user.roles}]}}', { backend_roles }, dialect);
    expect(query(['a","admin', "b"])).toEqual({ terms: { f: ['a","admin', "b"] } });
    expect(query(undefined)).toEqual({ terms: { f: [] } });
  });

  test("a query that needs a missing value refuses, and names it", () => {
    expect(() => variableQuery('{"term":{"f":"${attr_jwt_shop}"}}', {}, dialect)).toThrow(
      problem("missing-variable", "`${attr_jwt_shop}`"),
    );
  });
});

describe("Search Guard 7's defaults and functions", () => {
  test.each([
    ["${user.attrs.many}", '"p","q"'],
    ["${user.attrs.many|toString}", "[p, q]"],
    ['${user.attrs.none?:["17"]|toList|toJson}', '["17"]'],
    ["${user.attrs.one|toList|toJson}", '["17"]'],
    ['${user.attrs.empty|head?:"no}b|dy"|toJson}', '"no}b|dy"'],
    ["${user.attrs.many|tail|head?:0|toJson}", '"q"'],
    ["${user.attrs.one|tail|head?:0|toJson}", "0"],
    ["${user.attrs.none:-a|b}-${user.attrs.one:-a}", "a|b-17"],
    ["${user.roles|toJson}${user_name|toJson}", '["a","b"]"kirk"'],
    ["${user.attrs.none|toList|toJson}", undefined],
  ])("%s", (text, expected) => expect(filled(text, "search-guard-7")).toBe(expected));
});

test.each([
  ["search-guard-7", "a-${user.name", "not closed"],
  ["search-guard-7", "${}", "no name"],
  ["search-guard-7", "${user.attrs.a|toRegexFragment}", "`toRegexFragment`"],
  ["search-guard-7", "${user.attrs.a|tojson}", "unknown function `tojson`"],
  ["search-guard-7", "${user.attrs.a?:word}", "is not JSON"],
  ["search-guard-7", "${user.attrs.a|head x}", "expected `}`"],
  ["search-guard-7", "${user.attrs|toJson}", "as a whole"],
  ["search-guard-7", "${attr.jwt.a:-b}", "cannot take a default"],
  ["search-guard-7", `\${user.name${"|head".repeat(40)}}`, "more than 32"],
  ["search-guard-7", "${env.STAGE}", "environment"],
  ["search-guard-6", "${user.name|toJson}", "only for Search Guard 7"],
  ["opensearch", "${attr.jwt.a:-b}", "only for Search Guard 7"],
  ["opensearch", "${attr.jwt.${user.name}}", "inside a variable"],
])("%s refuses %s", (dialect, text, words) => {
  expect(() => splitVariables(text, dialect)).toThrow(problem("bad-variable", words));
});
