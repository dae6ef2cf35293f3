// Refuses policy inside a document that no adapter reads, such as a Job that calls curl or another chart's values.
// Skipping it would give answers for only a part of the policy.

import { descendants } from "../sources/build.js";
import type { Node } from "../sources/document.js";
import { entriesOf, get, stringOf } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import { mentionsPolicyPath } from "../sources/requests.js";

const KEYS_OF_GRANTS = /^(?:(?:cluster|index)_?permissions|securityRoleMappings|usersRoleBinding|role_descriptors)$/i;
const KEYS_OF_FILES = /^(?:sg_roles|roles_mapping|role_mapping)\.ya?ml$/;
const WRITES = /\b(?:PUT|POST|PATCH|DELETE)\b|-X(?:PUT|POST|PATCH|DELETE)|\s(?:-d|--data|--json)\b/;

const HELP =
  "render or export it in a format that rolecast reads (see docs/reference/files.md), or skip the file with `--exclude`";

export function hasSecuritySettings(text: string): boolean {
  return /\b(?:xpack\.security|plugins\.security|opendistro_security|searchguard)\b/.test(text);
}

/** Reports the first piece of policy in the node, if it has any. */
export function refuseEmbeddedPolicy(root: Node, report: Report): void {
  for (const node of descendants(root)) {
    const what = describePolicy(node);
    if (what === undefined) continue;
    const message = `this looks like ${what}, in a format that rolecast cannot read`;
    report.entry("it", () => report.error(node.place, "unsupported-format", message, HELP));
    return;
  }
}

function describePolicy(node: Node): string | undefined {
  if (isRequest(node)) return "a request that changes roles, role mappings or users";
  const holdsSomething = (value: Node): boolean =>
    value.kind === "list"
      ? value.items.length > 0
      : entriesOf(value).length > 0 || Boolean(stringOf(value)?.includes("\n"));
  const isPolicy = entriesOf(node).some(({ key, value }) => {
    // Kubernetes operators have `clusterPermissions` of their own, which list service accounts.
    const isOfKubernetes = value.kind === "list" && value.items.some((item) => get(item, "rules"));
    return (KEYS_OF_GRANTS.test(key) || KEYS_OF_FILES.test(key)) && holdsSomething(value) && !isOfKubernetes;
  });
  const indices = get(node, "indices");
  const isRole =
    indices?.kind === "list" && indices.items.some((item) => get(item, "names") && get(item, "privileges"));
  return isPolicy || isRole ? "a role or a role mapping" : undefined;
}

/** A command as one text or as a list of words, or a task with a `url` and a `method`. */
function isRequest(node: Node): boolean {
  const parts =
    node.kind === "map" ? [get(node, "method"), get(node, "url")] : node.kind === "list" ? node.items : [node];
  const text = parts.map((part) => stringOf(part) ?? "").join(" ");
  const isCommand = node.kind === "map" || /\b(?:curl|wget)\b/.test(text);
  return isCommand && WRITES.test(text) && mentionsPolicyPath(text);
}
