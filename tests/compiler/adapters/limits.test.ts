// The limits on size and nesting hold inside every wrapper.

import { compile } from "rolecast/compiler";
import { expect, test } from "vitest";

const DEEP = `{"cluster": ${"[".repeat(300)}${"]".repeat(300)}}`;
const LEVELS = Array.from({ length: 8 }, (_, level) => level);
const ALIASES = `a0: &a0 x\n${LEVELS.map((n) => `a${n + 1}: &a${n + 1} [${Array(10).fill(`*a${n}`)}]`).join("\n")}`;

const secret = (name, text) => JSON.stringify({ apiVersion: "v1", kind: "Secret", data: { [name]: btoa(text) } });
const inSecrets = (depth) => (depth === 0 ? secret("roles.yml", "r: {}") : secret("s.json", inSecrets(depth - 1)));
const state = (values) => {
  const resource = { mode: "managed", type: "elasticstack_elasticsearch_security_role_mapping", values };
  return JSON.stringify({ format_version: "1.0", values: { root_module: { resources: [resource] } } });
};
const put = (body) => `curl -XPUT es/_security/role/r -d ${body}`;

test.each([
  ["a Secret", "secret.json", secret("r.json", DEEP), "limit-nesting"],
  ["aliases in a Secret", "secret.json", secret("roles.yml", ALIASES), "limit-aliases"],
  ["Secrets in Secrets", "secret.json", inSecrets(9), "limit-nesting"],
  ["Helm values", "values.yaml", `esConfig: {roles.yml: '${DEEP}'}`, "limit-nesting"],
  ["Terraform's JSON text", "state.json", state({ name: "m", rules: DEEP }), "limit-nesting"],
  ["a script's body", "setup.sh", put(`'${DEEP}'`), "limit-nesting"],
  [
    "a script's variables",
    "setup.sh",
    `A=${"x".repeat(9999)}\n${"A=$A$A\n".repeat(40)}${put("$A")}`,
    "limit-file-size",
  ],
  ["a script's subshells", "setup.sh", `${"( ".repeat(9999)}${put("{}")}${" )".repeat(9999)}`, "bad-script"],
  [
    "a script's pipes",
    "setup.sh",
    `${Array.from({ length: 1200 }, (_, n) => `V${n}=x; a | b`).join("\n")}\n${put("{}")}`,
    "limit-file-size",
  ],
  ["an Ansible variable that is its own value", "all.yml", "a: '{{ a }}'\nes_roles: '{{ a }}'", "limit-nesting"],
])("%s", (_, name, text, code) => {
  const diagnostics = expect.arrayContaining([expect.objectContaining({ code, file: name })]);
  expect(() => compile({ [name]: text })).toThrow(expect.objectContaining({ diagnostics }));
});
