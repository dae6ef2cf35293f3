// Refuses policy inside a document that no adapter reads, such as a Job that calls curl or another chart's values.
// Skipping it would give answers for only a part of the policy.

import { asItems, descendants } from "../sources/build.js";
import type { MapEntry, Node } from "../sources/document.js";
import { entriesOf, get, stringOf, toJsonText } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import { mentionsPolicyPath, mentionsPolicyWrite } from "../sources/requests.js";
import type { UnreadPart } from "./adapter.js";

const KEYS_OF_GRANTS =
  /^(?:(?:cluster|index)_?permissions|backend_?roles|securityRoleMappings|usersRoleBinding|role_descriptors)$/i;
const KEYS_OF_FILES = /^(?:(?:sg_roles|sg_roles_mapping|roles_mapping|role_mapping)\.ya?ml|users_roles)$/;
const KEYS_OF_RULES = ["field", "any", "all"];
const CLUSTER_PRIVILEGE = /^(?:all|monitor|manage|(?:monitor|manage)_\w+|cluster:.+)$/;
/** A string that holds YAML or JSON has policy in it if it matches every expression of some row. */
const TEXTS_OF_POLICY = [
  [/\b(?:index_permissions|indexPermissions|cluster_permissions|backend_roles)["']?\s*:\s*[[-]/],
  [/\bprivileges["']?\s*:\s*[[-]/, /\bnames["']?\s*:/],
];

const HELP = "convert it to a format in docs/reference/sources.md, or skip the file with `--exclude`";

export function hasSecuritySettings(text: string): boolean {
  return /\b(?:xpack\.security|plugins\.security|opendistro_security|searchguard)\b/.test(text);
}

/** For what an adapter leaves unread. It refuses any policy there, and gives the security settings, for `diff`. */
export function checkRest(rest: Node, part: string, report: Report): UnreadPart[] {
  refuseEmbeddedPolicy(rest, report);
  const text = [...descendants(rest)].flatMap(securitySettingsOf).join("\n");
  return text === "" ? [] : [{ part, reason: "rolecast does not read its security settings", text }];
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

/** A setting is a key, or else text. The value of `{name: plugins.security.disabled, value: true}` is beside that text. */
function securitySettingsOf(node: Node): string[] {
  const children = node.kind === "list" ? node.items : entriesOf(node).map(({ value }) => value);
  if (children.some((child) => hasSecuritySettings(stringOf(child) ?? ""))) return [toJsonText(node)];
  return entriesOf(node)
    .filter(({ key, value }) => hasSecuritySettings(get(value, "security") ? `${key}.security` : key))
    .map(({ key, value }) => `${key}: ${toJsonText(value)}`);
}

function describePolicy(node: Node): string | undefined {
  if (isRequest(node)) return "a request that changes roles, role mappings or users";
  const encryptedFiles = entriesOf(get(node, "encryptedData"));
  if (encryptedFiles.some(({ key }) => key === "roles.yml" || KEYS_OF_FILES.test(key)))
    return "an encrypted policy file";
  const isPolicy = isRole(node) || isMapping(node) || isTextOfPolicy(node) || entriesOf(node).some(holdsPolicy);
  return isPolicy ? "a role or a role mapping" : undefined;
}

/** A command as one text or as a list of words, or a task or resource that has a URL and a body. */
function isRequest(node: Node): boolean {
  if (node.kind !== "map") {
    const command = asItems(node).map(stringOf).join(" ");
    return /\b(?:curl|wget)\b/.test(command) && mentionsPolicyWrite(command);
  }
  const url = [get(node, "url", "raw"), get(node, "url"), get(node, "path")].map(stringOf).join(" ");
  if (!mentionsPolicyPath(url)) return false;
  const method = stringOf(get(node, "method"))?.toUpperCase();
  return method === undefined ? Boolean(get(node, "body") ?? get(node, "data")) : !["GET", "HEAD"].includes(method);
}

function isRole(node: Node): boolean {
  const cluster = get(node, "cluster");
  if (cluster?.kind === "list" && cluster.items.some((item) => CLUSTER_PRIVILEGE.test(stringOf(item) ?? "")))
    return true;
  return asItems(get(node, "indices")).some((item) => get(item, "names") && get(item, "privileges"));
}

function isMapping(node: Node): boolean {
  const givesRoles = get(node, "roles") !== undefined || get(node, "role_templates") !== undefined;
  return givesRoles && KEYS_OF_RULES.some((key) => get(node, "rules", key));
}

function isTextOfPolicy(node: Node): boolean {
  const text = stringOf(node) ?? "";
  return TEXTS_OF_POLICY.some((row) => row.every((sign) => sign.test(text)));
}

function holdsPolicy({ key, value }: MapEntry): boolean {
  if (!KEYS_OF_GRANTS.test(key) && !KEYS_OF_FILES.test(key)) return false;
  // Kubernetes operators have `clusterPermissions` of their own, which list service accounts.
  if (value.kind === "list") return value.items.length > 0 && !value.items.some((item) => get(item, "rules"));
  return entriesOf(value).length > 0 || /\n|:/.test(stringOf(value) ?? "");
}
