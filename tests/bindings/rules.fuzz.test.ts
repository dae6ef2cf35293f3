// The indexed rules against a plain walk of each rule.

import fc from "fast-check";
import { expect } from "vitest";
import { elasticsearchPolicy } from "../support/policies.js";
import { testProperty } from "../support/property.js";

const FIELDS = ["username", "metadata.a", "metadata.b"];
const word = fc.constantFrom("x", "y", "xy");
const scalar = fc.oneof(word, fc.constantFrom(1, 2, true, null));
const fieldRule = fc
  .tuple(fc.constantFrom(...FIELDS), fc.array(fc.oneof(scalar, fc.constant("x*")), { minLength: 1, maxLength: 2 }))
  .map(([field, values]) => ({ field: { [field]: values } }));

const { rule } = fc.letrec((tie) => ({
  rule: fc.oneof(
    { maxDepth: 4 },
    fieldRule,
    fc.record({ any: fc.array(tie("rule"), { maxLength: 3 }) }),
    fc.record({ all: fc.array(fc.oneof(tie("rule"), fc.record({ except: tie("rule") })), { maxLength: 3 }) }),
  ),
}));

const mapping = fc.record({
  enabled: fc.constantFrom(true, true, true, false),
  roles: fc.uniqueArray(fc.constantFrom(..."abcdefghijkl"), { minLength: 1, maxLength: 6 }),
  rules: rule,
});

const value = fc.oneof(scalar, fc.array(fc.oneof(scalar, fc.array(scalar, { maxLength: 2 })), { maxLength: 3 }));
const user = fc.record({ username: word, metadata: fc.record({ a: value, b: value }, { requiredKeys: [] }) });

function holds(rule, user) {
  if (rule.any) return rule.any.some((each) => holds(each, user));
  if (rule.all) return rule.all.every((each) => holds(each, user));
  if (rule.except) return !holds(rule.except, user);
  const [[field, wanted]] = Object.entries(rule.field);
  const actual = field === "username" ? user.username : user.metadata[field.at(-1)];
  return [actual ?? null].flat(3).some((each) => wanted.includes(each) || (wanted.includes("x*") && /^x/.test(each)));
}

testProperty(
  "a user gets the roles of exactly the enabled mappings whose rules hold",
  fc.property(fc.array(mapping, { minLength: 1, maxLength: 8 }), fc.array(user, { minLength: 20 }), (list, users) => {
    const policy = elasticsearchPolicy({ mappings: Object.fromEntries(list.map((each, i) => [`m${i}`, each])) });
    for (const each of users) {
      const roles = list.filter(({ enabled, rules }) => enabled && holds(rules, each)).flatMap(({ roles }) => roles);
      expect(policy.decide({ user: each })).toEqual({ roles: [...new Set(roles)].sort() });
    }
  }),
  60,
);
