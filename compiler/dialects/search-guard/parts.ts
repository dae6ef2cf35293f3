// Sorts a policy's documents into the parts of a configuration, and refuses those that the server would not load.

import type { Document } from "../../sources/document.js";
import { expectMap, get, isAbsent } from "../../sources/read.js";
import type { Context } from "./context.js";
import { asSettings } from "./flat-files.js";
import { headerOf, kindByName, type Part, partOf } from "./shapes.js";

const SERVER_NAME = /^(?:sg_)?(?:roles_?mappings?|roles|action_?groups|internal_?users|tenants|config)(.*)\.ya?ml$/is;

export function readParts(documents: readonly Document[], context: Context): Part[] {
  const { dialect, report } = context;
  return documents.flatMap((document) => {
    const part = partOf(document, dialect === "opensearch");
    checkType(document, part, context);
    if (part === undefined || !isLoadable(part, context)) return [];
    if (documents.length > 1 && isVariant(document.name)) {
      const help = "give it the server's name, such as `roles.yml` or `sg_roles.yml`, if it is in use";
      report.warn(document.root.place, "variant-file", "passed over, as the server reads no file of this name", help);
      return [];
    }
    return [dialect === "search-guard-6" && part.version !== 2 ? asSettings(part, report) : part];
  });
}

/** A slip in the header would otherwise have the whole file passed over, or read as another part. */
function checkType({ name, root }: Document, part: Part | undefined, { report }: Context): void {
  const stated = get(headerOf(root), "type");
  const named = SERVER_NAME.test(name) && !isVariant(name) ? kindByName(name) : undefined;
  if (stated === undefined || named === undefined || named === part?.kind) return;
  report.error(stated.place, "wrong-header", `the \`type\` of \`${name}\` must be \`${named}\``);
}

/** Such as `roles_old.yml`: a server's file name with more after it, unless that is the time of a backup. */
export function isVariant(name: string): boolean {
  const [, rest] = SERVER_NAME.exec(name) ?? [];
  return Boolean(rest) && !/^_\d{4}-\w+-\d\d_[\d-]+$/.test(rest);
}

function isLoadable({ document: { name, root }, kind, version }: Part, { dialect, report }: Context): boolean {
  if (!isAbsent(root) && expectMap(root, `\`${name}\``, report) === undefined) return false;
  const stated = get(headerOf(root), "config_version");
  if (stated?.kind === "scalar" && String(stated.value) !== "2") {
    report.error(stated.place, "unsupported-version", "`config_version` must be 2", "version 1 has no header");
    return false;
  }
  if (kind === "roles" && version === 1 && dialect === "opensearch") {
    const message = "these roles are of version 1, which OpenSearch no longer loads";
    report.error(root.place, "unsupported-version", message, "migrate them, or use `--dialect search-guard-6`");
    return false;
  }
  return true;
}
