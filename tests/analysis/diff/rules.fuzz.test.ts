// Tests the search for a user, and `diff` on mappings, against brute force over a small world of users.

import fc from "fast-check";
import { expect } from "vitest";
import { findUser } from "../../../analysis/mapping-rules/find-user.js";
import { readPolicy } from "../../../compiler/read-policy.js";
import { elasticsearchFiles, mappingsOf } from "../../support/policies.js";
import { testProperty } from "../../support/property.js";
import { checkedDiff, policyOf, subsets } from "./policies.js";

const dialect = "elasticsearch";
const product = (choices) =>
  Object.entries(choices).reduce(
    (all, [key, values]) => all.flatMap((user) => values.map((value) => ({ ...user, [key]: value }))),
    [{}],
  );

/** `isWhole` says that the users stand for all users, so that brute force is exact. */
const WORLDS = [
  {
    name: "names, groups and metadata",
    isWhole: true,
    values: {
      username: ["a", "b", "a*", "/a|b/", "*"],
      groups: ["g", "G", "h", "*"],
      "metadata.k": [1, "1", null],
      "realm.name": ["r", null],
    },
    users: product({
      username: ["a", "b", "ab", "c"],
      groups: subsets(["g", "h", "i"]),
      metadata: subsets([1, "1", null]).map((k) => ({ k })),
      realm: [undefined, { name: "r" }, { name: "s" }],
    }),
  },
  {
    name: "DNs",
    isWhole: false,
    values: Object.fromEntries(
      ["dn", "groups"].map((key) => [
        key,
        ["cn=a,dc=x", "CN=a, DC=x", "cn=b,dc=x", "*,dc=x", "*,DC=X", "cn=a*", "CN=*", "/cn=[ab],dc=x/"],
      ]),
    ),
    users: (() => {
      const dns = ["cn=a,dc=x", "CN=A,DC=X", "cn = a, dc = x", "cn=b,dc=x", "cn=c, dc=x", "cn=a,dc=y", "a,dc=x"];
      return product({
        username: ["u"],
        dn: [undefined, ...dns],
        groups: subsets(dns).filter(({ length }) => length < 3),
      });
    })(),
  },
];

function rulesOver(values) {
  const fields = Object.entries(values).map(([key, list]) =>
    fc.subarray(list, { minLength: 1, maxLength: 2 }).map((some) => ({ field: { [key]: some } })),
  );
  return fc.letrec((tie) => {
    const parts = (part) => fc.array(part, { maxLength: 3 });
    const maybeExcepted = fc.oneof(tie("rule"), fc.record({ except: tie("rule") }));
    return {
      rule: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(...fields),
        fc.record({ any: parts(tie("rule")) }),
        fc.record({ all: parts(maybeExcepted) }),
      ),
    };
  }).rule;
}

const filesOf = (rule) => elasticsearchFiles({ mappings: mappingsOf({ r: rule }) });

function roleTest(files) {
  const policy = policyOf(files, dialect);
  return (user) => policy.subject(user).roles.includes("r");
}

for (const { name, isWhole, values, users } of WORLDS) {
  const rules = rulesOver(values);

  testProperty(
    `a found user meets the rule, and none is missed, on ${name}`,
    fc.property(fc.array(rules, { minLength: 8, maxLength: 8 }), (parts) => {
      const combined = parts.map((rule, at) => ({ all: [rule, { except: parts.at(at - 1) }] }));
      const files = elasticsearchFiles({ mappings: mappingsOf({ ...combined }) });
      const policy = policyOf(files, dialect);
      const { model } = readPolicy(files, { dialect });
      const held = new Set(users.flatMap((user) => policy.subject(user).roles));
      for (const mapping of model.mappings) {
        const found = findUser(mapping.rule, model);
        if (found === "none") expect(held).not.toContain(mapping.name);
        else if (found === "unknown") expect(isWhole).toBe(false);
        else expect(policy.subject(found.user).roles).toContain(mapping.name);
      }
    }),
    10,
  );

  testProperty(
    `diff agrees with brute force on rules over ${name}`,
    fc.property(rules, rules, fc.constantFrom("any", "all"), (rule, other, junction) => {
      const [oldFiles, newFiles] = [rule, { [junction]: [rule, other] }].map(filesOf);
      const [before, after] = [oldFiles, newFiles].map(roleTest);
      const differs = users.some((user) => before(user) !== after(user));
      const { verdict } = checkedDiff(oldFiles, newFiles, dialect);
      const changed = junction === "any" ? "widens" : "narrows";
      if (isWhole) expect(verdict).toBe(differs ? changed : "same");
      else expect(differs ? [changed, "unknown"] : ["same", changed, "unknown"]).toContain(verdict);
    }),
    8,
  );
}
