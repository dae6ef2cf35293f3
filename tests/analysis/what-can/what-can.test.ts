// The list of everything that a user may do.

import { whatCan } from "rolecast/analysis";
import { describe, expect, test } from "vitest";
import { elasticsearch, opensearch, searchGuard7, textAt } from "../policies.js";
import { DIALECTS, NAMES, policyOf, user } from "../questions/policies.js";

const holder = (...roles) => ({ username: "u", roles });

test.for(DIALECTS)("%s: lists the entries, and with a catalog the indices", (dialect) => {
  const { read, write, monitor } = NAMES[dialect];
  const files = policyOf(dialect, {
    a: { cluster: [monitor], indices: { "logs-*": [read] } },
    b: { indices: { "logs-2": [write] } },
  });
  const catalog = { indices: [{ name: "logs-1" }, { name: "logs-2" }, { name: "payroll" }] };
  const result = whatCan(files, user, { dialect, catalog });
  expect(result).toMatchObject({
    roles: [{ name: "a" }, { name: "b" }],
    cluster: [{ role: "a", privileges: [monitor] }],
    indices: [
      { role: "a", targets: ["logs-*"], privileges: [read], place: { file: expect.stringContaining("roles.yml") } },
      { role: "b", targets: ["logs-2"], privileges: [write] },
    ],
    catalog: [
      { name: "logs-1", kind: "index", privileges: [read], partial: [], restrictions: [] },
      { name: "logs-2", privileges: [read, write] },
    ],
  });
  expect(textAt(files, result.cluster[0].place)).toMatch(new RegExp(`^${monitor}`));
});

test.for([
  ["*", [expect.stringContaining("`.opendistro_security`")]],
  ["logs-*", []],
])("opensearch: the entry for %s says whether it matches the security index", ([pattern, notes]) => {
  const files = policyOf("opensearch", { a: { indices: { [pattern]: ["read"] } } });
  expect(whatCan(files, user, { dialect: "opensearch" }).indices).toMatchObject([{ notes }]);
});

describe("Elasticsearch", () => {
  const files = elasticsearch(`support:
  run_as: ["intern-*"]
  applications: [{ application: shop, privileges: [view], resources: ["item/*"] }]
  remote_indices: [{ clusters: [east], names: [far], privileges: [read] }]
  indices:
    - names: ["tickets-*"]
      privileges: [read]
      field_security: { grant: [subject, "customer.*"], except: [customer.card] }
      query: { template: { source: { term: { owner: "{{_user.username}}" } } } }
admin:
  indices: [{ names: [tickets-2], privileges: [all] }]`);
  const restrictions = {
    queries: [{ term: { owner: "u" } }],
    only_fields: ["subject", "customer.*"],
    hidden_fields: ["customer.card"],
  };

  test("shows restrictions, remote entries, run-as and applications", () => {
    expect(whatCan(files, holder("support"))).toMatchObject({
      indices: expect.arrayContaining([
        expect.objectContaining({ targets: ["tickets-*"], ...restrictions }),
        expect.objectContaining({ targets: ["far"], notes: ["only in the remote clusters `east`"] }),
      ]),
      run_as: [{ targets: ["intern-*"] }],
      applications: [{ application: "shop", privileges: ["view"], targets: ["item/*"] }],
      warnings: [],
    });
  });

  test("warns where entries overlap, and combines them with a catalog", () => {
    const both = holder("support", "admin");
    expect(whatCan(files, both).warnings).toMatchObject([{ code: "overlapping-entries" }]);
    const catalog = {
      indices: [{ name: "tickets-2" }],
      data_streams: [{ name: "tickets-1", backing_indices: [".ds-t"] }],
    };
    expect(whatCan(files, both, { catalog }).catalog).toEqual([
      {
        name: "tickets-1",
        kind: "data_stream",
        privileges: ["read"],
        partial: [],
        restrictions: [{ indices: [".ds-t"], ...restrictions }],
      },
      { name: "tickets-2", kind: "index", privileges: ["all"], partial: [], restrictions: [] },
    ]);
  });

  test("throws for a user that cannot be read", () => {
    expect(() => whatCan(files, { username: "u", gruops: [] })).toThrow("gruops");
  });
});

test("OpenSearch: variables, masks, tenants and the security index", () => {
  const role = `r:
  index_permissions:
    - { index_patterns: ["notes-\${user.name}", "team-\${attr.jwt.team}"], allowed_actions: [read], fls: ["~pin"], masked_fields: [email] }
    - { index_patterns: [".open*"], allowed_actions: [crud] }
  tenant_permissions: [{ tenant_patterns: [hr, ghost], allowed_actions: [kibana_all_write] }]`;
  const catalog = { indices: [{ name: "notes-u" }, { name: ".opendistro_security" }] };
  const result = whatCan(opensearch(role, "", { tenants: "hr: {}" }), holder("r"), { catalog });
  const fields = { hidden_fields: ["pin"], masked_fields: ["email"] };
  expect(result.indices[0]).toMatchObject({
    targets: ["notes-u", "team-${attr.jwt.team}"],
    notes: [expect.stringContaining("no value")],
    ...fields,
  });
  expect(result.tenants).toMatchObject([{ privileges: ["RW"], notes: ["`ghost` matches no tenant that is defined"] }]);
  expect(result.catalog).toMatchObject([
    { name: ".opendistro_security", partial: ["crud"], restrictions: [{ queries: [{ match_none: {} }] }] },
    { name: "notes-u", restrictions: [fields] },
  ]);
});

test("Search Guard: exclusions are listed, and apply to the catalog", () => {
  const role = `r:
  index_permissions: [{ index_patterns: ["a*"], allowed_actions: [SGS_READ] }]
  exclude_index_permissions: [{ index_patterns: [a2], actions: ["*"] }]`;
  const result = whatCan(searchGuard7(role), holder("r"), { catalog: { indices: [{ name: "a1" }, { name: "a2" }] } });
  expect(result).toMatchObject({ exclusions: [{ targets: ["a2"], privileges: ["*"] }], catalog: [{ name: "a1" }] });
});
