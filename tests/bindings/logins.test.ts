// Users made from tokens, LDAP entries and the internal users file.

import { generateKeyPair, jwtVerify, SignJWT } from "jose";
import { internalUser, userFromClaims, userFromLdap } from "rolecast";
import { describe, expect, test } from "vitest";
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
  variable,
} from "../compiler/dialects/search-guard/policies.js";
import { elasticsearchPolicy, reading, SEARCH } from "../support/policies.js";

const jwtDomain = (config, more = {}) => ({ http_authenticator: { type: "jwt", config }, ...more });
const withJwt = (dialect, config, parts = {}) =>
  policyOf(dialect, { dynamic: { authc: { jwt: jwtDomain(config) } }, ...parts });
const withLdap = (config) =>
  policyOf(OPENSEARCH, { dynamic: { authc: { ldap: { authentication_backend: { type: "ldap", config } } } } });

describe("claims", () => {
  test.each(ALL)("%s: a verified token reaches the index of its department", async (dialect) => {
    const roles = forEveryone({ r: roleOf(dialect, { pattern: `${variable("attr_jwt_dept")}-*` }) });
    const policy = withJwt(dialect, { subject_key: "email", roles_key: "groups" }, roles);
    const { privateKey, publicKey } = await generateKeyPair("ES256");
    const claims = { sub: "17", email: "ann@example.com", groups: "admin, devops,", dept: "hr" };
    const token = await new SignJWT(claims).setProtectedHeader({ alg: "ES256" }).sign(privateKey);

    const user = userFromClaims(policy, (await jwtVerify(token, publicKey)).payload);
    expect(user).toMatchObject({ username: "ann@example.com", backend_roles: ["admin", "devops"] });
    expect(["hr-1", "it-1"].map((index) => policy.subject(user).can(SEARCH, index))).toEqual([true, false]);
  });

  // The expected values follow OpenSearch Security's `HTTPJwtAuthenticator` and `AbstractHTTPJwtAuthenticator`.
  describe("OpenSearch", () => {
    const userOf = (type, claims, release = undefined) => {
      const authc = { token: { http_authenticator: { type, config: { subject_key: "name", roles_key: "roles" } } } };
      const { policy } = load(filesOf(OPENSEARCH, { dynamic: { authc }, ...forEveryone({ r: {} }) }), { release });
      return userFromClaims(policy, claims);
    };

    test.each([
      ["jwt", "3.4", "ann", ["dev", "admin"], '["a","b"]'],
      ["jwt", "2.19", " ann ", ["dev", "admin"], '["a","b"]'],
      ["openid", "3.4", " ann ", ["dev", " admin"], ["a", "b"]],
    ])("a domain of type %s in %s", (type, release, username, backend_roles, teams) => {
      const user = userOf(type, { name: " ann ", roles: "dev, admin", teams: ["a", "b"] }, release);
      expect(user).toMatchObject({ username, backend_roles, attributes: { "attr.jwt.teams": teams } });
    });

    test("only a `jwt` domain of 3.4 accepts numbers and null among the roles", () => {
      const claims = { name: "ann", roles: [7, null, "dev"] };
      expect(userOf("jwt", claims).backend_roles).toEqual(["7", "dev"]);
      expect(() => userOf("jwt", claims, "2.19")).toThrow("a list of strings");
      expect(() => userOf("openid", claims)).toThrow("a list of strings");
    });

    test("a no-break space is not trimmed, so it does not turn one role into another", () => {
      expect(userOf("jwt", { name: "ann", roles: "admin\u00a0" }).backend_roles).toEqual(["admin\u00a0"]);
    });
  });

  test("with no keys set, `sub` names the user and no claim gives roles", () => {
    const user = userFromClaims(policyOf(SG7, { roles: {} }), { sub: 17, roles: ["admin"] });
    expect(user).toMatchObject({ username: "17", backend_roles: [] });
  });

  test.each([
    [SG6, ["cn=a,dc=b"]],
    [SG7, ["cn=a", "dc=b"]],
    [OPENSEARCH, ["cn=a,dc=b"]],
  ])("%s: a listed role with a comma gives %j", (dialect, expected) => {
    const user = userFromClaims(withJwt(dialect, { roles_key: "roles" }), { sub: "ann", roles: ["cn=a,dc=b"] });
    expect(user.backend_roles).toEqual(expected);
  });

  test.each([
    [OPENSEARCH, { roles_key: ["realm", "x.y"] }],
    [SG7, { roles_path: "$.realm['x.y']" }],
  ])("%s: %j reaches a nested claim", (dialect, config) => {
    const user = userFromClaims(withJwt(dialect, config), { sub: "ann", realm: { "x.y": ["ops"] } });
    expect(user.backend_roles).toEqual(["ops"]);
  });

  test("a subject path that cannot be followed names nobody, and does not fall back on `sub`", () => {
    const { policy, warnings } = load(
      filesOf(SG7, { dynamic: { authc: { a: jwtDomain({ subject_path: "$..id" }) } } }),
    );
    expect(warnings).toEqual(["unsupported-setting"]);
    expect(() => userFromClaims(policy, { sub: "admin", id: "ann" })).toThrow(/names the user/);
  });

  test("the first enabled domain, by order, says which claims count", () => {
    const authc = {
      late: jwtDomain({ roles_key: "late" }, { order: 10 }),
      off: jwtDomain({ roles_key: "off" }, { order: 0, http_enabled: false }),
      early: jwtDomain({ roles_key: "early" }, { order: 2 }),
    };
    const user = userFromClaims(policyOf(SG7, { dynamic: { authc } }), { sub: "a", late: "l", off: "o", early: "e" });
    expect(user.backend_roles).toEqual(["e"]);
  });

  test.each([
    [OPENSEARCH, {}, variable("attr.jwt.teams")],
    [SG7, { map_claims_to_user_attrs: { teams: "$.teams" } }, variable("user.attrs.teams|toJson")],
  ])("%s: a list claim fills in a terms query", (dialect, config, teams) => {
    const role = roleOf(dialect, { pattern: "a", dls: `{"terms": {"team": ${teams}}}` });
    const policy = withJwt(dialect, config, forEveryone({ role }));
    const user = userFromClaims(policy, { sub: "ann", teams: ["red", 'b"lue'] });
    const { access } = policy.decide({ user, action: SEARCH, indices: ["a"] });
    expect(access.a.queries).toEqual([{ terms: { team: ["red", 'b"lue'] } }]);
  });

  test.each([[{}], [{ sub: "" }], [{ sub: ["a"] }], [{ sub: 2 ** 53 }], [{ sub: "a", roles: [{}] }], [null], ["e30"]])(
    "%j is refused",
    (claims) => {
      const make = () => userFromClaims(withJwt(SG7, { roles_key: "roles" }), claims);
      expect(make).toThrow(expect.objectContaining({ name: "RolecastError", code: "bad-request" }));
    },
  );

  test("a key such as `constructor` finds no claim", () => {
    expect(userFromClaims(withJwt(SG7, { roles_key: "constructor" }), { sub: "ann" }).backend_roles).toEqual([]);
  });
});

describe("an LDAP entry", () => {
  const dn = "cn=Ann,dc=example";
  const entry = {
    dn,
    uid: "ann",
    ou: ["hr", "it"],
    userPassword: "x",
    photo: new Uint8Array(1),
    fax: "",
    bio: "b".repeat(37),
  };

  test("gives one value of each short attribute that is no password", () => {
    expect(userFromLdap(withLdap({}), entry, "ANN")).toEqual({
      username: dn,
      attributes: { "ldap.dn": dn, "ldap.original.username": "ANN", "attr.ldap.uid": "ann", "attr.ldap.ou": "hr" },
    });
  });

  test("follows the backend's settings", () => {
    const config = {
      username_attribute: "UID",
      custom_attr_maxval_len: 40,
      custom_attr_allowlist: ["b*", "?u", "u.d"],
    };
    expect(userFromLdap(withLdap(config), entry)).toEqual({
      username: "ann",
      attributes: { "ldap.dn": dn, "attr.ldap.ou": "hr", "attr.ldap.bio": entry.bio },
    });
  });

  test("needs a DN", () => {
    expect(() => userFromLdap(withLdap({}), { uid: "ann" })).toThrow("`dn` must be a string");
  });
});

describe("an internal user", () => {
  const attributes = { "attr.internal.level": "3" };

  test.each([
    [SG6, { roles: ["ops"] }, []],
    [SG7, { backend_roles: ["ops"], search_guard_roles: ["r", "undefined_role"] }, ["r", "undefined_role"]],
    [OPENSEARCH, { backend_roles: ["ops"], opendistro_security_roles: ["r", "undefined_role", "unseen"] }, ["r"]],
  ])("%s: has backend roles, roles and attributes", (dialect, entry, roles) => {
    const policy = policyOf(dialect, {
      roles: { r: {}, unseen: {} },
      roles_mapping: { unseen: { hidden: true } },
      internal_users: { kirk: { hash: "x", ...entry, attributes: { level: 3 } } },
    });
    expect(internalUser(policy, "kirk")).toEqual({ username: "kirk", backend_roles: ["ops"], roles, attributes });
    expect([internalUser(policy, "Kirk"), internalUser(policy, "constructor")]).toEqual([undefined, undefined]);
  });

  test("can be changed without changing the policy", () => {
    const policy = policyOf(SG7, { internal_users: { kirk: { backend_roles: ["ops"] } } });
    internalUser(policy, "kirk").backend_roles.push("admin");
    expect(internalUser(policy, "kirk").backend_roles).toEqual(["ops"]);
  });
});

test("an Elasticsearch policy makes no users", () => {
  const policy = elasticsearchPolicy({ roles: { r: reading("a") } });
  expect(() => userFromClaims(policy, { sub: "ann" })).toThrow(/elasticsearch/);
  expect(() => userFromLdap(policy, { dn: "cn=ann" })).toThrow(/elasticsearch/);
  expect(internalUser(policy, "ann")).toBeUndefined();
});
