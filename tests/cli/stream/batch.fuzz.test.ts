// The path from bytes to bytes prints exactly what parsing each line and asking `policy.decide` would.

import fc from "fast-check";
import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";
import { loadPolicy } from "../../../bindings/index.js";
import { RequestLines } from "../../../bindings/internal.js";
import { escapeJson } from "../../../cli/output/terminal.js";
import { batchAnswerer, parseAndDecide } from "../../../cli/stream/batch.js";
import { mutated } from "../../support/mutations.js";
import { elasticsearchFiles, mappingsOf, reading, SEARCH, searchGuardFiles, WRITE } from "../../support/policies.js";
import { testProperty } from "../../support/property.js";

const MANY_ROLES = Array.from({ length: 30 }, (_, i) => `many${i}`);
const ODD_ROLE = 'a "long" and odd\u202e name é';
const restricted = (query) => ({ indices: [{ names: ["tickets"], privileges: ["read"], query }] });

const ELASTICSEARCH = elasticsearchFiles({
  roles: {
    logs: reading("logs-*", "events"),
    all: reading("*"),
    fixed: restricted({ term: { open: true } }),
    personal: restricted({ template: { source: { term: { owner: "{{_user.username}}" } } } }),
  },
  mappings: {
    ...mappingsOf({
      logs: { field: { groups: ["ops", "cn=équipe,dc=example", "*,ou=sub,dc=example"] } },
      all: { field: { username: "boss" } },
      [ODD_ROLE]: { field: { dn: "cn=ops,dc=example" } },
      local: { all: [{ field: { "realm.name": "ops" } }, { field: { "metadata.team": null } }] },
      no_dn: { all: [{ field: { dn: null } }, { except: { field: { groups: "ops" } } }] },
    }),
    many: { enabled: true, roles: MANY_ROLES, rules: { field: { groups: "many" } } },
    templated: {
      enabled: true,
      role_templates: [{ template: { source: "{{username}}" } }],
      rules: { field: { groups: "templated" } },
    },
  },
});

const granting = (...patterns) => ({
  index_permissions: [{ index_patterns: patterns, allowed_actions: ["SGS_READ"] }],
});
const searchGuard = (others) => ({
  ...searchGuardFiles({
    roles: {
      logs: granting("logs-*", "events"),
      all: granting("*"),
      personal: granting("logs-${user.name}"),
      office: {},
    },
    rolesmapping: {
      logs: { backend_roles: ["ops", "*,ou=sub,dc=example"] },
      all: { users: ["boss", "cn=ops,dc=example"], and_backend_roles: ["many", "ops"] },
      office: { hosts: ["192.0.2.1", "ops"] },
    },
  }),
  ...others,
});

const CATALOG = {
  indices: [{ name: "logs-1" }, { name: "payroll" }],
  aliases: [{ name: "events", indices: ["payroll"] }],
};
const POLICIES = [
  ["Elasticsearch", ELASTICSEARCH, "groups", null],
  ["Elasticsearch with a catalog", ELASTICSEARCH, "groups", CATALOG],
  ["Search Guard", searchGuard(), "backend_roles", CATALOG],
  [
    "Search Guard with backend roles as roles",
    searchGuard({ "elasticsearch.yml": "searchguard.roles_mapping_resolution: BOTH" }),
    "backend_roles",
    null,
  ],
];

const mostly = (usual, ...others) =>
  fc.oneof({ weight: 12 * others.length, arbitrary: usual }, ...others.map(fc.constant));
const oddly = (usual, ...others) => mostly(usual, ...others, null, 7, [], {}, "", "a\nb");
const text = fc.constantFrom(
  "ops",
  "boss",
  "logs",
  "many",
  "templated",
  "CN=Équipe,DC=example",
  "cn=ops,dc=example",
  "cn=x,ou=sub,dc=example",
);
const index = fc.constantFrom(
  "logs-1",
  "logs-boss",
  "payroll",
  "events",
  "tickets",
  ".security",
  "logs-é\u202e",
  "logs-\x7f",
  "7",
);

function requestLine(groupsKey) {
  const rare = fc.constantFrom(
    ...[{ id: 1 }, { metadata: { team: "red" } }, { groups: ["ops"], backend_roles: ["ops"] }, { realm: "ops" }],
    ...[
      { realm: { name: "ops" } },
      { realm: {} },
      { email: "a" },
      { hostname: "ops" },
      { ip: "192.0.2.1" },
      { ip: "::ffff:192.0.2.1" },
    ],
    ...[{ roles: ["all", "logs", "all"] }, { roles: ["fixed"] }, { roles: ["personal"] }, { roles: ["undefined"] }],
    ...[
      { [groupsKey]: [...Array(1100).fill(""), "ops"] },
      { [groupsKey]: ["x".repeat(17_000)] },
      { [groupsKey]: ["x".repeat(5000), "ops"] },
    ],
  );
  const user = fc.tuple(
    fc.record({
      username: oddly(text, undefined),
      dn: oddly(fc.option(text, { nil: undefined, freq: 2 })),
      [groupsKey]: oddly(fc.array(text, { maxLength: 3 }), undefined),
    }),
    fc.option(rare, { freq: 2 }),
  );
  const question = fc.record({
    action: oddly(
      fc.constantFrom(SEARCH, SEARCH, WRITE),
      "cluster:monitor/health",
      "indices:data/read/msearch",
      undefined,
    ),
    indices: oddly(
      fc.tuple(mostly(index, "", "logs-*", "logs-1::data", "__proto__")),
      ["logs-1", "payroll"],
      undefined,
    ),
    fields: mostly(fc.constant(undefined), ["a"]),
  });
  return fc.noBias(fc.tuple(user, question, fc.boolean())).map(([[usual, extra], asked, isSpaced]) => {
    const json = JSON.stringify({ user: { ...usual, ...extra }, ...asked }, null, isSpaced ? 1 : 0);
    return Buffer.from(`${json.replaceAll("\n", "")}\n`);
  });
}

function slowly(policy, bytes) {
  const lines = bytes
    .toString("latin1")
    .split("\n")
    .map((line) => Buffer.from(line, "latin1"));
  const decisions = lines.flatMap((line) => parseAndDecide(policy, line, 0, line.length) ?? []);
  return decisions.map((decision) => `${escapeJson(JSON.stringify(decision))}\n`).join("");
}

for (const [name, files, groupsKey, catalog] of POLICIES) {
  const policy = loadPolicy(compile(files).bytecode);
  policy.setCatalog(catalog);
  const answer = batchAnswerer(policy);
  const line = requestLine(groupsKey);

  testProperty(
    `${name}: both paths print the same, for generated and for damaged lines`,
    fc.property(fc.array(fc.oneof(line, line, mutated(line)), { minLength: 10, maxLength: 20 }), (lines) => {
      const bytes = Buffer.concat(lines);
      expect(Buffer.from(answer(bytes).output).toString()).toBe(slowly(policy, bytes));
    }),
    100,
  );

  test(`${name}: some generated lines are allowed, some denied and some left over`, () => {
    const lines = new RequestLines(policy);
    const verdicts = [];
    lines.open(Buffer.concat(fc.sample(line, { seed: 1, numRuns: 600 })));
    while (lines.scanner.hasLine()) verdicts.push(lines.decideLine());
    for (const verdict of [true, false, undefined])
      expect(verdicts.filter((each) => each === verdict).length).toBeGreaterThan(10);
  });
}

test("the usual lines are still answered after `has_privileges` has made the evaluator's memory grow", () => {
  const policy = loadPolicy(compile(ELASTICSEARCH).bytecode);
  const asking = (groups) => ({ user: { username: "ann", groups }, action: SEARCH, indices: ["logs-1"] });
  const requests = [
    asking(["ops"]),
    { user: { username: "ann" }, has_privileges: { cluster: ["all"] } },
    asking(["a", "ops"]),
    asking(["b"]),
  ];
  const bytes = Buffer.from(requests.map((request) => JSON.stringify(request)).join("\n"));
  expect(Buffer.from(batchAnswerer(policy)(bytes).output).toString()).toBe(slowly(policy, bytes));
});
