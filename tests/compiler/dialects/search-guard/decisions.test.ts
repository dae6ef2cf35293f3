// Behaviour that the recorded suites touch rarely or not at all. What the engines here lack, the later releases' features,
// follows the vendors' sources.

import { filterQuery, filterSource } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { SEARCH, WRITE } from "../../../support/policies.js";
import {
  ALL,
  filesOf,
  forEveryone,
  load,
  OPENSEARCH,
  policyOf,
  roleOf,
  SG6,
  SG7,
  subjectWith,
  term,
  variable,
} from "./policies.js";

const user = { username: "ann" };
const BULK = "indices:data/write/bulk";
const catalogOf = (...names) => ({ indices: names.map((name) => ({ name })) });
const valuesOn = (subject, index) =>
  subject
    .decide({ action: SEARCH, indices: [index] })
    .access[index].queries.map((query) => query.term.v)
    .sort();

describe.each(ALL)("%s", (dialect) => {
  const securityIndex = dialect === OPENSEARCH ? ".opendistro_security" : "searchguard";
  const everything = {
    ...roleOf(dialect, { pattern: "*" }),
    [dialect === SG6 ? "cluster" : "cluster_permissions"]: ["*"],
  };

  test("no role changes the configuration index, by itself, in a bulk, or among all indices", () => {
    const policy = policyOf(dialect, forEveryone({ everything }));
    policy.setCatalog(catalogOf("a"));
    const subject = policy.subject(user);
    for (const action of [WRITE, BULK]) {
      expect([subject.can(action, "a"), subject.can(action, securityIndex)]).toEqual([true, false]);
    }
    expect([subject.can(SEARCH), subject.can(WRITE)]).toEqual([true, false]);
    expect(subject.can("indices:admin/mapping/auto_put")).toBe(dialect !== OPENSEARCH);
  });

  test("`_all` in a role is every index to Search Guard, and a plain name to OpenSearch", () => {
    const subject = subjectWith(dialect, [{ pattern: "_all" }]);
    expect([subject.can(SEARCH, "a"), subject.can(SEARCH)]).toEqual([dialect !== OPENSEARCH, false]);
  });

  test("`*` matches a user without backend roles only in OpenSearch", () => {
    const key = dialect === SG6 ? "backendroles" : "backend_roles";
    const mappings = { any: { [key]: ["*"] }, all: { [`and_${key}`]: ["*"] }, more: { [`and_${key}`]: ["*", "a"] } };
    const { roles } = policyOf(dialect, { roles_mapping: mappings }).subject(user);
    expect(roles).toEqual(dialect === OPENSEARCH ? ["all", "any"] : []);
  });

  test.each([
    ["warn", true],
    ["disallow", false],
  ])("filtered_alias_mode: %s", (mode, isAllowed) => {
    const policy = policyOf(dialect, { ...forEveryone({ everything }), dynamic: { filtered_alias_mode: mode } });
    const filter = { term: { a: 1 } };
    policy.setCatalog({
      two: { aliases: { x: { filter }, y: { filter } } },
      one: { aliases: { z: { filter }, w: {} } },
    });
    const subject = policy.subject(user);
    expect([subject.can(SEARCH, "two"), subject.can(WRITE, "two"), subject.can(SEARCH, "one")]).toEqual([
      isAllowed,
      true,
      true,
    ]);
  });

  test("the helpers apply a query, and remove hidden and masked fields", () => {
    const entry = {
      pattern: "tickets",
      dls: term("owner", variable("user_name")),
      fls: ["~card"],
      masks: ["*mail::SHA-512"],
    };
    const subject = subjectWith(dialect, [entry]);
    expect(filterQuery(subject, "tickets", { match: { text: "a" } })).toEqual({
      bool: { must: [{ match: { text: "a" } }], filter: [{ term: { owner: "ann" } }] },
    });
    const source = { text: "a", card: { number: 4111 }, mail: "m", cc: [{ name: "Bo", mail: "m" }], "to.mail": ["m"] };
    expect(filterSource(subject, "tickets", source)).toEqual({ text: "a", cc: [{ name: "Bo" }] });
    expect(() => filterSource(subject, "payroll", source)).toThrow(/denied/);
  });

  test("an address is matched as the server prints it", () => {
    const policy = policyOf(dialect, {
      roles_mapping: { v4: { hosts: ["192.0.2.10"] }, v6: { hosts: ["2001:db8::1"] } },
    });
    const rolesFrom = (ip) => policy.subject({ ...user, ip }).roles;
    expect(["::ffff:192.0.2.10", "2001:DB8:0::1", "no:address"].map(rolesFrom)).toEqual([["v4"], ["v6"], []]);
  });

  test("a look-ahead in a field list sees neither `.keyword` nor children", () => {
    const fields = ["a", "a.keyword", "a.x", "b", "b.keyword", "b.x"];
    const readable = (pattern) =>
      subjectWith(dialect, [{ pattern: "i", fls: [pattern] }]).decide({ action: SEARCH, indices: ["i"], fields }).access
        .i.fields;
    const child = ["b.x"];
    expect(readable("/(?!a$)[a-z]/")).toEqual(["b", "b.keyword", ...(dialect === OPENSEARCH ? child : [])]);
    expect(readable("~/(?=b$)[a-z]/")).toEqual(["a", "a.keyword", "a.x", ...(dialect === OPENSEARCH ? [] : child)]);
  });

  test("masks alone remove their fields, also behind an alias", () => {
    const policy = policyOf(dialect, forEveryone({ r: roleOf(dialect, { pattern: "people", masks: ["mail"] }) }));
    policy.setCatalog({ aliases: [{ name: "people", indices: ["people-1"] }] });
    expect(filterSource(policy.subject(user), "people-1", { name: "Bo", mail: "m" })).toEqual({ name: "Bo" });
  });
});

test("opensearch: beside a data stream, an alias needs a grant on its own name", () => {
  const decide = (pattern, indices) => {
    const policy = policyOf(OPENSEARCH, forEveryone({ r: roleOf(OPENSEARCH, { pattern: "logs" }, { pattern }) }));
    policy.setCatalog({
      aliases: [{ name: "sales", indices: ["sales-1"] }],
      data_streams: [{ name: "logs", backing_indices: [".ds-logs-000001"] }],
    });
    return policy.decide({ user, action: SEARCH, indices });
  };
  expect(decide("sales-1", ["sales"]).allowed).toBe(true);
  expect(decide("sales-1", ["logs", "sales"])).toMatchObject({ allowed: false, denied: [] });
  expect(decide("sales", ["logs", "sales"]).allowed).toBe(true);
});

describe("restrictions that the servers lose", () => {
  const restricted = (...patterns) => patterns.map((pattern) => ({ pattern, dls: term("v", pattern) }));

  test.each([SG6, SG7])("%s: a regex counts only where no plain wildcard restricts the index", (dialect) => {
    const subject = subjectWith(dialect, restricted("logs-*", "/l[a-z0-9-]+/"));
    expect([valuesOn(subject, "logs-1"), valuesOn(subject, "lamp")]).toEqual([["logs-*"], ["/l[a-z0-9-]+/"]]);
  });

  test.each([SG6, SG7])("%s: `_all` is never lost, aliases or not", (dialect) => {
    const policy = policyOf(dialect, forEveryone({ r: roleOf(dialect, ...restricted("_all", "a")) }));
    policy.setCatalog({ ...catalogOf("a", "b"), aliases: [{ name: "x", indices: ["b"] }] });
    expect(valuesOn(policy.subject(user), "a")).toEqual(["_all", "a"]);
  });

  test("opensearch: within a role, the last entry for an index of the catalog counts", () => {
    const policy = policyOf(OPENSEARCH, forEveryone({ r: roleOf(OPENSEARCH, ...restricted("a*", "*1")) }));
    policy.setCatalog(catalogOf("a1"));
    expect([valuesOn(policy.subject(user), "a1"), valuesOn(policy.subject(user), "ab1")]).toEqual([
      ["*1"],
      ["*1", "a*"],
    ]);
  });
});

describe("dots in Search Guard 6", () => {
  test.each([
    [".kibana", ".kibana", "?kibana"],
    ["logs.*", "logs.old", "logs?*"],
    [`app-${variable("user.name")}`, "app-ann", `app-${variable("user_name")}`],
    ["/\\.k.*/", ".kibana", "/\\x2ek\\S*/"],
  ])("%s grants nothing, and the warning's spelling does", (pattern, index, rewritten) => {
    const files = filesOf(SG6, forEveryone({ r: roleOf(SG6, { pattern }) }));
    expect(load(files).policy.subject(user).can(SEARCH, index)).toBe(false);
    expect(compile(files).warnings).toMatchObject([
      { code: "dot-in-name", help: expect.stringContaining(`\`${rewritten}\``) },
    ]);
    expect(subjectWith(SG6, [{ pattern: rewritten }]).can(SEARCH, index)).toBe(true);
  });

  test("an action group may have one", () => {
    const roles = forEveryone({ r: roleOf(SG6, { pattern: "a", actions: ["my.read"] }) });
    expect(
      policyOf(SG6, { ...roles, action_groups: { "my.read": [SEARCH] } })
        .subject(user)
        .can(SEARCH, "a"),
    ).toBe(true);
  });
});

describe("later releases of Search Guard 7", () => {
  const open = { ...roleOf(SG7, { pattern: "*" }), cluster_permissions: ["*"] };
  const excluding = (pattern) => ({
    exclude_index_permissions: [{ index_patterns: [pattern], actions: ["SGS_WRITE"] }],
  });

  test("an exclusion beats every role, on its own actions", () => {
    const closed = { ...excluding("audit-*"), exclude_cluster_permissions: ["cluster:admin/*"] };
    const subject = policyOf(SG7, forEveryone({ open, closed })).subject(user);
    expect([subject.can(WRITE, "audit-1"), subject.can(SEARCH, "audit-1"), subject.can(WRITE, "a")]).toEqual([
      false,
      true,
      true,
    ]);
    expect([subject.can("cluster:admin/reroute"), subject.can("cluster:monitor/health")]).toEqual([false, true]);
  });

  test("an exclusion refuses a request for all indices on its action alone", () => {
    const closed = { exclude_index_permissions: [{ index_patterns: ["audit"], actions: [SEARCH] }] };
    const subject = policyOf(SG7, forEveryone({ open, closed })).subject(user);
    expect([subject.can(SEARCH), subject.can("indices:monitor/stats")]).toEqual([false, true]);
  });

  test("an exclusion with a flat attribute holds on every index", () => {
    const { policy, warnings } = load(filesOf(SG7, forEveryone({ open, closed: excluding(variable("attr_jwt_x")) })));
    expect([policy.subject({ ...user, attributes: { "attr.jwt.x": "b" } }).can(WRITE, "a"), warnings]).toEqual([
      false,
      ["unfilled-variable"],
    ]);
  });

  test.each([
    ["user.attrs.team", "RO"],
    ["attr.jwt.team", null],
  ])("a tenant pattern with %s gives %s", (name, level) => {
    const role = {
      tenant_permissions: [{ tenant_patterns: [variable(name)], allowed_actions: ["SGS_KIBANA_ALL_READ"] }],
    };
    const policy = policyOf(SG7, { ...forEveryone({ role }), tenants: { blue: {} } });
    expect(policy.decide({ user: { ...user, attributes: { [name]: "blue" } }, tenant: "blue" }).tenant).toBe(level);
  });

  test.each([true, false])("dfm_empty_overrides_all: %s", (overrides) => {
    const roles = forEveryone({ open, narrow: roleOf(SG7, { pattern: "a", dls: term("v", 1) }) });
    const { access } = policyOf(SG7, { ...roles, node: { dfm_empty_overrides_all: overrides } }).decide({
      user,
      action: SEARCH,
      indices: ["a"],
    });
    expect(access.a.queries).toEqual(overrides ? undefined : [{ term: { v: 1 } }]);
  });
});

test("a wildcard that reaches a data stream needs the stream's own name to be granted, not only its indices", () => {
  const catalog = { data_streams: [{ name: "events", backing_indices: [".ds-events-1"] }] };
  const isAllowed = (pattern, dynamic = undefined) => {
    const policy = policyOf(OPENSEARCH, { dynamic, ...forEveryone({ r: roleOf(OPENSEARCH, { pattern }) }) });
    policy.setCatalog(catalog);
    return policy.decide({ user: { username: "ann" }, action: SEARCH, expression: "ev*" }).allowed;
  };
  const narrowing = { do_not_fail_on_forbidden: true };
  expect([isAllowed(".ds-*"), isAllowed(".ds-*", narrowing), isAllowed("events")]).toEqual([false, false, true]);
});
