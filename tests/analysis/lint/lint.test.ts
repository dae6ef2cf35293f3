// Each lint on a policy that has the mistake, and on its neighbours that do not.

import { loadPolicy } from "rolecast";
import { lint } from "rolecast/analysis";
import { compile, PolicyError } from "rolecast/compiler";
import { describe, expect, test } from "vitest";
import { elasticsearch, opensearch, searchGuard6, searchGuard7, textAt } from "../policies.js";

const codes = (files, options) => lint(files, options).findings.map(({ code }) => code);
const field = (name, value) => ({ field: { [name]: value } });
const READER = "reader: {indices: [{names: [logs], privileges: [read]}]}";
const OS_READER = "reader: {index_permissions: [{index_patterns: [logs], allowed_actions: [read]}]}";

const withRule = (rules) => elasticsearch(READER, { m: { roles: ["reader"], rules } });
const withNames = (names) => elasticsearch(`r: {indices: [{names: ${JSON.stringify(names)}, privileges: [read]}]}`);
const withEntries = (...entries) => elasticsearch(`r: {indices: [${entries}]}`);
const osEntry = (actions, more = "", names = "[logs]") =>
  `{index_patterns: ${names}, allowed_actions: ${actions}, ${more}}`;
const osRole = (actions, more = "", cluster = "[]") =>
  opensearch(`r: {cluster_permissions: ${cluster}, index_permissions: [${osEntry(actions, more)}]}`);
const osCluster = (action) => opensearch(`r: {cluster_permissions: ["${action}"]}`);
const QUERY = `query: {term: {team: a}}`;
const DLS = `dls: '{"term": {"team": "a"}}'`;
const withTemplate = (value) =>
  withEntries(`{names: [a], privileges: [read], query: {template: {source: '{"terms": {"a": ${value}}}'}}}`);
const LIMITED = `limited: {indices: [{names: ["logs-*"], privileges: [read], ${QUERY}}]}\n`;
const beside = (entry, mappings) => elasticsearch(`${LIMITED}other: {indices: [${entry}]}`, mappings);
const forUsers = (limited, other) =>
  beside('{names: ["logs-*"], privileges: [read]}', {
    a: { roles: ["limited"], rules: field("username", limited) },
    b: { roles: ["other"], rules: field("username", other) },
  });
const osPair = (first, second, options) =>
  opensearch(
    `a: {index_permissions: [${osEntry("[read]", first)}]}\nb: {index_permissions: [${osEntry("[read]", second)}]}`,
    "",
    options,
  );
const osEntries = (first, second) =>
  opensearch(`r: {index_permissions: [${osEntry("[read]", first)}, ${osEntry("[read]", second, '["log*"]')}]}`);
const sgMasks = (pattern) =>
  searchGuard7(`a: {index_permissions: [${osEntry("[SGS_READ]", "masked_fields: [x]", `["${pattern}"]`)}]}
b: {index_permissions: [${osEntry("[SGS_READ]", "masked_fields: [y]", "[logs-1]")}]}`);
const APPLICATION = { "privileges.json": JSON.stringify({ shop: { browse: { actions: ["data:read/*"] } } }) };
const withApplication = (name, privilege) => ({
  ...elasticsearch(`r: {applications: [{application: ${name}, privileges: ["${privilege}"], resources: ["*"]}]}`),
  ...APPLICATION,
});

const withTenant = (pattern, tenants = "") =>
  opensearch(`r: {tenant_permissions: [{tenant_patterns: ["${pattern}"], allowed_actions: [kibana_all_read]}]}`, "", {
    tenants,
  });
const withClaim = (key) =>
  opensearch(OS_READER, "", {
    dynamic: `{authc: {sso: {http_authenticator: {type: openid, config: {roles_key: ${key}}}}}}`,
  });
const withRoleTemplate = (source, more = {}, params = undefined) =>
  elasticsearch(READER, {
    m: { role_templates: [{ template: { source, params }, ...more }], rules: field("realm.name", "a") },
  });
const superuserFor = (rules) => elasticsearch(READER, { m: { roles: ["superuser"], rules } });
const STOCK_ROLE = 'security_rest_api_full_access: {cluster_permissions: ["restapi:admin/roles"';

// The code, the files, the text at the finding's place, and a part of its message or fix.
const MISTAKES = [
  [
    "undefined-role",
    elasticsearch(READER, { m: { roles: ["raeder"], rules: field("groups", "a") } }),
    "m",
    "did you mean `reader`?",
  ],
  [
    "undefined-role",
    searchGuard6("a: {cluster: [CLUSTER_MONITOR]}", "ghost: {users: [ann]}"),
    "ghost",
    "no file defines",
  ],
  ["undefined-action-group", osRole("[raed]"), "raed", "did you mean `read`?"],
  ["undefined-action-group", osRole("[SGS_READ]"), "SGS_READ", "did you mean `read`?"],
  [
    "undefined-action-group",
    searchGuard7("r: {cluster_permissions: [CLUSTER_MONITOR]}"),
    "CLUSTER_MONITOR",
    "`SGS_CLUSTER_MONITOR`",
  ],
  [
    "undefined-action-group",
    opensearch(OS_READER, "", { groups: "mine: {allowed_actions: [serch]}" }),
    "serch",
    "`search`",
  ],
  ["undefined-privilege", withApplication("shop", "brwose"), "brwose", "did you mean `browse`?"],
  ["unknown-action", osRole('["indices:data/read/serach*"]'), "indices:data", "`indices:data/read/search*`"],
  ["unknown-action", osRole('["indices:data/write/create"]'), "indices:data", "matches no known action"],
  ["unknown-action", osCluster("cluster:monitor"), "cluster:monitor", "`cluster:monitor/*`"],
  ["unknown-action", osCluster("cluster:admin/snapshots/*"), "cluster:admin", "`cluster:admin/snapshot/*`"],
  [
    "unknown-action",
    withEntries('{names: [a], privileges: ["indices:data/reed/*"]}'),
    "indices:data",
    "`indices:data/read/*`",
  ],
  ["unknown-action", osRole('["indices:admin/settings/get"]'), "indices:admin", "`indices:monitor/settings/get`"],
  ["unknown-action", osRole('["indices:admin/mappings/put"]'), "indices:admin", "`indices:admin/mapping/put`"],
  ["unescaped-variable", withTemplate('"{{#toJson}}_user.email{{/toJson}}"'), "", "_user.email"],
  ["unescaped-variable", withTemplate('"{{#join}}_user.metadata.teams{{/join}}"'), "", "_user.metadata.teams"],
  ["unknown-field", withRule(field("group", "a")), "", "did you mean `groups`?"],
  ["unknown-field", withRule(field("realm", "a")), "", "`realm.name`"],
  ["never-matches", withRule({ all: [field("username", "a"), field("username", "b")] }), "", "did you mean `any`?"],
  ["never-matches", withRule(field("groups", null)), "", "matches no user"],
  [
    "never-matches",
    withRule({ any: [field("dn", "cn=a"), { all: [field("groups", "a"), { except: field("groups", "*") }] }] }),
    "",
    "this part",
  ],
  ["matches-everyone", opensearch(OS_READER, 'reader: {users: [ann], hosts: ["*"]}'), "", "regardless of `users`"],
  ["matches-everyone", withRule({ all: [] }), "", "every user"],
  ["matches-everyone", withRule(field("username", "*")), "", "every user"],
  [
    "matches-everyone",
    withRule({ any: [field("groups", "a"), { all: [{ except: field("groups", "a") }] }] }),
    "",
    "every user",
  ],
  [
    "host-name-ignored",
    opensearch(OS_READER, 'reader: {hosts: ["10.0.*", "*.example.com"]}'),
    "*.example.com",
    "`ip-only`",
  ],
  ["address-range", opensearch(OS_READER, 'reader: {hosts: ["10.0.0.0/8"]}'), "10.0.0.0/8", "as text"],
  ["covered-pattern", withNames(["logs-app-*", "/logs-.*/"]), "logs-app-*", "`/logs-.*/`"],
  ["covered-pattern", withNames(["a*", "/a.*/"]), "/a.*/", "`a*`"],
  ["covered-pattern", withNames(["a", "b", "a"]), "a", "twice"],
  [
    "covered-pattern",
    withEntries("{names: [ab], privileges: [index]}", '{names: ["a*"], privileges: [write]}'),
    "ab",
    "grants as much",
  ],
  ["covered-pattern", opensearch(OS_READER, 'reader: {users: ["dev-*", dev-ann]}'), "dev-ann", "`dev-*`"],
  ["comma-in-pattern", withNames(["a*, b*"]), "a*, b*", "not a list"],
  ["space-in-pattern", withNames(["logs-* "]), "logs-* ", "ends in a space"],
  ["capital-in-pattern", withNames(["Logs-*"]), "Logs-*", "lower-case"],
  ["negated-pattern", withNames(["logs-*", "-logs-secret"]), "-logs-secret", "excludes nothing"],
  ["negated-pattern", withNames(["*", "-payroll"]), "-payroll", "excludes nothing"],
  [
    "lifted-restriction",
    beside('{names: ["*-prod"], privileges: [read]}'),
    "",
    "role `other` (roles.yml:2) overrides the document query",
  ],
  ["lifted-restriction", beside('{names: ["logs-*"], privileges: [monitor]}'), "", "for users who have both"],
  [
    "lifted-restriction",
    withEntries(
      "{names: [a], privileges: [read], field_security: {grant: [x]}}",
      '{names: ["a*"], privileges: [read]}',
    ),
    "",
    "the same role",
  ],
  ["lifted-restriction", beside('{names: ["/(logs|metrics)-[0-9]+/"], privileges: [read]}'), "", "role `other`"],
  ["lifted-restriction", forUsers(["ann", "bo"], ["bo"]), "", "role `other`"],
  ["lifted-restriction", forUsers(["ann"], ["bo", "a*"]), "", "role `other`"],
  ["lifted-restriction", osPair("fls: [x]", 'fls: ["~y"]'), "", "overrides the field restriction of role `a`"],
  [
    "lifted-restriction",
    osPair(DLS, "", { settings: "plugins.security.dfm_empty_overrides_all: true" }),
    "",
    "role `b`",
  ],
  [
    "lifted-restriction",
    osPair("masked_fields: [x]", "", { settings: "plugins.security.dfm_empty_overrides_all: true" }),
    "",
    "field mask",
  ],
  ["lost-restriction", osEntries("masked_fields: [x]", "masked_fields: [y]"), "x]", "the same role"],
  ["lost-restriction", osEntries(DLS, DLS.replace("team", "site")), "{term: {team", "drop the document query"],
  ["lost-restriction", sgMasks("/logs-.*/"), "x]", "role `b` (sg_roles.yml:3) makes the server drop the field mask"],
  ["misread-pattern", withNames(["*/a/*", "b*"]), "*/a/*", "an entry of its own"],
  ["write-with-restriction", withEntries(`{names: [a], privileges: [read, write], ${QUERY}}`), "", "with `write`"],
  [
    "write-with-restriction",
    withEntries(`{names: [a], privileges: [read], ${QUERY}}`, '{names: ["a*"], privileges: [delete]}'),
    "",
    "with `delete`",
  ],
  ["query-on-hidden-field", osRole("[read]", `${DLS}, fls: ["~team"]`), "", "`team`"],
  [
    "query-on-hidden-field",
    osRole("[read]", `dls: '{"bool": {"filter": [{"exists": {"field": "owner"}}]}}', fls: [title]`),
    "",
    "`owner`",
  ],
  ["wrong-level", osRole('["indices:data/write/bulk*"]'), "indices:data", "checked at cluster level"],
  ["wrong-level", osCluster("indices:data/read/search"), "indices:data", "checked on indices"],
  [
    "wrong-level",
    withEntries('{names: [a], privileges: ["indices:admin/template/put"]}'),
    "indices:admin",
    "checked at cluster level",
  ],
  ["request-syntax-in-pattern", withNames(["<logs-{now/M{yyyy.MM}}>"]), "<logs", "such as `logs-*`"],
  ["request-syntax-in-pattern", withNames(["_all"]), "_all", "write `*`"],
  ["request-syntax-in-pattern", withNames(["eu:logs-*"]), "eu:", "`remote_indices`"],
  ["unexpanded-variable", withNames(["u-{{_user.username}}"]), "u-", "`{{_user.username}}`"],
  ["unexpanded-variable", withNames(["u-${user.name}"]), "u-", "`role_templates`"],
  [
    "unexpanded-variable",
    withEntries('{names: [a], privileges: [read], query: {term: {a: "{{_user.email}}"}}}'),
    "",
    '{"template"',
  ],
  ["unexpanded-variable", osRole("[read]", `dls: '{"term": {"a": "{{_user.username}}"}}'`), "", "${user.name}"],
  ["unexpanded-variable", osRole("[read]", 'fls: ["of_${user.name}"]'), "of_", "field names"],
  ["unexpanded-variable", opensearch(OS_READER, 'reader: {backend_roles: ["${attr.jwt.team}"]}'), "${attr", "rules"],
  ["wildcard-in-dn", { ...elasticsearch(READER), "role_mapping.yml": 'reader: ["cn=*,dc=x"]' }, "cn=*", "no wildcards"],
  ["mixed-field-list", osRole("[read]", 'fls: [price, "~margin"]'), "[price", "not only `price`"],
  ["negated-pattern", osRole("[read]", "fls: [-salary]"), "-salary", "write `~salary`"],
  [
    "negated-pattern",
    withEntries('{names: [a], privileges: [read], field_security: {grant: [a, "~b"]}}'),
    "~b",
    "under `except`",
  ],
  ["undefined-tenant", withTenant("global"), "global", "`global_tenant`"],
  ["undefined-tenant", withTenant("private"), "private", "needs no permission"],
  ["undefined-tenant", withTenant("slaes", "sales: {}"), "slaes", "did you mean `sales`?"],
  ["undefined-tenant", withTenant("hr-*", "sales: {}"), "hr-*", "define the tenant"],
  ["dotted-claim", withClaim("realm_access.roles"), "realm_access", "[realm_access, roles]"],
  ["unknown-template-variable", withTemplate("{{#toJson}}_user.groups{{/toJson}}"), "", "`_user.groups`"],
  ["unknown-template-variable", withTemplate('["{{username}}"]'), "", "did you mean `_user.username`?"],
  ["unknown-template-variable", withRoleTemplate("u-{{_user.username}}"), "", "did you mean `username`?"],
  ["list-as-role-name", withRoleTemplate("{{#tojson}}groups{{/tojson}}"), "", '"format": "json"'],
  ["list-as-role-name", withRoleTemplate("g-{{groups}}"), "", "`groups` is a list"],
  ["undefined-action-group", osCluster("monitor"), "monitor", "`cluster_monitor`"],
  ["undefined-action-group", osRole("[monitor]"), "monitor", "`indices_monitor`"],
  ["undefined-action-group", searchGuard7("r: {cluster_permissions: [monitor]}"), "monitor", "`SGS_CLUSTER_MONITOR`"],
  ["powerful-role-for-everyone", superuserFor(field("realm.name", "*")), "", "to every user"],
  [
    "powerful-role-for-everyone",
    superuserFor({ all: [field("realm.name", "/.*/"), field("username", "*")] }),
    "",
    "to every user",
  ],
  ["powerful-role-for-everyone", superuserFor(field("groups", "*")), "", "nearly every user"],
  ["string-for-list", elasticsearch("r: {cluster: monitor}"), "monitor", "the server refuses"],
  ["dot-in-name", searchGuard6("r: {indices: {a.b: {'*': [READ]}}}"), "a.b", "ends a name at a dot"],
  ["manages-security", opensearch(`${STOCK_ROLE}, cluster_monitor]}`), "restapi", "change roles"],
  ["run-as-anyone", elasticsearch('r: {run_as: ["*"]}'), "*", "any user"],
  ["manages-security", elasticsearch("r: {cluster: [monitor, manage_security]}"), "manage_security", "change roles"],
  ["manages-security", osCluster("restapi:admin/roles"), "restapi", "change roles"],
  [
    "restricted-indices",
    withEntries('{names: ["*"], privileges: [read], allow_restricted_indices: true}'),
    "",
    "`.security`",
  ],
  [
    "unescaped-variable",
    opensearch(`r: {index_permissions: [${osEntry("[read]", "", '["u-${user_name}"]')}]}`),
    "u-",
    "`*`",
  ],
  ["unescaped-variable", osRole("[read]", `dls: '{"term": {"a": "\${attr.jwt.team}"}}'`), "", "attr.jwt.team"],
  [
    "unescaped-variable",
    withEntries(
      `{names: [a], privileges: [read], query: {template: {source: '{"term": {"a": "{{{_user.username}}}"}}'}}}`,
    ),
    "",
    "_user.username",
  ],
];

const SOUND = {
  "an unchanged stock role": opensearch(`${STOCK_ROLE}]}`),
  "an ordinary role for every realm": withRule(field("realm.name", "*")),
  "a powerful role for some users of every realm": superuserFor({
    all: [field("realm.name", "*"), field("groups", "a")],
  }),
  "every field but one": osRole("[read]", 'fls: ["*", "~margin"]'),
  "a tenant that is defined": withTenant("s*", "sales: {}"),
  "a tenant in files that define none": withTenant("sales"),
  "a nested claim as a list": withClaim("[realm_access, roles]"),
  "a claim that is a URL": withClaim('"https://example.com/roles"'),
  "a list of roles as JSON": withRoleTemplate("{{#tojson}}groups{{/tojson}}", { format: "json" }),
  "a template's own parameter": withRoleTemplate("{{prefix}}{{metadata.team}}{{groups.0}}", {}, { prefix: "t" }),
  "the keys of a section's items": withTemplate('[{{#_user.metadata.team}}"{{id}}"{{/_user.metadata.team}}]'),
  "a group in a mask's replacement": osRole("[read]", 'masked_fields: ["a::/(?<x>.).*/::${x}"]'),
  "a mapping to a built-in role": elasticsearch(READER, { m: { roles: ["superuser"], rules: field("groups", "a") } }),
  "a disabled mapping": elasticsearch(READER, { m: { enabled: false, roles: ["ghost"], rules: { all: [] } } }),
  "a plugin's action": osCluster("cluster:admin/opensearch/ml/predict"),
  "an unknown plugin's action": osCluster("cluster:admin/ltr/stats"),
  "a plugin's action that stock files name": osCluster("indices:data/read/coordinate-msearch*"),
  "the blanks of an export": opensearch(OS_READER, 'reader: {users: [ann], hosts: [], and_backend_roles: [""]}'),
  "a query on a metadata field": osRole("[read]", `dls: '{"term": {"_id": "1"}}', fls: [title]`),
  "a list through toJson": withTemplate("{{#toJson}}_user.metadata.teams{{/toJson}}"),
  "a value that only an administrator sets": osRole("[read]", `dls: '{"term": {"a": "\${attr.internal.team}"}}'`),
  "a derived action": osRole('["indices:admin/refresh[s][p]"]'),
  "privileges that an application keeps elsewhere": withApplication("kibana-.kibana", "all"),
  "two groups at once": withRule({ all: [field("groups", "a"), field("groups", "b")] }),
  "any group, which some users lack": withRule(field("groups", "*")),
  "the user's own index for everyone": opensearch(OS_READER, 'own_index: {users: ["*"]}'),
  "a host name that is resolved": opensearch(OS_READER, "reader: {hosts: [a.example.com]}", {
    dynamic: "{hosts_resolver_mode: ip-hostname}",
  }),
  "an IPv6 address": opensearch(OS_READER, 'reader: {hosts: ["fe80:0:0:0:*"]}'),
  "patterns that only overlap": withNames(["a*", "*b"]),
  "a narrower pattern with more privileges": withEntries(
    "{names: [ab], privileges: [write]}",
    '{names: ["a*"], privileges: [index]}',
  ),
  "capitals and commas in a regexp's own syntax": withNames(["/\\S{2,3}[A-Za-z]/"]),
  "another pattern without the action": beside('{names: ["logs*"], privileges: [monitor]}'),
  "a regexp that parts from the pattern late": beside('{names: ["/(logs|metrics)_.*/"], privileges: [read]}'),
  "another index": beside('{names: ["metrics-*"], privileges: [read]}'),
  "an administrator": beside('{names: ["*"], privileges: [all]}'),
  "roles that nobody can hold together": beside('{names: ["logs-*"], privileges: [read]}', {
    a: { roles: ["limited"], rules: field("realm.name", "a") },
    b: { roles: ["other"], rules: field("realm.name", "b") },
  }),
  "roles for different users": forUsers(["ann"], ["bo"]),
  "one restriction twice": osEntries(DLS, DLS),
  "the masks of two roles, which add up": osPair("masked_fields: [x]", "masked_fields: [y]"),
  "masks whose patterns the cluster resolves": sgMasks("logs-*"),
  "an odd wildcard beside plain names": withNames(["*/a/*", "b"]),
  "an unrestricted role where the restriction stays": osPair(DLS, ""),
  "a query on a hidden field, where the query runs first": withEntries(
    `{names: [a], privileges: [read], ${QUERY}, field_security: {grant: [x]}}`,
  ),
  "a query on a field that is shown": osRole("[read]", `${DLS}, fls: [team]`),
  "an action at both levels": osRole('["indices:data/write/bulk*"]', "", "[cluster_composite_ops]"),
  "running as some users": elasticsearch('r: {run_as: ["svc-*"]}'),
  "managing all but security": elasticsearch("r: {cluster: [manage, manage_own_api_key]}"),
  "`*`, which does not open the REST API": osCluster("*"),
  "the restricted flag on ordinary names": withEntries(
    '{names: ["logs-*"], privileges: [read], allow_restricted_indices: true}',
  ),
  "a variable that the server escapes": withEntries(
    `{names: [a], privileges: [read], query: {template: {source: {term: {a: "{{_user.username}}"}}}}}`,
  ),
  "a variable through toJson": searchGuard7(
    `r: {index_permissions: [${osEntry("[SGS_READ]", `dls: '{"terms": {"a": \${user.attrs.x|toJson}}}'`)}]}`,
  ),
};

test.each(MISTAKES)("%s is found (case %#)", (code, files, text, words) => {
  const { findings } = lint(files);
  expect(findings.map((finding) => finding.code)).toEqual([code]);
  expect(textAt(files, findings[0]).slice(0, text.length)).toBe(text);
  expect(findings[0].help).toBeTruthy();
  expect(`${findings[0].message} ${findings[0].help}`).toContain(words);
});

test.each(Object.entries(SOUND))("nothing is found in %s", (_, files) => {
  expect(lint(files).findings).toEqual([]);
});

test("a policy that does not compile is not linted", () => {
  expect(() => lint(elasticsearch("r: {cluster: [nonsense]}"))).toThrow(PolicyError);
});

test.each([
  ["elasticsearch", (names) => elasticsearch(JSON.stringify({ r: { indices: [{ names, privileges: ["read"] }] } }))],
  ["opensearch", (names) => opensearch(`r: {index_permissions: [${osEntry("[read]", "", JSON.stringify(names))}]}`)],
  [
    "search-guard-6",
    ([name, ...others]) =>
      searchGuard6(
        JSON.stringify({
          r: { indices: Object.fromEntries([name, ...others].map((each) => [each, { "*": ["READ"] }])) },
        }),
        "r: {users: [u]}",
      ),
  ],
])("in %s, the suggested regex excludes what the minus was meant to", (dialect, filesWith) => {
  const { help } = lint(filesWith(["logs-*", "app?", "-logs-secret*", "-app1"]), { dialect }).findings[0];
  const [, regex] = /`(\/.*\/)`/.exec(help);
  const user = dialect === "search-guard-6" ? { username: "u" } : { username: "u", roles: ["r"] };
  const subject = loadPolicy(compile(filesWith([regex]), { dialect }).bytecode).subject(user);
  const names = ["logs-a.b", "app2", "logs-secret", "logs-secrets.1", "app1", "other"];
  expect(names.filter((name) => subject.can("indices:data/read/search", name))).toEqual(["logs-a.b", "app2"]);
});

test("findings have a severity and an end", () => {
  const { findings } = lint(
    elasticsearch('r: {cluster: [all], run_as: ["*"], indices: [{names: [-a], privileges: [read]}]}'),
  );
  expect(findings.map(({ severity, column, endColumn }) => [severity, endColumn - column])).toEqual([
    ["note", 3],
    ["warning", 3],
    ["error", 2],
  ]);
});

describe("switching off", () => {
  test("a warning of the compiler", () => {
    const role = "r: {cluster: monitor}";
    expect(codes(elasticsearch(role), { disable: ["string-for-list", "dot-in-name"] })).toEqual([]);
    expect(codes(elasticsearch(`${role} # rolecast-ignore string-for-list`))).toEqual([]);
  });

  const roles = (first, second) =>
    elasticsearch(
      `${first}\n  indices:\n  - names:\n    - A\n    - B ${second}\n    privileges: [read]\nb:\n  indices: [{names: [C], privileges: [read]}]`,
    );
  const left = (files) => lint(files).findings.map((finding) => textAt(files, finding)[0]);

  test("for a run", () => {
    expect(codes(withNames(["A", "-b"]), { disable: ["capital-in-pattern"] })).toEqual(["negated-pattern"]);
    expect(() => lint(withNames(["a"]), { disable: ["capitol-in-pattern"] })).toThrow(
      "did you mean `capital-in-pattern`?",
    );
  });

  test("on one line", () => {
    expect(left(roles("a:", "# rolecast-ignore capital-in-pattern -- an alias"))).toEqual(["A", "C"]);
  });

  test("for the block below", () => {
    expect(left(roles("# rolecast-ignore negated-pattern, capital-in-pattern\na:", ""))).toEqual(["C"]);
  });

  test("in JSON", () => {
    const text =
      '{"indices": [{"privileges": ["read"], "names": [\n  "A", // rolecast-ignore capital-in-pattern\n  "B"]}]}';
    expect(left({ "r.json": text })).toEqual(["B"]);
  });

  test("only the codes named", () => {
    expect(left(roles("a: # rolecast-ignore negated-pattern", ""))).toEqual(["A", "B", "C"]);
  });

  test("a misspelled code is a finding", () => {
    expect(codes(elasticsearch(`${READER} # rolecast-ignore coverd-pattern`))).toEqual(["unknown-lint"]);
  });
});
