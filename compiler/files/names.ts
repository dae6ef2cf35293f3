// What the name of a file says about it.

import { OTHER_SCRIPT_EXTENSION } from "../adapters/other-scripts.js";
import { baseName } from "../sources/parse.js";

const DATA_EXTENSION = /\.(?:ya?ml|jsonc?)$/i;
/** Where people keep a console paste or a saved response. */
const NOTES_EXTENSION = /^[^.]*$|\.(?:txt|console|http|es)$/i;
const CODE_EXTENSION = /\.(?:sh|bash|ksh|zsh|tf|tofu|tfstate)$/i;
const TEMPLATE_EXTENSION = /\.(?:j2|jinja2?|tpl|tmpl|gotmpl|tftpl|template)$/i;
const BACKUP = /(?:\.(?:bak|old|orig)|(?: -)? copy(?: \(?\d+\)?)?)\.\w+$/i;

const POLICY_NAME = /^(?:sg_|roles|role_mapping|action_?groups|tenants|internal_?users)/i;
const SETTINGS_NAME = /^(?:config|elasticsearch|opensearch)\./i;
const OTHER_SECURITY_NAME =
  /^(?:(?:allowlist|whitelist|nodes_dn|operator_users)\.ya?ml|users|users_roles|service_tokens)$/i;

export type FileType = "data" | "notes" | "code" | "other code" | "template";

/** Undefined for a file that is not worth opening: an image, a key, prose, or an editor's copy. */
export function typeOfFile(file: string): FileType | undefined {
  const name = baseName(file);
  if (/^[.#~]/.test(name)) return undefined;
  if (DATA_EXTENSION.test(name)) return "data";
  if (CODE_EXTENSION.test(name)) return "code";
  if (TEMPLATE_EXTENSION.test(name)) return "template";
  if (OTHER_SCRIPT_EXTENSION.test(name)) return "other code";
  return NOTES_EXTENSION.test(name) ? "notes" : undefined;
}

/** Whether a file of this name is worth opening. */
export function mayHoldPolicy(file: string): boolean {
  return typeOfFile(file) !== undefined;
}

/** The name of the file that a template gives, such as `roles.yml` for `roles.yml.j2`. Any other name stays. */
export function renderedName(file: string): string {
  return file.replace(TEMPLATE_EXTENSION, "");
}

export function isBackupName(name: string): boolean {
  return BACKUP.test(name) && mayHoldPolicy(name);
}

/** Whether the servers give this name to a file of roles, role mappings or the like. */
export function hasPolicyName(name: string): boolean {
  return POLICY_NAME.test(name) && DATA_EXTENSION.test(name);
}

/** Whether the servers give this name to a file of settings. So do many other programs. */
export function hasSettingsName(name: string): boolean {
  return SETTINGS_NAME.test(name) && DATA_EXTENSION.test(name);
}

/** Whether a file of this name bears on access, whether or not rolecast reads it. */
export function hasSecurityName(name: string): boolean {
  return hasPolicyName(name) || OTHER_SECURITY_NAME.test(name) || /^(?:elasticsearch|opensearch)\.ya?ml$/i.test(name);
}
