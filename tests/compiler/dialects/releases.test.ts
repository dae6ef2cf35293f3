// How the release is chosen, and what it changes. tests/vendors/releases/ compares each release with its server.

import { loadPolicy } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { elasticsearchFiles, reading, SEARCH, WRITE } from "../../support/policies.js";
import { filesOf, forEveryone, OPENSEARCH, roleOf, SG7, term, variable } from "./search-guard/policies.js";

const ELASTICSEARCH = elasticsearchFiles({ roles: { all: reading("*") } });
const openSearch = (parts = {}) =>
  filesOf(OPENSEARCH, { ...forEveryone({ r: roleOf(OPENSEARCH, { pattern: "*" }) }), ...parts });
const recording = (number, more = {}) => ({ "cluster.json": JSON.stringify({ version: { number }, ...more }) });

function load(files, release = undefined) {
  const { bytecode, warnings, ...result } = compile(files, { release });
  const policy = loadPolicy(bytecode);
  const as = (...roles) => policy.subject({ username: "ann", roles });
  return { policy, as, release: result.release, warnings: warnings.map(({ code }) => code) };
}

function errorsOf(files, release = undefined) {
  try {
    compile(files, { release });
    return [];
  } catch ({ diagnostics }) {
    return diagnostics.map(({ code, message, help }) => `${code}: ${message}; ${help}`);
  }
}

describe("choosing", () => {
  test.each([
    [undefined, ELASTICSEARCH, "9.5", []],
    ["8.19", ELASTICSEARCH, "8.19", []],
    ["8.19.4", ELASTICSEARCH, "8.19", []],
    ["7.17.29-SNAPSHOT", ELASTICSEARCH, "7.17", []],
    ["8.1", ELASTICSEARCH, "8.19", ["untested-release"]],
    ["9", ELASTICSEARCH, "9.5", ["untested-release"]],
    [undefined, openSearch(), "3.4", []],
    ["2.19.4.0", openSearch(), "2.19", []],
    ["3.7.0", openSearch(), "3.4", ["untested-release"]],
    [undefined, { ...ELASTICSEARCH, ...recording("7.17.29") }, "7.17", []],
    [undefined, { ...openSearch(), ...recording("2.11.1") }, "2.19", ["untested-release"]],
    ["8.19", { ...ELASTICSEARCH, ...recording("6.8.0") }, "8.19", []],
    [undefined, { ...ELASTICSEARCH, "info.json": '{"version":{"number":"8.19.1"},"tagline":"x"}' }, "8.19", []],
    [undefined, { ...ELASTICSEARCH, "app.json": '{"version":{"number":"8.19.1"}}' }, "9.5", []],
    [undefined, { ...filesOf(SG7, { roles: { r: { cluster_permissions: [] } } }), ...recording("7.17.1") }, "7.5", []],
  ])("case %#: %s", (asked, files, release, warnings) => {
    expect(load(files, asked)).toMatchObject({ release, warnings });
  });

  test.each(["6.8", "10.0", "2.19", "80.19", "latest", ""])("Elasticsearch %j is an error", (release) => {
    expect(errorsOf(ELASTICSEARCH, release)).toEqual([expect.stringMatching(/^unknown-release: .*`7.17`, `8.19`/)]);
  });

  test("an unknown major version in the files, or two versions, are errors", () => {
    expect(errorsOf({ ...openSearch(), ...recording("1.3.20") })[0]).toContain("OpenSearch `1.3.20`");
    const other = { "info.json": '{"version":{"number":"9.5.0"},"tagline":"x"}' };
    expect(errorsOf({ ...ELASTICSEARCH, ...recording("8.19.1"), ...other })[0]).toMatch(/^conflicting-releases/);
  });

  test("a number is refused, because 8.10 would be 8.1", () => {
    expect(() => compile(ELASTICSEARCH, { release: 8.1 })).toThrow(TypeError);
  });
});

describe("Elasticsearch", () => {
  test.each([
    ["7.17", true],
    ["8.19", false],
    ["9.5", false],
  ])("%s: `read` on `*` reaches .kibana_1, and superuser writes to .security-7: %s", (release, expected) => {
    const { as } = load(ELASTICSEARCH, release);
    expect(as("all").can(SEARCH, ".kibana_1")).toBe(expected);
    expect(as("superuser").can(WRITE, ".security-7")).toBe(expected);
    expect(as("all").can(SEARCH, ".security-7")).toBe(false);
  });

  test.each([
    [{ cluster: ["read_security"] }, /^unknown-privilege: .*7\.17\.29 does not have it, but release 8\.19 does/],
    [{ cluster: [], description: "x" }, /^not-in-release: .*`description`/],
    [{ remote_cluster: [{ clusters: ["a"], privileges: ["monitor_enrich"] }] }, /^not-in-release: .*`remote_cluster`/],
    [{ cluster: [], global: { profile: { write: { applications: ["a"] } } } }, /^not-in-release: .*`global.profile`/],
    [{ access: { search: [{ names: ["a"] }] } }, /^not-in-release: .*cross-cluster/],
  ])("7.17 refuses %j, and 8.19 accepts it", (role, error) => {
    const files = elasticsearchFiles({ roles: { role } });
    expect([errorsOf(files, "7.17"), errorsOf(files, "8.19")]).toEqual([[expect.stringMatching(error)], []]);
  });

  test("a name is reserved only in the releases that have that built-in role", () => {
    const files = elasticsearchFiles({ roles: { inference_user: reading("a") } });
    expect([errorsOf(files, "7.17"), errorsOf(files, "9.5")]).toEqual([[], [expect.stringMatching(/^reserved-role/)]]);
  });

  test.each([
    ["xpack.security.enabled: false", ["unsupported-setting"]],
    ["xpack.security.enabled: true", []],
    ["xpack.security.authc: {anonymous: {roles: [all]}}", ["unsupported-setting"]],
    ["xpack.security.authc.anonymous.roles: []", []],
    ["xpack.security.authc.realms.ldap.one.unmapped_groups_as_roles: true", ["unsupported-setting"]],
  ])("the node setting `%s` gets the warnings %j", (line, warnings) => {
    expect(load({ ...ELASTICSEARCH, "elasticsearch.yml": line }).warnings).toEqual(warnings);
  });

  test("switching document-level and field-level security off is refused by name", () => {
    const files = { ...ELASTICSEARCH, "elasticsearch.yml": "xpack.security.dls_fls.enabled: false" };
    expect(errorsOf(files)).toEqual([expect.stringMatching(/^unsupported-setting: `xpack.security.dls_fls.enabled/)]);
  });

  describe("an export's built-in roles", () => {
    const reserved = (role) => ({ ...role, metadata: { _reserved: true } });
    const exported = elasticsearchFiles({ roles: { viewer: reserved(reading("a")) } });

    test("replace ours, and the others stay", () => {
      const { as } = load(exported);
      expect([as("viewer").filter(SEARCH, ["a", "b"]), as("superuser").can(SEARCH, "b")]).toEqual([["a"], true]);
    });

    test("give way to the tables when the files are from another release", () => {
      const files = { ...exported, ...recording("7.17.29") };
      const readsB = (release) => load(files, release).as("viewer").can(SEARCH, "b");
      expect([undefined, "7.17", "9.5"].map(readsB)).toEqual([false, false, true]);
    });

    test("are all that there is when the export is a full list", () => {
      const names = `apm_system beats_admin beats_system editor enrich_user ingest_admin kibana_admin kibana_system
        kibana_user logstash_admin logstash_system machine_learning_admin machine_learning_user monitoring_user
        reporting_user rollup_admin rollup_user snapshot_user superuser viewer`.split(/\s+/);
      const roles = Object.fromEntries(names.map((name) => [name, reserved(reading("a"))]));
      const watches = (files) => load(files).as("watcher_admin").can("cluster:admin/xpack/watcher/watch/put");
      expect([watches(exported), watches(elasticsearchFiles({ roles }))]).toEqual([true, false]);
    });

    test("may hold a privilege that we do not know, but no other mistake", () => {
      const withRole = (role) => elasticsearchFiles({ roles: { viewer: reserved(role) } });
      const { as, warnings } = load(withRole({ ...reading("a"), cluster: ["manage_novelty"] }));
      expect([as("viewer").can(SEARCH, "a"), warnings]).toEqual([true, ["unknown-privilege"]]);
      expect(errorsOf(withRole({ indices: [{ names: ["a"], privileges: ["read"], query: "{" }] }))).toHaveLength(1);
    });
  });
});

describe("OpenSearch", () => {
  const withRoles = (roles, parts = {}) => {
    const written = Object.entries(roles).map(([name, entries]) => [name, roleOf(OPENSEARCH, ...entries)]);
    return openSearch({ ...forEveryone(Object.fromEntries(written)), ...parts });
  };
  const search = (subject, index) => subject.decide({ action: SEARCH, indices: [index], fields: ["x", "y", "z"] });

  test.each([
    ["2.19", ["z"]],
    ["3.4", ["x", "z"]],
  ])("%s: two field lists of one role leave %j", (release, fields) => {
    const entries = [
      { pattern: "logs-*", fls: ["~x"] },
      { pattern: "logs-1*", fls: ["~y"] },
    ];
    const { policy, as } = load(withRoles({ r: entries }), release);
    policy.setCatalog({ indices: [{ name: "logs-1" }] });
    expect(search(as(), "logs-1").access["logs-1"].fields).toEqual(fields);
  });

  test("2.19 refuses an index that the server would restrict by either of two patterns", () => {
    const subjectWith = (second) => {
      const roles = { a: [{ pattern: "logs-*", dls: term("t", "a") }], b: [{ pattern: "logs-?", dls: second }] };
      return load(withRoles(roles), "2.19").as();
    };
    const { code, message } = search(subjectWith(term("t", "b")), "logs-1").error;
    expect(code).toBe("ambiguous-restriction");
    expect(message).toContain("`logs-*` or those for `logs-?`");
    expect(subjectWith(term("t", "b")).filter(SEARCH, ["logs-1", "logs-10"])).toEqual(["logs-10"]);
    expect(subjectWith(term("t", "a")).can(SEARCH, "logs-1")).toBe(true);
  });

  test("2.19 does not need the variable of a query that another role removes", () => {
    const roles = { a: [{ pattern: "*", dls: term("t", variable("attr.jwt.t")) }], b: [{ pattern: "logs" }] };
    const subject = load(withRoles(roles, { node: { dfm_empty_overrides_all: true } }), "2.19").as();
    expect(subject.filter(SEARCH, ["logs", "other"])).toEqual(["logs"]);
  });

  test.each([
    [undefined, undefined, true, ["ignored-setting"]],
    ["2.19", {}, true, ["ignored-setting"]],
    ["2.19", { "privileges_evaluation.use_legacy_impl": true }, false, []],
    ["2.19", undefined, false, ["stricter-than-server"]],
    ["2.11", {}, false, ["untested-release"]],
  ])("multi_rolespan_enabled: false in %s with the node settings %j", (release, node, allowed, expected) => {
    const parts = { node, dynamic: { multi_rolespan_enabled: false } };
    const { as, warnings } = load(withRoles({ a: [{ pattern: "a" }], b: [{ pattern: "b" }] }, parts), release);
    expect([as().decide({ action: SEARCH, indices: ["a", "b"] }).allowed, warnings]).toEqual([allowed, expected]);
  });

  test("the older evaluator lets several roles grant a read that it narrows, but not a write", () => {
    const dynamic = { multi_rolespan_enabled: false, do_not_fail_on_forbidden: true };
    const parts = { dynamic, node: { "privileges_evaluation.use_legacy_impl": true } };
    const [a, b] = ["a", "b"].map((pattern) => [{ pattern, actions: ["*"] }]);
    const { policy, as } = load(withRoles({ a, b }, parts), "2.19");
    policy.setCatalog({ indices: [{ name: "a" }, { name: "b" }] });
    expect([SEARCH, WRITE].map((action) => as().decide({ action, expression: "a,b" }).allowed)).toEqual([true, false]);
  });

  test("`dls.write_blocked` is refused by name, as a setting of the node or of the cluster", () => {
    const error = expect.stringMatching(/^unsupported-setting: `dls.write_blocked: true`/);
    const setting = (value) => ({ "plugins.security.dls.write_blocked": value });
    expect(errorsOf(openSearch({ node: { "dls.write_blocked": true } }))).toEqual([error]);
    expect(errorsOf({ ...openSearch(), ...recording("3.4.0", { persistent: setting("true") }) })).toEqual([error]);
    const overridden = recording("3.4.0", { persistent: setting("true"), transient: setting("false") });
    expect(errorsOf({ ...openSearch(), ...overridden })).toEqual([]);
  });

  test.each([
    ["compliance.immutable_indices", ["ledger-*"], []],
    ["enable_snapshot_restore_privilege", false, true],
    ["unsupported.load_static_resources", false, true],
  ])("`%s: %j` is refused by name, and %j is accepted", (key, refused, accepted) => {
    const errorsWith = (value) => errorsOf(openSearch({ node: { [key]: value } }));
    expect([errorsWith(refused), errorsWith(accepted)]).toEqual([[expect.stringContaining(`\`${key}`)], []]);
  });

  test.each(["disabled", "resource_sharing.enabled"])("`%s: true` gets a warning", (key) => {
    expect(load(openSearch({ node: { [key]: true } })).warnings).toEqual(["unsupported-setting"]);
  });

  test("a default in a variable is refused by name", () => {
    const files = withRoles({ r: [{ pattern: variable("attr.jwt.team:-none") }] });
    expect(errorsOf(files)).toEqual([expect.stringMatching(/`attr.jwt.team` has a default.*from 3\.7/)]);
  });
});
