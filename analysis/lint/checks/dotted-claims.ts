// `roles_key: realm_access.roles` looks like a path, but the server looks for one claim that has a dot in its name.

import { entriesOf, get, type Node, stringOf } from "../../../compiler/internal.js";
import type { Lint } from "../lint.js";

/** A claim such as `https://example.com/roles` really does have dots in its name. */
const PATH = /^[\w-]+(?:\.[\w-]+)+$/;

export const dottedClaims: Lint = ({ dialect }, found, files) => ({
  finish() {
    const roots = files.filter(({ skipped }) => !skipped).flatMap(({ documents }) => documents.map(({ root }) => root));
    for (const config of roots.flatMap(tokenSettingsIn)) {
      for (const claim of ["roles", "subject"]) {
        const node = get(config, `${claim}_key`);
        const name = stringOf(node);
        if (node === undefined || name === undefined || !PATH.test(name)) continue;
        const fixes = {
          opensearch: `list the keys, as in \`${claim}_key: [${name.split(".").join(", ")}]\` (not in OpenSearch 2)`,
          "search-guard-7": `write \`${claim}_path: $.${name}\` instead`,
        };
        const fix = dialect === "opensearch" || dialect === "search-guard-7" ? fixes[dialect] : undefined;
        const message = `\`${name}\` is read as the name of one claim: dots do not reach into a nested claim`;
        found(node.place, "dotted-claim", message, fix ?? "have the identity provider send a top-level claim");
      }
    }
  },
});

/** The `config` of each enabled JWT or OpenID Connect authenticator. */
function tokenSettingsIn(root: Node): Node[] {
  const domains = entriesOf(root).flatMap(({ value }) => entriesOf(get(value, "dynamic", "authc")));
  return domains.flatMap(({ value: domain }) => {
    const enabled = get(domain, "http_enabled");
    const isDisabled = enabled?.kind === "scalar" && enabled.text === "false";
    const readsTokens = /jwt|openid/i.test(stringOf(get(domain, "http_authenticator", "type")) ?? "");
    return readsTokens && !isDisabled ? (get(domain, "http_authenticator", "config") ?? []) : [];
  });
}
