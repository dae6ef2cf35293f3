import { describe, expect, test } from "vitest";
import { elasticsearchFiles, mappingsOf, reading, SEARCH } from "../../support/policies.js";
import { checkedDiff, said } from "./policies.js";

const between = (before, after) => checkedDiff(elasticsearchFiles(before), elasticsearchFiles(after), "elasticsearch");
const ofRole = (before, after) => between({ roles: { r: before } }, { roles: { r: after } });
const ofRule = (before, after) =>
  between({ mappings: mappingsOf({ r: before }) }, { mappings: mappingsOf({ r: after }) });

const entry = (parts) => ({ indices: [{ names: ["a*"], privileges: ["read"], ...parts }] });
const template = (source) => entry({ query: { template: { source } } });
const application = (privileges, resources = ["*"]) => ({
  applications: [{ application: "shop", privileges, resources }],
});
const group = (groups) => ({ field: { groups } });

describe("a rewrite that keeps the meaning reports nothing", () => {
  test.each([
    ["another order", reading("a*", "b"), reading("b", "a*")],
    ["a regexp for a wildcard", reading("a*"), reading("/a.*/")],
    ["a split entry", reading("a*", "b"), { indices: [...reading("a*").indices, ...reading("b").indices] }],
    ["a covered pattern", reading("a*"), reading("a*", "ab*")],
    ["a pattern cut in two", reading("a*"), reading("a", "/a.+/")],
    ["a covered privilege", entry({ privileges: ["write"] }), entry({ privileges: ["write", "delete"] })],
    ["a covered cluster privilege", { cluster: ["all"] }, { cluster: ["monitor", "all"] }],
    [
      "a query as text, in another order",
      entry({ query: { range: { n: { gt: 1, lt: 5 } } } }),
      entry({ query: '{"range": {"n": {"lt": 5, "gt": 1}}}' }),
    ],
    [
      "a field list as a regexp",
      entry({ field_security: { grant: ["f", "g"] } }),
      entry({ field_security: { grant: ["/[fg]/"] } }),
    ],
    [
      "a query beside an entry without one",
      reading("a*"),
      { indices: [...reading("a*").indices, ...entry({ query: { term: { n: 1 } } }).indices] },
    ],
    ["restricted indices that no pattern reaches", reading("a*"), entry({ allow_restricted_indices: true })],
    ["a name that is no index", reading("a"), reading("a", "-b")],
    ["raw application actions", application(["data:*"]), application(["data:*", "data:read"])],
    ["many unanchored patterns", reading(...words(50)), reading(...words(50).reverse(), "*w7x*")],
  ])("%s", (_, before, after) => expect(said(ofRole(before, after))).toEqual([]));

  test.each([
    ["a list as alternatives", group(["a", "b"]), { any: [group("b"), group("a")] }],
    ["another spelling of a DN", group("cn=ops,dc=x"), group("CN=Ops, DC=x")],
    ["a DN below a subtree", group("*,dc=x"), group(["*,dc=x", "cn=ops, dc=x"])],
    ["a regexp for a wildcard", group("ops-*"), group("/ops-.*/")],
    [
      "exceptions taken together",
      { all: [{ except: group("a") }, { except: group("b") }] },
      { all: [{ except: group(["a", "b"]) }] },
    ],
  ])("%s", (_, before, after) => expect(said(ofRule(before, after))).toEqual([]));
});

function words(count) {
  return Array.from({ length: count }, (_, at) => `*w${at}x*`);
}

describe("a change of a role is named", () => {
  const remote = (clusters) => ({ remote_indices: [{ ...reading("a*").indices[0], clusters }] });
  const manages = (applications) => ({ global: { application: { manage: { applications } } } });
  test.each([
    [
      reading("a"),
      reading("a", "b*", "c"),
      ["widens: role `r` gains `read` on `b*`", "widens: role `r` gains `read` on `c`"],
    ],
    [reading("a*"), reading("ab*"), ["narrows: role `r` loses some of `read` on `a*` (now `ab*`)"]],
    [entry({}), entry({ privileges: ["read", "delete_index"] }), ["widens: role `r` gains `delete_index` on `a*`"]],
    [
      entry({}),
      entry({ privileges: ["read", "read_failure_store"] }),
      ["widens: role `r` gains `read_failure_store` on `a*`"],
    ],
    [
      reading("*"),
      entry({ names: ["*"], allow_restricted_indices: true }),
      ["widens: role `r` gains more of `read` on `*`"],
    ],
    [{ cluster: ["monitor"] }, { cluster: ["manage"] }, ["widens: role `r` gains more of `manage` on the cluster"]],
    [
      { run_as: ["ann"] },
      { run_as: ["bob"] },
      ["widens: role `r` gains `run_as` of `bob`", "narrows: role `r` loses `run_as` of `ann`"],
    ],
    [
      remote(["eu"]),
      remote(["eu", "us"]),
      ["widens: role `r` gains more of `read` on `a*` in the remote cluster `eu`, `us`"],
    ],
    [
      manages(["shop"]),
      manages(["shop*"]),
      ["widens: role `r` gains more of `global.application.manage` on the cluster"],
    ],
    [
      application(["data:read"]),
      application(["data:*"]),
      ["widens: role `r` gains `data:*` on `*` of application `shop`"],
    ],
    [entry({ query: { term: { n: 1 } } }), entry({}), ["widens: role `r` shows more documents on `a*`"]],
    [
      entry({}),
      template({ term: { owner: "{{_user.username}}" } }),
      ["narrows: role `r` shows fewer documents on `a*`"],
    ],
    [
      entry({}),
      entry({ field_security: { grant: ["*"], except: ["pay"] } }),
      ["narrows: role `r` hides fields on `a*`, such as `pay`"],
    ],
  ])("%#: %j to %j", (before, after, messages) => expect(said(ofRole(before, after))).toEqual(messages));
});

test("a change has its place and a request that shows it", () => {
  const files = (names) => ({ "roles.yml": `r:\n  indices:\n    - privileges: [read]\n      names: [${names}]\n` });
  const [change] = checkedDiff(files("a"), files("a, logs-*"), "elasticsearch").changes;
  expect(change).toMatchObject({ kind: "indices", role: "r", new: { file: "roles.yml", line: 4, column: 18 } });
  expect(change.witness).toMatchObject({
    request: { action: SEARCH, indices: ["logs-x"] },
    old: { allowed: false },
    new: { allowed: true },
  });
});

test("a change that shows only on a data stream comes with a catalog", () => {
  const { changes } = ofRole(
    entry({ privileges: ["index", "indices:admin/auto_create", "indices:admin/data_stream/auto"] }),
    entry({ privileges: ["index", "auto_configure", "indices:admin/auto_create", "indices:admin/data_stream/auto"] }),
  );
  expect(changes.map(({ witness }) => witness.catalog?.data_streams[0].name)).toContain("a");
});

test("entries with the same names merge across roles, so a split can widen", () => {
  const other = entry({ names: ["a"], query: { term: { n: 1 } } });
  const writes = (...lists) => ({ indices: lists.map((names) => ({ names, privileges: ["write"] })) });
  const result = between({ roles: { r: writes(["a", "b"]), other } }, { roles: { r: writes(["a"], ["b"]), other } });
  expect(said(result)).toEqual(["widens: role `r`, combined with role `other`, shows more documents on `a`"]);
});

test("a grant that every user has anyway is confirmed apart from the mappings", () => {
  const mappings = { all: { enabled: true, roles: ["superuser"], rules: { all: [] } } };
  const { changes } = between({ roles: { r: reading("a") }, mappings }, { roles: { r: reading("a", "b") }, mappings });
  expect(changes.map(({ witness }) => witness.without_mappings)).toEqual([true]);
});

test("a stored application privilege changes the roles that name it", () => {
  const policy = (actions) => ({
    roles: { r: application(["browse"]) },
    privileges: { shop: { browse: { actions } } },
  });
  const result = between(policy(["data:read"]), policy(["data:read", "data:write"]));
  expect(said(result)).toEqual(["widens: role `r` gains `browse` on `*` of application `shop`"]);
});

describe("a change of a mapping is named", () => {
  test("a wider pattern", () => {
    const result = ofRule({ field: { username: "ops-1" } }, { field: { username: "ops-*" } });
    expect(said(result)).toEqual(["widens: role `r` gains users: `username` matches `ops-*`"]);
  });

  test("a new exception", () => {
    const { verdict, changes } = ofRule(group("ops"), {
      all: [group("ops"), { except: { field: { "metadata.gone": true } } }],
    });
    expect(verdict).toBe("narrows");
    expect(changes[0].witness.request.user).toMatchObject({ groups: ["ops"], metadata: { gone: true } });
  });

  test("a disabled mapping", () => {
    const mapping = (enabled) => ({ mappings: { m: { enabled, roles: ["r"], rules: group("ops") } } });
    expect(said(between(mapping(true), mapping(false)))).toEqual(["narrows: role `r` loses users: `groups` has `ops`"]);
  });

  test("a DN in role_mapping.yml", () => {
    const files = (...dns) => ({ "role_mapping.yml": JSON.stringify({ r: dns }) });
    const result = checkedDiff(files("cn=a,dc=x"), files("CN=a, dc=x", "cn=b,dc=x"), "elasticsearch");
    expect(said(result)).toEqual([
      "widens: role `r` gains users: `dn` is `cn=b,dc=x`",
      "widens: role `r` gains users: `groups` has `cn=b,dc=x`",
    ]);
  });
});

describe("what cannot be exact is never `same` or `narrows`", () => {
  const templated = (source, rules) => ({
    mappings: { m: { enabled: true, role_templates: [{ template: { source } }], rules } },
  });
  const byRoles = template('{"bool": {"must_not": {"terms": {"hidden_from": {{#toJson}}_user.roles{{/toJson}}}}}}');
  const explosive = (count) => reading(`/(a|b)*a(a|b){${count}}/`);

  test.each([
    ["another query", () => ofRole(entry({ query: { term: { n: 1 } } }), entry({ query: { term: { n: 2 } } }))],
    [
      "another template",
      () => ofRole(template({ term: { n: "{{_user.username}}" } }), template({ term: { n: "{{_user.email}}" } })),
    ],
    [
      "a role template for fewer users",
      () => between(templated("{{username}}", group(["a", "b"])), templated("{{username}}", group("a"))),
    ],
    [
      "an application privilege that is not defined",
      () => ofRole(application(["browse"]), application(["browse", "refund"])),
    ],
    [
      "a pattern past the budget",
      () => ofRole(explosive(30), { indices: [...explosive(30).indices, ...explosive(31).indices] }),
    ],
    [
      "a lost role that a query reads",
      () =>
        between(
          { roles: { byRoles }, mappings: mappingsOf({ r: group(["a", "b"]) }) },
          { roles: { byRoles }, mappings: mappingsOf({ r: group("a") }) },
        ),
    ],
  ])("%s", (_, run) => expect(run().verdict).toBe("unknown"));

  test("a template without tags is a plain role", () => {
    expect(said(between(templated("r", group("a")), { mappings: mappingsOf({ r: group("a") }) }))).toEqual([]);
  });
});

test("a pattern that is removed is lost in full, though the role still has the privilege elsewhere", () => {
  const writing = (...names) => entry({ names, privileges: ["write"] });
  expect(ofRole(writing("a*", "b*"), writing("a*")).changes.map(({ message }) => message)).toEqual([
    "role `r` loses `write` on `b*`",
  ]);
});
