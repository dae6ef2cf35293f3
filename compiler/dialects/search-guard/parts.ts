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
      const message = "rolecast skipped this file, because the server does not read a file of this name";
      const help = "if the file is in use, give it the standard name, such as `roles.yml` or `sg_roles.yml`";
      report.warn(document.root.place, "variant-file", message, help);
      return [];
    }
    return [dialect === "search-guard-6" && part.version !== 2 ? asSettings(part, report) : part];
  });
}

/** Without this check, a mistake in the header would make the whole file be skipped, or read as another part. */
function checkType({ name, root }: Document, part: Part | undefined, { report }: Context): void {
  const stated = get(headerOf(root), "type");
  const named = SERVER_NAME.test(name) && !isVariant(name) ? kindByName(name) : undefined;
  if (stated === undefined || named === undefined || named === part?.kind) return;
  report.error(stated.place, "wrong-header", `the \`type\` of \`${name}\` must be \`${named}\``);
}

/** Whether the name is a standard one with a suffix, such as `roles_old.yml`. A backup's timestamp does not count. */
export function isVariant(name: string): boolean {
  const [, rest] = SERVER_NAME.exec(name) ?? [];
  return Boolean(rest) && !/^_\d{4}-\w+-\d\d_[\d-]+$/.test(rest);
}

function isLoadable({ document: { name, root }, kind, version }: Part, { dialect, report }: Context): boolean {
  if (!isAbsent(root) && expectMap(root, `\`${name}\``, report) === undefined) return false;
  const stated = get(headerOf(root), "config_version");
  if (stated?.kind === "scalar" && String(stated.value) !== "2") {
    report.error(
      stated.place,
      "unsupported-version",
      "`config_version` must be 2",
      "write 2, or remove the header from a file of version 1",
    );
    return false;
  }
  if (kind === "roles" && version === 1 && dialect === "opensearch") {
    const message = "these roles use version 1 of the format, which OpenSearch no longer loads";
    report.error(root.place, "unsupported-version", message, "migrate them, or use `--dialect search-guard-6`");
    return false;
  }
  return true;
}
