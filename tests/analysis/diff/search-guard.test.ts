import { describe, expect, test } from "vitest";
import { searchGuardFiles } from "../../support/policies.js";
import { checkedDiff, filesOf, said } from "./policies.js";

const READ = ["indices:data/read/*"];
const QUERY = { term: { n: 1 } };
const reads = (names, parts = {}) => ({ indices: [{ names, actions: READ, ...parts }] });
const between = (dialect, before, after, options = {}) =>
  checkedDiff(filesOf(dialect, before), filesOf(dialect, after), dialect, options);

describe.each(["search-guard-6", "search-guard-7", "opensearch"])("%s", (dialect) => {
  const groups = { r: ["g"], other: ["h"] };
  const ofRole = (before, after, other = {}, options = {}) =>
    between(dialect, { roles: { r: before, other }, groups }, { roles: { r: after, other }, groups }, options);

  test("rewrites report nothing", () => {
    expect(said(ofRole(reads(["a*", "${user_name}-*"]), reads(["${user_name}-**", "a*", "ab"])))).toEqual([]);
    expect(said(ofRole(reads(["a", "b"]), reads(["/a|b/"])))).toEqual([]);
  });

  test("a wildcard and its regex are the same, though Java's `.` matches no line break", () => {
    const policy = (text) => ({
      roles: { r: reads([text]) },
      groups: { r: [text] },
    });
    expect(said(between(dialect, policy("a*"), policy("/a[^\\n]*/")))).toEqual([]);
    expect(between(dialect, policy("a"), policy("/a\\n?/")).changes.map(({ kind }) => kind)).toEqual([
      "users",
      "indices",
    ]);
  });

  test("a witness is a user of the policy", () => {
    const { changes } = ofRole(reads(["a"]), reads(["a", "b"]));
    expect(changes).toHaveLength(1);
    expect(changes[0].witness.without_mappings).toBeUndefined();
    expect(changes[0].witness.new).toMatchObject({ roles: ["r"], allowed: true });
  });

  test("a variable is compared for all users, and the witness has a value for it", () => {
    const result = ofRole(reads(["d-${attr_jwt_unit}"]), reads(["d-${attr_jwt_unit}*"]));
    expect(said(result)).toEqual([
      "widens: role `r` gains more of `indices:data/read/*` on `d-${attr_jwt_unit}*` (was `d-${attr_jwt_unit}`)",
    ]);
    expect(result.changes[0].witness.request).toMatchObject({
      user: { attributes: { attr_jwt_unit: "1" } },
      indices: ["d-1x"],
    });
    expect(ofRole(reads(["d-*"]), reads(["d-${user_name}"])).verdict).toBe("narrows");
  });

  test("a `?` does not pass for a variable", () => {
    expect(ofRole(reads(["d-?"]), reads(["d-${user_name}"])).verdict).toBe("widens");
    expect(ofRole(reads(["d-?", "d-${user_name}"]), reads(["d-?"])).verdict).not.toBe("same");
  });

  test("a new query narrows, unless it adds to another role's", () => {
    const restricted = reads(["a*"], { query: QUERY });
    expect(ofRole(reads(["a*"]), restricted, reads(["b"], { query: { term: { n: 2 } } })).verdict).toBe("narrows");
    expect(said(ofRole(reads(["a*"]), restricted, reads(["ab"], { query: { term: { n: 2 } } })))).toEqual([
      "widens: role `r`, combined with role `other`, shows more documents on `a*`",
      "narrows: role `r` shows fewer documents on `a*`",
    ]);
  });

  test("with a catalog, an alias joins two roles' restrictions", () => {
    const catalog = { aliases: [{ name: "b", indices: ["a1"] }] };
    const other = reads(["b"], { query: { term: { n: 2 } } });
    expect(ofRole(reads(["a*"]), reads(["a*"], { query: QUERY }), other, { catalog }).verdict).toBe("unknown");
  });

  test("losing a role with a restriction widens", () => {
    const roles = { r: reads(["a"], { fields: ["~pay"] }), other: reads(["a"]) };
    const result = between(dialect, { roles, groups }, { roles, groups: { ...groups, r: [] } });
    expect(said(result)[0]).toMatch(
      "widens: losing role `r`, combined with role `other`, shows fields on `a`, such as `pay`",
    );
  });

  test("masks and tenants", () => {
    expect(said(ofRole(reads(["a"], { masks: ["ip", "mail"] }), reads(["a"], { masks: ["ip"] })))[0]).toMatch(
      "widens: role `r` unmasks fields on `a`, such as `mail`",
    );
    expect(said(ofRole({ tenants: { a: "RO" } }, { tenants: { a: "RW" } }))).toEqual([
      "widens: role `r` gains write access to the tenant `a`",
    ]);
  });
});

test("Search Guard 6 compares document types", () => {
  const policy = (type) => ({ roles: { r: reads(["a"], { type }) }, groups: { r: ["g"] } });
  const { verdict, changes } = between("search-guard-6", policy("doc"), policy("doc*"));
  expect([verdict, changes[0].witness.request.types]).toEqual(["widens", ["docx"]]);
});

test.each(["search-guard-7", "opensearch"])("`*` as `.*` reports nothing in %s, wherever it stands", (dialect) => {
  const policy = (spell) => ({
    roles: {
      r: {
        cluster: [spell("cluster:m")],
        tenants: { [spell("a")]: "RO" },
        indices: [{ names: [spell("a")], actions: [spell("indices:d")], masks: [spell("f")] }],
      },
    },
    groups: { r: [spell("g")] },
  });
  expect(
    said(
      between(
        dialect,
        policy((start) => `${start}*`),
        policy((start) => `/${start}.*/`),
      ),
    ),
  ).toEqual([]);
});

test("a rewritten pattern can displace another role's restriction in Search Guard", () => {
  const policy = (name) => ({
    roles: { r: reads([name], { query: QUERY }), other: reads(["ab"], { query: { term: { n: 2 } } }) },
  });
  expect(said(between("search-guard-7", policy("/a[bc]/"), policy("/a(b|c)/")))).toEqual([
    expect.stringMatching("^unproved: .* the server drops some"),
  ]);
});

test("the order of restricted entries counts in OpenSearch, on an index that exists", () => {
  const entries = [...reads(["a*"], { fields: ["f"] }).indices, ...reads(["ab"], { fields: ["f", "g"] }).indices];
  const { verdict, changes } = between(
    "opensearch",
    { roles: { r: { indices: [...entries].reverse() } } },
    { roles: { r: { indices: entries } } },
  );
  expect([verdict, changes[0].witness.catalog]).toEqual(["widens", { indices: [{ name: "ab" }] }]);
});

test("a removed exclusion widens through another role's grant", () => {
  const policy = (excluded) => ({ roles: { r: { excluded }, other: reads(["a*"]) } });
  const result = between("search-guard-7", policy([{ names: ["ab"], actions: READ }]), policy([]));
  expect(said(result)).toEqual([
    "widens: role `r`, combined with role `other`, no longer excludes `indices:data/read/*` on `ab`",
  ]);
});

test("a new tenant widens the roles whose patterns reach it", () => {
  const policy = (tenants) => ({ roles: { r: { tenants: { "t*": "RO" } } }, tenants });
  expect(said(between("search-guard-7", policy(["t1"]), policy(["t1", "t2"])))).toContain(
    "widens: role `r` gains read access to the tenant `t*`",
  );
});

describe("the other files", () => {
  const ofFiles = (before, after) => checkedDiff(searchGuardFiles(before), searchGuardFiles(after), "search-guard-7");
  const roles = { r: { index_permissions: [{ index_patterns: ["a"], allowed_actions: ["MINE"] }] } };

  test("an action group changes the roles that use it", () => {
    const policy = (allowed_actions) => ({ roles, actiongroups: { MINE: { allowed_actions } } });
    expect(said(ofFiles(policy(READ), policy([...READ, "indices:admin/delete"])))).toEqual([
      "widens: role `r` gains more of `MINE` on `a`",
    ]);
  });

  test("an internal user's backend role", () => {
    const policy = (backend_roles) => ({
      roles,
      rolesmapping: { r: { backend_roles: ["g"] } },
      internalusers: { kirk: { hash: "x", backend_roles } },
    });
    expect(said(ofFiles(policy([]), policy(["g"])))).toEqual(["widens: internal user `kirk` gains `r`"]);
  });

  test("a setting is not proved harmless", () => {
    const policy = (multi_rolespan_enabled) => ({
      roles,
      config: { sg_config: { dynamic: { multi_rolespan_enabled } } },
    });
    expect(said(ofFiles(policy(false), policy(true)))).toEqual([
      "unproved: a setting changes whether one role must grant a whole request",
    ]);
  });
});
