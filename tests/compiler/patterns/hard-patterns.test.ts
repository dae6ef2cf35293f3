// Patterns that make an automaton explode, or a backtracking matcher hang, get right answers wherever they stand.

import { describe, expect, test } from "vitest";
import { elasticsearchFiles, elasticsearchPolicy, mappingsOf, reading, SEARCH } from "../../support/policies.js";
import { errorsOf } from "../../support/problems.js";

const EXPLODING = "/(a|b)*a(a|b){30}/";
const run = "a".repeat(2000);

describe.each([
  [EXPLODING, [`a${"b".repeat(30)}`, run], [`a${"b".repeat(31)}`, "a".repeat(30), `${run}c`]],
  ["/(a*)*b/", ["b", `${run}b`], [run, `${run}ba`]],
  ["*a*a*a*a*a*a*a*a*b", ["aaaaaaaab", `${run}b`], ["aaaaaaab", run]],
])("%s", (pattern, matching, others) => {
  const texts = [...matching, ...others];

  test("in a rule", () => {
    const policy = elasticsearchPolicy({ mappings: mappingsOf({ r: { field: { groups: pattern } } }) });
    const isMapped = (group) => policy.subject({ username: "ann", groups: [group] }).roles.length > 0;
    expect(texts.filter(isMapped)).toEqual(matching);
  });

  test("in a role", () => {
    const policy = elasticsearchPolicy({ roles: { r: { ...reading(pattern), run_as: [pattern] } } });
    const subject = policy.subject({ username: "ann", roles: ["r"] });
    expect(texts.filter((text) => subject.can(SEARCH, text))).toEqual(matching);
    expect(texts.filter((text) => subject.decide({ run_as: text }).allowed)).toEqual(matching);
  });
});

test("an exploding pattern that has to be compared is refused by the limit's name", () => {
  const field_security = { grant: ["/[ab]*/"], except: [EXPLODING] };
  const roles = { r: { indices: [{ names: ["a"], privileges: ["read"], field_security }] } };
  expect(errorsOf(elasticsearchFiles({ roles }))).toMatchObject([
    { code: "pattern-limit", message: expect.stringContaining("limit of 50000 states") },
  ]);

  const subject = elasticsearchPolicy({ roles: { r: reading("/[ab]*/") } }).subject({ username: "ann", roles: ["r"] });
  const asked = { index: [{ names: [EXPLODING], privileges: ["read"] }] };
  expect(subject.decide({ has_privileges: asked }).error.code).toBe("limit");
});
