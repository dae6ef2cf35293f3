import { whoCan } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { elasticsearchFiles, mappingsOf, reading, SEARCH, WRITE } from "../../support/policies.js";
import { DIALECTS, filesOf } from "../diff/policies.js";

const reads = (names, parts = {}) => ({ indices: [{ names, actions: ["indices:data/read/*"], ...parts }] });
const own = ({ roles }) => roles.filter(({ place }) => !place.file.startsWith("("));
const messages = (items) => items.map(({ message }) => message);

describe.each(DIALECTS)("%s", (dialect) => {
  const roles = { wide: reads(["b", "a*"]), narrow: reads(["ab"], { query: { term: { n: 1 } } }), other: reads(["b"]) };
  const files = filesOf(dialect, { roles, groups: { wide: ["g", "h"] } });

  test("lists the roles, the entries that grant, and the holders", () => {
    const [narrow, wide, ...rest] = own(whoCan(files, { action: SEARCH, index: "ab" }, { dialect }));
    expect(rest).toEqual([]);
    expect(narrow).toMatchObject({ name: "narrow", holders: [], conditional: false, restricts: ["documents"] });
    expect(messages(wide.grants)).toEqual(["`indices:data/read/*` on `a*`"]);
    expect(messages(wide.holders)).toEqual([expect.stringMatching("has `g`"), expect.stringMatching("has `h`")]);
  });

  test("leaves out roles without the action", () => {
    expect(own(whoCan(files, { action: WRITE, index: "ab" }, { dialect }))).toEqual([]);
  });

  test("refuses an expression", () => {
    expect(() => whoCan(files, { action: SEARCH, index: "a*" }, { dialect })).toThrow("not a plain name");
  });
});

test("a variable makes a role conditional", () => {
  const files = filesOf("opensearch", { roles: { mine: reads(["notes-${user.name}"]) } });
  expect(own(whoCan(files, { action: SEARCH, index: "notes-ann" }))).toMatchObject([
    { name: "mine", conditional: true },
  ]);
  expect(own(whoCan(files, { action: SEARCH, index: "logs" }))).toEqual([]);
});

test("a role with part of an alias is conditional", () => {
  const files = filesOf("search-guard-7", { roles: { half: reads(["a1"]), whole: reads(["a?"]) } });
  const catalog = { aliases: [{ name: "a", indices: ["a1", "a2"] }] };
  const roles = own(whoCan(files, { action: SEARCH, index: "a" }, { catalog }));
  expect(roles).toMatchObject([
    { name: "half", conditional: true },
    { name: "whole", conditional: false },
  ]);
});

test("names the roles that exclude the action", () => {
  const files = filesOf("search-guard-7", {
    roles: { ban: { ...reads(["a*"]), excluded: [{ names: ["ab"], actions: ["*"] }] } },
  });
  const result = whoCan(files, { action: SEARCH, index: "ab" });
  expect([own(result), result.excluding.map(({ name }) => name)]).toEqual([[], ["ban"]]);
});

test("names role templates, built-in roles and actions that need no role", () => {
  const byName = {
    enabled: true,
    role_templates: [{ template: { source: "{{username}}" } }],
    rules: { field: { groups: "g" } },
  };
  const files = elasticsearchFiles({
    roles: { r: reading("a") },
    mappings: { byName, ...mappingsOf({ superuser: { field: { username: "root" } } }) },
  });
  const { roles, templates } = whoCan(files, { action: "cluster:admin/settings/update" });
  expect(messages(roles.find(({ name }) => name === "superuser").holders)).toEqual(["`username` is `root`"]);
  expect(templates).toMatchObject([{ mapping: "byName" }]);
  expect(whoCan(files, { action: "cluster:admin/xpack/security/user/authenticate" }).everyone).toBe(true);
});
