// Reads one role mapping of the API.

import type { Mapping, RoleTemplate } from "../../model.js";
import type { Node } from "../../sources/document.js";
import {
  expectBoolean,
  expectKeys,
  expectMap,
  expectString,
  get,
  required,
  stringOf,
  type Text,
} from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { readRule } from "./rules.js";
import { readScript } from "./script.js";
import { checkMetadata, heldJson, itemsOf, lenientStrings, type Origin, strictString } from "./values.js";

const IGNORED_KEYS = ["type", "doc_type"];
export const MAPPING_KEYS = ["enabled", "rules", "roles", "role_templates", "metadata", ...IGNORED_KEYS];

/** How the server tells a mapping of the operator's `settings.json` from one of the API with the same name. */
export const OPERATOR_SUFFIX = "-read-only-operator-mapping";

export function readMapping(name: Text, node: Node, origin: Origin, report: Report): Mapping | undefined {
  const what = `the mapping \`${name.text}\``;
  const body = expectMap(node, what, report);
  if (body === undefined) return undefined;
  expectKeys(body, MAPPING_KEYS, what, report);
  for (const key of IGNORED_KEYS) strictString(get(body, key), `\`${key}\``, report);
  checkMetadata(get(body, "metadata"), origin, report);
  if (origin === "request" && name.text.endsWith(OPERATOR_SUFFIX)) {
    report.error(
      name.place,
      "bad-mapping-name",
      `the ending \`${OPERATOR_SUFFIX}\` is reserved`,
      "choose another name",
    );
  }

  const enabled = readEnabled(required(body, "enabled", what, report, 'add `"enabled": true`'), report);
  const rules = required(body, "rules", what, report, 'for every user, add `"rules": {"all": []}`');
  const rule = rules && readRule(rules, report);
  const [roleList, templateList] = [get(body, "roles"), get(body, "role_templates")];
  const roles = lenientStrings(roleList, "`roles`", report).map(({ text }) => text);
  const templates = templateList?.kind === "map" ? [templateList] : itemsOf(templateList, "`role_templates`", report);
  const roleTemplates = templates.flatMap((template) => readRoleTemplate(template, report) ?? []);

  const listsNothing = roles.length + templates.length === 0 && roleList?.kind !== "scalar";
  const givesNothing = origin === "request" ? listsNothing : !roleList && !templateList;
  if (givesNothing) {
    const help = "list the roles that it gives, or remove the mapping";
    report.error(body.place, "missing-key", `${what} has no \`roles\` or \`role_templates\``, help);
  }
  if (origin === "request" && roles.length > 0 && templates.length > 0) {
    const help = "write each fixed role as a template, or split the mapping";
    report.error(templates[0].place, "roles-and-templates", `${what} has both \`roles\` and \`role_templates\``, help);
  }
  return rule && { name: name.text, place: name.place, enabled, rule, roles, roleTemplates };
}

/** Here, unlike in a role, the server takes a boolean in quotes. */
function readEnabled(node: Node | undefined, report: Report): boolean {
  const text = stringOf(node);
  if (text === "true" || text === "false") return text === "true";
  return expectBoolean(node, "`enabled`", report) ?? false;
}

function readRoleTemplate(node: Node, report: Report): RoleTemplate | undefined {
  const what = "a role template";
  const body = expectMap(node, what, report);
  if (body === undefined) return undefined;
  expectKeys(body, ["template", "format"], what, report);

  const written = expectString(get(body, "format"), "`format`", report);
  const format = written?.text.toLowerCase() === "json" ? "json" : "string";
  if (written !== undefined && written.text.toLowerCase() !== format) {
    report.error(written.place, "bad-template", `unknown format \`${written.text}\``, "expected `string` or `json`");
  }
  const held = required(body, "template", what, report);
  if (held === undefined) return undefined;
  const text = stringOf(held);
  if (text !== undefined && !/^\s*\{\s*"/.test(text)) {
    report.error(held.place, "bad-template", "`template` must be a script object", 'write `{"source": "..."}`');
    return undefined;
  }
  const script = heldJson(held, report);
  const template = script && readScript(script, "roles", report);
  return template && { format, template, place: body.place };
}
