// The evaluator's DN parser and its shortcuts, against the compiler's parser and a plain reading of the server's rule.

import fc from "fast-check";
import { expect, test } from "vitest";
import { foldCase, normalizeDn } from "../../compiler/patterns/dn.js";
import { elasticsearchPolicy, mappingsOf } from "../support/policies.js";
import { testProperty } from "../support/property.js";

const PIECES = [
  ..."aAb  ",
  ..."ıİſΣςßÉéᾳᾼ😀\u212aȺ𐐀",
  "\\,",
  "\\2C",
  "\\c3\\89",
  "\\ff",
  "\\ ",
  "\\",
  '"',
  "#",
  "=",
  "<",
  "\t",
];
const text = fc
  .array(fc.constantFrom("a", "B", "sales", "x y", ...PIECES), { maxLength: 3 })
  .map((all) => all.join(""));
const value = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom("a", "A", "i", "Example Corp") },
  { weight: 3, arbitrary: text },
  text.map((inner) => `"${inner}"`),
  fc.constantFrom("#040161", "#04810141", "#0400", "#0402ff", "#04", "#0480", "#04850000000000", "#0401610"),
);
const pair = fc
  .tuple(fc.constantFrom("cn", "cn", "CN", "dc", " ou ", "É", "a+b", ""), value)
  .map((both) => both.join("="));
const separator = fc.constantFrom(",", ",", ",", ", ", ";", "+");
const dn = fc.oneof(
  {
    weight: 9,
    arbitrary: fc
      .array(fc.tuple(pair, separator), { minLength: 1, maxLength: 3 })
      .map((all) => all.flat().slice(0, -1).join("")),
  },
  text,
);

function matches(rule, group) {
  const normal = normalizeDn(group);
  if (rule.startsWith("*")) {
    const ending = rule.slice(1);
    const spellings = [group, normal, group.toLowerCase(), group.toUpperCase()];
    if (spellings.some((each) => each?.endsWith(ending.replace(/\\(.)/gsu, "$1")))) return true;
    const base = ending.startsWith(",") ? normalizeDn(ending.slice(1)) : undefined;
    return base !== undefined && Boolean(normal) && (base === "" || normal.endsWith(`,${base}`));
  }
  if (foldCase(rule) === foldCase(group)) return true;
  return normal !== undefined && (normalizeDn(rule) ?? foldCase(rule)) === normal;
}

testProperty(
  "a group matches a DN, a subtree or a suffix as the server's rule says",
  fc.property(fc.array(dn, { minLength: 10, maxLength: 25 }), (names) => {
    const normals = names.map((name) => normalizeDn(name) ?? name);
    const rules = [...names, ...normals, ...names.slice(0, 8).map((name) => `*,${name}`), `*${names[0]}`];
    const named = rules.map((rule, i) => [`r${i}`, rule]);
    const policy = elasticsearchPolicy({
      mappings: mappingsOf(Object.fromEntries(named.map(([role, groups]) => [role, { field: { groups } }]))),
    });
    const groups = names.flatMap((name) => [name, name.toUpperCase(), foldCase(name), `cn=x,${name}`]);
    const ofAnyGroup = new Set();
    for (const group of groups) {
      const expected = named.filter(([, rule]) => matches(rule, group)).map(([role]) => role);
      expect({ group, roles: policy.subject({ username: "u", groups: [group] }).roles }).toEqual({
        group,
        roles: expected.sort(),
      });
      for (const role of expected) ofAnyGroup.add(role);
    }
    expect(policy.subject({ username: "u", groups }).roles).toEqual([...ofAnyGroup].sort());
  }),
  40,
);

test("groups outside ASCII all match when their other forms are too long to be kept together", () => {
  // Lower-casing `Ⱥ` makes it longer, so these forms grow as much as any can.
  const groups = Array.from({ length: 40 }, (_, i) => `cn=${"Ⱥ".repeat(190)}${i}`);
  const rules = groups.map((group, i) => [`r${i}`, { field: { groups: group.toLowerCase().replace("=", " = ") } }]);
  const policy = elasticsearchPolicy({ mappings: mappingsOf(Object.fromEntries(rules)) });
  expect(policy.subject({ username: "u", groups }).roles).toEqual(rules.map(([role]) => role).sort());
});
