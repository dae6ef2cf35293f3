// Each lint on a policy that has the mistake, and on its neighbours that do not.

import { lint } from "rolecast/analysis";
import { PolicyError } from "rolecast/compiler";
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
  ["never-matches", withRule(field("groups", null)), "", "holds for no user"],
  [
    "never-matches",
    withRule({ any: [field("dn", "cn=a"), { all: [field("groups", "a"), { except: field("groups", "*") }] }] }),
    "",
    "this part",
  ],
  ["matches-everyone", opensearch(OS_READER, 'reader: {users: [ann], hosts: ["*"]}'), "", "whatever stands in `users`"],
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
  [
    "lifted-restriction",
    beside('{names: ["*-prod"], privileges: [read]}'),
    "",
    "role `other` (roles.yml:2) lifts the document query",
  ],
  ["lifted-restriction", beside('{names: ["logs-*"], privileges: [monitor]}'), "", "for users who hold both"],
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
  ["lifted-restriction", osPair("fls: [x]", 'fls: ["~y"]'), "", "lifts the field restriction of role `a`"],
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
  ["write-with-restriction", withEntries(`{names: [a], privileges: [read, write], ${QUERY}}`), "", "by `write`"],
  [
    "write-with-restriction",
    withEntries(`{names: [a], privileges: [read], ${QUERY}}`, '{names: ["a*"], privileges: [delete]}'),
    "",
    "by `delete`",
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

describe("switching off", () => {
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

  test("a misspelt code is a finding", () => {
    expect(codes(elasticsearch(`${READER} # rolecast-ignore coverd-pattern`))).toEqual(["unknown-lint"]);
  });
});
