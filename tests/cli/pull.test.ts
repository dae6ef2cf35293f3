// `rolecast pull` against a mock of each product on loopback.

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect } from "node:net";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { loadPolicy, userFromClaims, userFromLdap } from "rolecast";
import { compile } from "rolecast/compiler";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderOf, rolecast } from "./run.js";

const PASSWORD = "pässword-1";
const LOGIN = { ROLECAST_PASSWORD: PASSWORD };

const indices = [{ name: "logs-1", attributes: ["open"] }];
const alias = (name) => ({ name, indices: ["logs-1"] });
const CATALOG = {
  "/_resolve/index/*?expand_wildcards=all": { indices, aliases: [alias("shown"), alias("veiled")] },
  "/_resolve/index/*?expand_wildcards=open,closed": { indices, aliases: [alias("shown")] },
};

/** Answers `_has_privileges` for a user who has one privilege on these indices. */
const holding = (privilege, names) => async (response, request) => {
  const roles = { puller: { indices: [{ names: [names], privileges: [privilege] }] } };
  const policy = loadPolicy(compile({ "roles.json": JSON.stringify(roles) }, { release: "7.17" }).bytecode);
  const { has_privileges } = policy.decide({
    user: { username: "ann", roles: ["puller"] },
    has_privileges: await json(request),
  });
  response.end(JSON.stringify(has_privileges));
};

/** By path: a body, or a status and a body, or a function that answers. */
const ELASTICSEARCH = {
  "/_security/_authenticate": { username: "ann", roles: [] },
  "/_security/role": { reader: { indices: [{ names: ["logs-*"], privileges: ["read"] }] } },
  "/_security/role_mapping": [
    200,
    '{"m":{"enabled":true,"roles":["reader"],"rules":{"any":[{"field":{"username":"ann"}},{"field":{"metadata.id":9007199254740993}}]}}}',
  ],
  "/_security/privilege": [404, "{}"],
  "/_security/user": {
    ann: { username: "ann", roles: ["reader"], metadata: {}, enabled: true, password_hash: "SECRET" },
  },
  "/": { name: "node-1", version: { number: "8.19.4" } },
  "/_security/user/_has_privileges": { index: { "*": { view_index_metadata: true } } },
  ...CATALOG,
};

const authc = {
  jwt: {
    http_enabled: true,
    http_authenticator: {
      type: "jwt",
      config: { signing_key: "SECRET", roles_key: "groups", map_claims_to_user_attrs: { team: "$.org.team" } },
    },
  },
  ldap: {
    authentication_backend: {
      type: "ldap",
      config: {
        password: "SECRET",
        hosts: ["SECRET"],
        username_attribute: "uid",
        custom_attr_allowlist: ["ou", "title"],
        custom_attr_maxval_len: 3,
      },
    },
  },
};
const ROLES = {
  reader: { index_permissions: [{ index_patterns: ["logs-*"], allowed_actions: ["indices:data/read/*"] }] },
};

const OPENSEARCH = {
  "/": { version: { number: "2.19.4" } },
  "/_plugins/_security/authinfo": { roles: [] },
  "/_plugins/_security/api/roles": ROLES,
  "/_plugins/_security/api/rolesmapping": { reader: { users: ["ann"] } },
  "/_plugins/_security/api/actiongroups": {},
  "/_plugins/_security/api/tenants": {},
  "/_plugins/_security/api/internalusers": { ann: { hash: "SECRET", backend_roles: [] } },
  "/_plugins/_security/api/securityconfig": { config: { dynamic: { do_not_fail_on_forbidden: true, authc } } },
  ...CATALOG,
};

const SEARCH_GUARD_6 = {
  "/_searchguard/authinfo": { sg_roles: [] },
  "/_searchguard/api/roles": { reader: { indices: { "logs-*": { "*": ["indices:data/read/*"] } } } },
  "/_searchguard/api/rolesmapping": { reader: { users: ["ann"] } },
  "/_searchguard/api/actiongroups": {},
  "/_searchguard/api/internalusers": { ann: { hash: "SECRET", roles: [] } },
  "/_searchguard/api/sgconfig": { searchguard: { dynamic: { license: "SECRET", authc } } },
  "/_alias": { "logs-1": { aliases: {} } },
};

const SEARCH_GUARD_7 = {
  ...SEARCH_GUARD_6,
  "/_searchguard/api/roles": ROLES,
  "/_searchguard/api/tenants": {},
  "/_searchguard/api/internalusers": { ann: { hash: "SECRET", backend_roles: [] } },
  "/_searchguard/api/sgconfig": { sg_config: { dynamic: { authc } } },
};

async function mock(routes, tls = undefined) {
  const logins = new Set();
  function listener(request, response) {
    logins.add(request.headers.authorization ?? request.socket.getPeerCertificate?.().subject?.CN);
    const route = routes[request.url.replace("?pretty", "")] ?? [400, '{"error":"no handler found"}'];
    if (typeof route === "function") return route(response, request);
    const [status, text] = Array.isArray(route) ? route : [200, JSON.stringify(route)];
    response.writeHead(status, { location: "/moved" }).end(text);
  }
  const server = tls ? createTlsServer(tls, listener) : createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`, logins };
}

const PROXY_LOGIN = { ROLECAST_PROXY_LOGIN: "bo:word" };

/** A proxy that tunnels to this one mock. */
async function proxyTo(url) {
  const { host, port } = new URL(url);
  const proxy = createServer().on("connect", (request, socket) => {
    const isAllowed = request.url === host && request.headers["proxy-authorization"] === `Basic ${btoa("bo:word")}`;
    if (!isAllowed) return void socket.end("HTTP/1.1 407 No\r\n\r\n");
    const upstream = connect(Number(port), "127.0.0.1", () => socket.write("HTTP/1.1 200 OK\r\n\r\n"));
    socket.on("error", () => upstream.destroy()).pipe(upstream);
    upstream.on("error", () => socket.destroy()).pipe(socket);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  return `http://127.0.0.1:${proxy.address().port}`;
}

/** It runs in this process, because waiting for a child would block the mock. */
async function pull(args, env = {}) {
  const variables = { ROLECAST_API_KEY: "", ROLECAST_PASSWORD: "", ROLECAST_TOKEN: "", ...env };
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
  try {
    const { status, stdout, stderr } = await rolecast(["pull", ...args]);
    return { status, output: stdout + stderr };
  } finally {
    vi.unstubAllEnvs();
  }
}

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

test.each([
  ["elasticsearch", ELASTICSEARCH],
  ["opensearch", OPENSEARCH],
  ["search-guard-6", SEARCH_GUARD_6],
  ["search-guard-7", SEARCH_GUARD_7],
])("%s: the folder is a policy, and holds no secret", async (dialect, routes) => {
  const { url, logins } = await mock(routes);
  const folder = join(folderOf(), "new");
  const { status, output } = await pull([url, "--user", "ann", "-o", folder], LOGIN);
  expect(status, output).toBe(0);
  expect([...logins]).toEqual([`Basic ${Buffer.from(`ann:${PASSWORD}`).toString("base64")}`]);
  expect(output + JSON.stringify(contentsOf(folder))).not.toMatch(/SECRET|pässword/);

  expect((await rolecast(["compile", folder, "-o", join(folderOf(), "policy.bin")])).stderr).toMatch(
    new RegExp(`^wrote .*: ${dialect},`),
  );
  const question = ["--user", "ann", "--action", "indices:data/read/search", "--index", "logs-1"];
  expect((await rolecast(["check", folder, "--catalog", join(folder, "catalog.json"), ...question])).status).toBe(0);
});

test("numbers keep their digits, hidden aliases are marked, and other files stay", async () => {
  const { url, logins } = await mock(ELASTICSEARCH);
  const folder = folderOf({ "roles.yml": "own", "roles.json": "old" });
  await pull([url, "-o", folder], { ROLECAST_API_KEY: "a2V5" });
  const files = contentsOf(folder);
  expect([...logins]).toEqual(["ApiKey a2V5"]);
  expect(files).toMatchObject({ "roles.yml": "own", "roles.json": expect.stringContaining("reader") });
  expect(files["role_mappings.json"]).toContain("9007199254740993");
  expect(JSON.parse(files["catalog.json"]).aliases).toEqual([
    alias("shown"),
    { ...alias("veiled"), attributes: ["hidden"] },
  ]);
});

test("the settings that bear on access are kept", async () => {
  const folder = folderOf();
  await pull([(await mock(OPENSEARCH)).url, "-o", folder]);
  expect(JSON.parse(contentsOf(folder)["config.json"]).config.dynamic).toMatchObject({
    do_not_fail_on_forbidden: true,
    authc: { jwt: { http_enabled: true, http_authenticator: { type: "jwt", config: { roles_key: "groups" } } } },
  });
});

async function pulled(routes, args = [], env = {}, folder = folderOf()) {
  const { url, logins } = await mock(routes);
  const { status, output } = await pull([url, "-o", folder, ...args], env);
  expect(status, output).toBe(0);
  return { folder, files: contentsOf(folder), output, logins: [...logins] };
}

test("logins become the same users as from the cluster's own files", async () => {
  const openSearch = loadPolicy(compile((await pulled(OPENSEARCH)).files).bytecode);
  expect(userFromLdap(openSearch, { dn: "cn=Ann,dc=x", uid: "ann", ou: "a", title: "long", team: "hr" })).toEqual({
    username: "ann",
    attributes: { "ldap.dn": "cn=Ann,dc=x", "attr.ldap.ou": "a" },
  });
  const searchGuard = loadPolicy(compile((await pulled(SEARCH_GUARD_7)).files).bytecode);
  expect(userFromClaims(searchGuard, { sub: "ann", org: { team: "web" } }).attributes["user.attrs.team"]).toBe("web");
});

test("only their owner can read the files of users, unless a group was given access", async () => {
  const modeOf = (folder, name) => statSync(join(folder, name)).mode & 0o777;
  const { folder, files } = await pulled(ELASTICSEARCH);
  expect([modeOf(folder, "users.json"), JSON.parse(files["users.json"]).ann.enabled]).toEqual([0o600, true]);
  for (const [before, after] of [
    [0o644, 0o600],
    [0o640, 0o640],
  ]) {
    const earlier = folderOf({ "internal_users.json": "{}" });
    chmodSync(join(earlier, "internal_users.json"), before);
    await pulled(OPENSEARCH, [], {}, earlier);
    expect(modeOf(earlier, "internal_users.json")).toBe(after);
  }
});

test.each(["view_index_metadata", "indices:admin/resolve/index"])("`%s` is enough for the catalog", async (name) => {
  const { url } = await mock({ ...ELASTICSEARCH, "/_security/user/_has_privileges": holding(name, "*") });
  expect((await pull([url, "--user", "ann", "-o", folderOf({})], LOGIN)).status).toBe(0);
});

describe("the version", () => {
  test("is recorded, and chooses the release", async () => {
    const { files, output } = await pulled(ELASTICSEARCH);
    expect([output, compile(files).release]).toEqual([expect.stringContaining("Elasticsearch 8.19.4"), "8.19"]);
  });

  test("and the users are only missed, with a warning, if they are forbidden", async () => {
    const { files, output } = await pulled({ ...ELASTICSEARCH, "/": [403, "{}"], "/_security/user": [403, "{}"] });
    expect(output).toMatch(/`users.json` was not fetched.*\n.*did not give its version/);
    expect(Object.keys(files)).toEqual(["catalog.json", "privileges.json", "role_mappings.json", "roles.json"]);
  });

  test("is the real one where OpenSearch poses as 7.10.2, and comes with the cluster's settings", async () => {
    const { files } = await pulled({
      ...OPENSEARCH,
      "/": { version: { number: "7.10.2" } },
      "/_nodes/_local?filter_path=nodes.*.version": { nodes: { id: { version: "3.7.0" } } },
      "/_cluster/settings?flat_settings=true&include_defaults=true": {
        persistent: { "plugins.security.dls.write_blocked": "true", other: "SECRET" },
      },
    });
    expect(files["cluster.json"]).toContain("3.7.0");
    expect(files["cluster.json"]).not.toContain("SECRET");
    expect(() => compile(files)).toThrow("`dls.write_blocked: true` is not supported");
  });

  test("of Open Distro is recorded too, and needs a release to be named", async () => {
    const routes = Object.entries(OPENSEARCH).map(([path, body]) => [path.replace("_plugins", "_opendistro"), body]);
    const { files, output } = await pulled({ ...Object.fromEntries(routes), "/": { version: { number: "7.10.2" } } });
    expect(output).toContain("`--release 2.19`");
    expect(() => compile(files)).toThrow("`7.10.2`");
    expect(compile(files, { release: "2.19" }).dialect).toBe("opensearch");
  });
});

describe("the connection", () => {
  test("asks a busy cluster again, and gets past a 401 for another product's probe", async () => {
    let refusalsLeft = 2;
    const busyAtFirst = (response) =>
      response.writeHead(refusalsLeft-- > 0 ? 429 : 200, { "retry-after": "0" }).end(JSON.stringify(ROLES));
    const routes = { "/_security/_authenticate": [401, ""], "/_plugins/_security/api/roles": busyAtFirst };
    const { files, logins } = await pulled({ ...OPENSEARCH, ...routes }, [], { ROLECAST_TOKEN: "a.b.c" });
    expect([files["roles.json"], logins]).toEqual([expect.stringContaining("reader"), ["Bearer a.b.c"]]);
  });

  test("does not repeat a password that the cluster itself has refused", async () => {
    const refuse = (response) => response.writeHead(401, { "www-authenticate": 'Basic realm="security"' }).end();
    const { url } = await mock({ ...OPENSEARCH, "/_security/_authenticate": refuse });
    expect((await pull([url, "--user", "ann", "-o", folderOf()], LOGIN)).output).toContain("did not accept the login");
  });

  test("signs each request for AWS", async () => {
    const env = { AWS_ACCESS_KEY_ID: "AKID", AWS_SECRET_ACCESS_KEY: "SECRET", AWS_SESSION_TOKEN: "session" };
    const { logins } = await pulled(OPENSEARCH, ["--aws-region", "eu-west-1"], env);
    const form = /^AWS4-HMAC-SHA256 Credential=AKID\/\d{8}\/eu-west-1\/es\/aws4_request, .*x-amz-security-token, Sig/;
    expect(logins.length).toBeGreaterThan(6);
    for (const login of logins) expect(login).toMatch(form);
  });

  test("goes through a proxy, which may want a login", async () => {
    const { url } = await mock(ELASTICSEARCH);
    const args = [url, "--proxy", await proxyTo(url), "-o", folderOf()];
    expect((await pull(args)).output).toContain("ROLECAST_PROXY_LOGIN");
    expect((await pull(args, PROXY_LOGIN)).status).toBe(0);
  });
});

describe("a failure leaves the folder as it was", () => {
  const LAST = "/_resolve/index/*?expand_wildcards=all";
  test.each([
    [{ "/_security/_authenticate": [401, "{}"] }, "did not accept the login"],
    [{ "/_security/_authenticate": [200, "<html>"] }, "found no security API"],
    [{ "/_security/role_mapping": [403, PASSWORD] }, "needs the cluster privilege `read_security`"],
    [{ "/_security/user/_has_privileges": holding("view_index_metadata", "logs-*") }, "`view_index_metadata` on `*`"],
    [{ [LAST]: [302, ""], "/moved": CATALOG[LAST] }, "redirects elsewhere"],
    [{ [LAST]: [503, PASSWORD] }, "failed with the status 503"],
    [{ [LAST]: (response) => response.writeHead(429, { "retry-after": "0" }).end() }, "stayed busy"],
    [{ [LAST]: [200, "<html>"] }, "did not answer with a JSON object"],
    [{ [LAST]: (response) => response.write("{", () => response.destroy()) }, "no answer from"],
  ])("when the cluster answers wrongly: %#", async (routes, message) => {
    const folder = folderOf({ "roles.json": "old" });
    const { status, output } = await pull(
      [(await mock({ ...ELASTICSEARCH, ...routes })).url, "--user", "ann", "-o", folder],
      LOGIN,
    );
    expect([status, output, contentsOf(folder)]).toEqual([
      2,
      expect.stringContaining(message),
      { "roles.json": "old" },
    ]);
    expect(output).not.toContain(PASSWORD);
  });

  test("when the cluster is silent", async () => {
    const { url } = await mock({ "/_security/_authenticate": () => {} });
    const folder = folderOf();
    expect((await pull([url, "--timeout", "0.2", "-o", join(folder, "new")])).output).toContain(
      "did not answer within 0.2 s",
    );
    expect(readdirSync(folder)).toEqual([]);
  });

  test("when a file cannot be replaced", async () => {
    const folder = folderOf({ "roles.json": "old" });
    mkdirSync(join(folder, "catalog.json"));
    expect((await pull([(await mock(ELASTICSEARCH)).url, "-o", folder])).output).toContain("not a plain file");
    expect([readdirSync(folder), readFileSync(join(folder, "roles.json"), "utf8")]).toEqual([
      ["catalog.json", "roles.json"],
      "old",
    ]);
  });
});

test.each([
  [(url) => [url.replace("//", `//ann:${PASSWORD}@`)], "the address holds credentials"],
  [(url) => [url.replace("http://", `ann:${PASSWORD}@`)], "not an http or https URL"],
  [(url) => [url, "--user", `ann:${PASSWORD}`], "takes a name alone"],
  [(url) => [url, "--user", "ann"], "needs a password in ROLECAST_PASSWORD"],
  [(url) => [url, "--proxy", url.replace("//", `//ann:${PASSWORD}@`)], "`--proxy` holds credentials"],
  [(url) => [url, "--ca", "ca.pem"], "need an `https://` address"],
])("nothing is sent after bad flags: %#", async (argsFor, message) => {
  const { url, logins } = await mock(ELASTICSEARCH);
  const { status, output } = await pull([...argsFor(url), "-o", folderOf()]);
  expect([status, output, logins.size]).toEqual([2, expect.stringContaining(message), 0]);
  expect(output).not.toContain(PASSWORD);
});

// Node cannot make a certificate.
test.skipIf(spawnSync("openssl", ["version"]).status !== 0)("a client certificate, and a CA file", async () => {
  const folder = folderOf();
  const [cert, key] = ["cert.pem", "key.pem"].map((name) => join(folder, name));
  const selfSigned =
    "req -x509 -newkey rsa:2048 -days 1 -subj /CN=ann -addext subjectAltName=IP:127.0.0.1,DNS:node.example";
  spawnSync("openssl", [...selfSigned.split(" "), "-passout", "pass:phrase", "-keyout", key, "-out", cert]);
  const own = { cert: readFileSync(cert), key: readFileSync(key), passphrase: "phrase" };
  const { url, logins } = await mock(ELASTICSEARCH, { ...own, ca: own.cert, requestCert: true });
  const args = [url, "--cert", cert, "--key", key, "-o", join(folder, "policy")];
  const env = { ROLECAST_KEY_PASSPHRASE: "phrase" };

  expect((await pull(args, env)).output).toContain("certificate authority with `--ca`");
  expect((await pull([...args, "--ca", cert])).output).toContain("needs ROLECAST_KEY_PASSPHRASE");
  expect([(await pull([...args, "--ca", cert], env)).status, [...logins]]).toEqual([0, ["ann"]]);

  const throughProxy = [...args, "--ca", cert, "--proxy", await proxyTo(url), "--server-name"];
  expect((await pull([...throughProxy, "other.example"], { ...env, ...PROXY_LOGIN })).output).toContain(
    "`--server-name`",
  );
  expect((await pull([...throughProxy, "node.example"], { ...env, ...PROXY_LOGIN })).status).toBe(0);
});
