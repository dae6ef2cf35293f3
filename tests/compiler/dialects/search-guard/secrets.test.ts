// Password hashes and keys reach neither the bytecode nor a message, whatever typo their file has.

import { compile, PolicyError } from "rolecast/compiler";
import { expect, test } from "vitest";
import { folderOf, rolecast } from "../../../cli/run.js";

const MARK = "Zq7xW";
const HASH = `$2y$12$${MARK}abcdefghijklmnopq.${MARK}rstuvwxyz/0123456789`;
const ROLES = "_meta: {type: roles, config_version: 2}\nr: {cluster_permissions: ['*']}\n";

const FILES = {
  "internal_users.yml": `_meta: {type: internalusers, config_version: 2}
kirk:
  backend_roles: [ops]
  hash: "${HASH}"
  attributes:
    rank: captain
spock:
  backend_roles:
    - science
  password: ${MARK}plain
sulu: {backend_roles: [helm], hash: ${MARK}unsalted}
`,
  "users.json": `{"kirk": {"backend_roles": ["ops"], "hash": "${HASH}", "attributes": {"rank": "captain"}}}`,
  "config.yml": `_meta: {type: config, config_version: 2}
config:
  dynamic:
    authc:
      jwt:
        http_authenticator:
          type: jwt
          config:
            roles_key: roles
            signing_key: ${MARK}c2lnbmluZw==
            subject_key: sub
      ldap:
        authentication_backend:
          type: ldap
          config:
            username_attribute: uid
            password: '${MARK}bind'
`,
  "opensearch.yml": `plugins.security.roles_mapping_resolution: BOTH
plugins.security.ssl.http.pemkey_password: ${MARK}pem
plugins.security.config_index_name: .security
`,
};
const TYPOS = [" ", "  ", "\t", "\n", ":", '"', "'", "[", "]", "{", "}", "*", "&", "!", "|", "- ", "? ", "\\", ","];

/** All that compiling gives out, as text. */
function outputOf(files, options) {
  try {
    const { bytecode, warnings } = compile(files, options);
    return new TextDecoder().decode(bytecode) + JSON.stringify(warnings);
  } catch (problem) {
    if (!(problem instanceof PolicyError)) throw problem;
    return problem.message + JSON.stringify(problem.diagnostics);
  }
}

/** The text with one character missing or one typo added, near a secret. */
function* withTypos(text) {
  for (let at = 0; at < text.length; at++) {
    if (!text.slice(at, at + 20).includes(MARK)) continue;
    yield text.slice(0, at) + text.slice(at + 1);
    if (/\w\w/.test(text.slice(at - 1, at + 1))) continue;
    for (const typo of TYPOS) yield text.slice(0, at) + typo + text.slice(at);
  }
}

test("a sound folder compiles without its secrets", () => {
  const output = outputOf({ ...FILES, "roles.yml": ROLES });
  expect(output).toContain("captain");
  expect(output).not.toContain(MARK);
});

test.each(Object.keys(FILES))("no typo in %s shows a secret", (name) => {
  const options = { dialect: "opensearch", skipInvalid: true };
  const leaks = [...withTypos(FILES[name])].filter((text) => outputOf({ [name]: text }, options).includes(MARK));
  expect(leaks).toEqual([]);
});

test("no typo in a version 1 users file shows a secret", () => {
  const text = `kirk:\n  roles:\n    - ops\n  hash: ${HASH}\nspock: {roles: [a], password: ${MARK}pl.ain}\n`;
  const options = { dialect: "search-guard-6" };
  const leaks = [...withTypos(text)].filter((each) =>
    outputOf({ "sg_internal_users.yml": each }, options).includes(MARK),
  );
  expect(leaks).toEqual([]);
});

test("the command quotes no line of a broken file that holds a secret", async () => {
  const broken = Object.entries(FILES).map(([name, text]) => [name, text.replace(MARK, `"'\t[: ${MARK}`)]);
  const { status, stdout, stderr } = await rolecast(["check", folderOf(Object.fromEntries(broken)), "--user", "kirk"]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("internal_users.yml:4")]);
  expect(stdout + stderr).not.toContain(MARK);
});
