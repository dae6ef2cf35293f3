// Tests `never` against brute force: every set of roles, on every short name, action and field.

import fc from "fast-check";
import { runTests } from "rolecast/analysis";
import { expect } from "vitest";
import { testProperty } from "../../support/property.js";
import { DIALECTS, policyOf, subsets } from "../diff/policies.js";
import { ACTIONS, changesOf, FIELDS, NAMES, PATTERNS, ROLES } from "../diff/random-policies.js";

const rules = fc.record({
  action: fc.constantFrom(...ACTIONS.slice(0, 2)),
  indices: fc.constantFrom("a", "b", "ab", "a*", "*b", "c*"),
  fields: fc.constantFrom(undefined, ...FIELDS),
  except_roles: fc.subarray(ROLES, { maxLength: 2 }),
});

function isBroken(files, dialect, { action, indices, fields, except_roles }) {
  const policy = policyOf(files, dialect);
  const names = NAMES.filter((name) => new RegExp(`^${indices.replace("*", ".*")}$`).test(name));
  const key = dialect === "search-guard-6" ? "backend_roles" : "roles";
  const users = subsets(ROLES.filter((role) => !except_roles.includes(role))).map((roles) => ({
    username: "u",
    [key]: roles,
  }));
  return [null, { indices: NAMES.map((name) => ({ name })) }].some((catalog) => {
    policy.setCatalog(catalog);
    return users.some((user) =>
      names.some((name) => {
        const { allowed, access, error } = policy.decide({ user, action, indices: [name], fields: fields && [fields] });
        return error?.code === "ambiguous-restriction" || (allowed && (!fields || access[name].fields.length > 0));
      }),
    );
  });
}

for (const dialect of DIALECTS) {
  testProperty(
    `never agrees with brute force on ${dialect} roles`,
    fc.property(changesOf(dialect, PATTERNS), fc.array(rules, { minLength: 4, maxLength: 4 }), ([, files], nevers) => {
      const tests = nevers.map((never, name) => ({ name, never: { ...never, except_unused_built_ins: true } }));
      const { results } = runTests(files, { "tests.yml": JSON.stringify({ tests }) }, { dialect });
      expect(results.map(({ passed }) => !passed)).toEqual(nevers.map((never) => isBroken(files, dialect, never)));
    }),
    4,
  );
}
