import { why } from "rolecast/analysis";
import { describe, expect, test } from "vitest";

const SEARCH = "indices:data/read/search";
const ROLES = `ops:
  indices:
    - names: ["logs-*"]
      privileges: [read]
support:
  indices:
    - names: [tickets]
      privileges: [read]
      query: '{"term": {"region": "north"}}'
      field_security: { grant: ["*"], except: [card] }
`;
const refusal = (action, roles, index, user = "ann") =>
  `action [${action}] is unauthorized for user [${user}] with effective roles [${roles}] on indices [${index}], this action is granted by the index privileges [read,all]`;
const ask = (text, files = { "roles.yml": ROLES }, options = {}) => why(files, text, options);
const codes = (notes) => notes.map(({ code }) => code);

describe("the message is found", () => {
  const message = refusal("indices:data/read/mget[shard]", "ops", "orders");
  const body = JSON.stringify({ error: { root_cause: [{ reason: message }], reason: message }, status: 403 });

  test.for([
    ["alone", message],
    ["in a response", body],
    [
      "in a Python exception",
      `elasticsearch.AuthorizationException: AuthorizationException(403, 'security_exception', '${message}')`,
    ],
    [
      "in a shipper's log, escaped twice",
      JSON.stringify({ log: JSON.stringify({ message: `failed (status=403): ${body}` }) }),
    ],
    ["with escaped slashes and brackets", message.replaceAll("/", "\\/").replaceAll("[", "\\u005b")],
    ["wrapped by a terminal", message.replaceAll(" with", "\r\n    with")],
    ["in the wording of 7.17", message.replace("effective roles", "roles")],
    ["after run-as", message.replace("user [ann]", "user [root] run as [ann]")],
  ])("%s", ([, text]) => {
    const { refusals } = ask(text);
    expect(refusals.map(({ request }) => request)).toMatchObject([
      { user: { username: "ann", roles: ["ops"] }, action: "indices:data/read/mget[shard]", indices: ["orders"] },
    ]);
  });
});

test("a text without a refusal, or with one from the other vendor, is an error", () => {
  expect(() => ask("connection refused")).toThrow("holds no refusal");
  expect(() => ask(`no permissions for [${SEARCH}] and User [name=a, backend_roles=[], requestedTenant=null]`)).toThrow(
    "another kind of server",
  );
});

test("a request that the policy allows points to another policy", () => {
  const { refusals, changedFiles } = ask(refusal(SEARCH, "ops", "logs-1"));
  expect([refusals[0].verdict, codes(refusals[0].notes), changedFiles]).toEqual(["allowed", ["another-policy"], {}]);
});

test("the name joins an entry with the same privileges, and a dated one becomes a pattern", () => {
  const { changedFiles } = ask(refusal(SEARCH, "ops", "audit-2026.12.20"));
  expect(changedFiles["roles.yml"]).toBe(ROLES.replace('["logs-*"]', '["logs-*", "audit-20*"]'));
});

test("an entry for a restricted index repeats the restrictions", () => {
  const { fix } = ask(refusal("indices:admin/mappings/get", "support", "tickets")).refusals[0];
  expect(fix.add.indices).toEqual([
    {
      names: ["tickets"],
      privileges: ["view_index_metadata"],
      query: '{"term": {"region": "north"}}',
      field_security: { grant: ["*"], except: ["card"] },
    },
  ]);
  expect(fix.warnings).toEqual([]);
});

test("a fix that would remove another role's restrictions says so", () => {
  const { fix } = ask(refusal(SEARCH, "ops", "tickets")).refusals[0];
  expect(fix.warnings.map(({ message }) => message)).toEqual([
    "this removes the document-level security that role `support` has on `tickets`, for users who have both roles",
    "this removes the field-level security that role `support` has on `tickets`, for users who have both roles",
  ]);
});

test("the others who gain are listed", () => {
  const files = { "roles.yml": ROLES, "role_mapping.yml": 'ops: ["cn=ops,dc=x"]' };
  expect(ask(refusal(SEARCH, "ops", "orders"), files).refusals[0].fix.holders).toMatchObject([
    { message: "`dn` is `cn=ops,dc=x`" },
    { message: "`groups` has `cn=ops,dc=x`" },
  ]);
});

test("a user with only built-in roles gets a role and a mapping of their own", () => {
  const mappings = { ops: { enabled: true, roles: ["ops"], rules: { field: { groups: "ops" } } } };
  const files = { "roles.yml": ROLES, "role_mappings.json": JSON.stringify(mappings) };
  const { changedFiles } = ask(refusal(SEARCH, "monitoring_user", "orders"), files);
  expect(changedFiles["roles.yml"]).toBe(
    `${ROLES}ann_access:\n  indices:\n    - names: [orders]\n      privileges: [read]\n`,
  );
  expect(JSON.parse(changedFiles["role_mappings.json"]).ann_access.rules).toEqual({ field: { username: "ann" } });

  const wildcardUser = ask(refusal(SEARCH, "monitoring_user", "orders", "*"), files);
  expect(wildcardUser.changedFiles).toEqual({});
});

test("a source that cannot be edited gets the entry to add", () => {
  const secret = JSON.stringify({ apiVersion: "v1", kind: "Secret", stringData: { "roles.yml": ROLES } });
  const { refusals, changedFiles } = ask(refusal(SEARCH, "ops", "orders"), { "secret.yaml": secret });
  expect(changedFiles).toEqual({});
  expect(refusals[0].fix).toMatchObject({
    role: "ops",
    add: { indices: [{ names: ["orders"], privileges: ["read"] }] },
    notEditable: expect.stringContaining("wrapped"),
  });
});

test.for(["/.+/", "a?", "${user.name}"])("the index %s never becomes a pattern", (index) => {
  expect(ask(refusal(SEARCH, "ops", index)).changedFiles).toEqual({});
});

describe.for([
  [
    "search-guard-6",
    "roles",
    {
      "sg_roles.yml": "ops:\n  indices:\n    'logs-*':\n      '*': [READ]\n",
      "sg_roles_mapping.yml": "ops:\n  backendroles: [ops]\n",
    },
  ],
  [
    "search-guard-7",
    "backend_roles",
    {
      "sg_roles.yml":
        "_sg_meta: {type: roles, config_version: 2}\nops:\n  index_permissions:\n  - index_patterns: ['logs-*']\n    allowed_actions: [SGS_READ]\n",
      "sg_roles_mapping.yml": "_sg_meta: {type: rolesmapping, config_version: 2}\nops:\n  backend_roles: [ops]\n",
    },
  ],
])("%s", ([, key, files]) => {
  const text = `no permissions for [${SEARCH}] and User [name=ann, ${key}=[ops, cn=a,dc=x], requestedTenant=null]`;

  test("needs the index", () => {
    const [{ verdict, notes }] = ask(text, files).refusals;
    expect([verdict, codes(notes)]).toEqual(["unknown", ["needs-index"]]);
  });

  test("is fixed once it has the index", () => {
    const options = { indices: ["orders.eu"] };
    const { refusals, changedFiles } = ask(text, files, options);
    expect(refusals[0].request.user.backend_roles).toEqual(["ops", "cn=a,dc=x"]);
    expect(refusals[0].verdict).toBe("refused");
    expect(ask(text, { ...files, ...changedFiles }, options).refusals[0].verdict).toBe("allowed");
  });
});

test("an alias that the message leaves out can be given", () => {
  const text = refusal("indices:admin/aliases", "ops", "orders-1");
  expect(ask(text, undefined, { indices: ["orders"] }).refusals[0].fix.add.indices[0].names).toEqual([
    "orders-1",
    "orders",
  ]);
});

describe("a user who only just misses a restricted role", () => {
  const header = (type) => `_meta: { type: ${type}, config_version: 2 }\n`;
  const files = {
    "roles.yml": `${header("roles")}hr_reader:
  index_permissions:
    - index_patterns: [employees]
      allowed_actions: [read]
      dls: '{"term": {"dept": "\${attr.internal.dept}"}}'
      fls: ["~salary"]
`,
    "roles_mapping.yml": `${header("rolesmapping")}hr_reader: { backend_roles: [hr] }\n`,
  };
  const text = `no permissions for [${SEARCH}] and User [name=newbie, backend_roles=[HR], requestedTenant=null]`;
  const [{ explanation, fix }] = ask(text, files, { indices: ["employees"] }).refusals;

  test("is told of the mapping, though the role's query needs a value that no 403 carries", () => {
    expect(explanation.misses[0]).toMatchObject({ code: "case-differs", mapping: "hr_reader" });
  });

  test("is warned that the grant is the wrong fix, and would show everything", () => {
    expect(fix.warnings).toMatchObject([{ code: "mapping-mistake" }, { code: "shows-everything", role: "hr_reader" }]);
  });
});

test("a grant for one user does not go into a role that everyone has", () => {
  const mappings = { all: { enabled: true, roles: ["ops"], rules: { field: { username: "*" } } } };
  const files = { "roles.yml": ROLES, "role_mappings.json": JSON.stringify(mappings) };
  expect(ask(refusal(SEARCH, "ops", "orders"), files).refusals[0].fix.role).toBe("ann_access");
});
