// Recognises Search Guard FLX. Its files look like those of Search Guard 7, but it decides by other rules.

import type { Place } from "../diagnostics.js";
import { headerOf } from "../dialects/search-guard/shapes.js";
import type { Dialect } from "../model.js";
import { asItems, descendants } from "../sources/build.js";
import type { Document, Node } from "../sources/document.js";
import { entriesOf, stringOf } from "../sources/read.js";
import type { Report } from "../sources/report.js";

const FILES_OF_FLX = /^sg_(?:authc|authz|frontend_authc|frontend_multi_tenancy|authz_dlsfls)\./i;
const KEYS_OF_FLX = ["alias_permissions", "data_stream_permissions", "ips"];
/** In FLX, `-payroll*` in these lists takes names away. Search Guard 7 would grant them. */
const KEYS_WITH_NEGATION = ["index_patterns", "tenant_patterns", "cluster_permissions", "allowed_actions"];

export function reportFlx(documents: readonly Document[], dialect: Dialect | undefined, report: Report): void {
  for (const document of documents) {
    const { name, requestPath, root } = document;
    const isSearchGuard = /^sg_/i.test(name) || requestPath?.startsWith("_searchguard") || dialect === "search-guard-7";
    const sign = isSearchGuard && headerOf(root) === undefined ? signOfFlx(document) : undefined;
    if (sign === undefined) continue;
    const message = `this file is for Search Guard FLX, which decides by other rules: ${sign.reason}`;
    report.error(
      sign.place,
      "unsupported-dialect",
      message,
      "rolecast supports Search Guard 6 and 7; if the file is for version 7, add its `_sg_meta` header",
    );
  }
}

function signOfFlx({ name, root }: Document): { place: Place; reason: string } | undefined {
  if (FILES_OF_FLX.test(name)) return { place: root.place, reason: "only FLX has a file of this name" };
  for (const node of descendants(root)) {
    for (const { key, place, value } of entriesOf(node)) {
      if (KEYS_OF_FLX.includes(key) && value.kind === "list") return { place, reason: `only FLX has \`${key}\`` };
      const negated = KEYS_WITH_NEGATION.includes(key) ? asItems(value).find(isNegated) : undefined;
      if (negated === undefined) continue;
      return {
        place: negated.place,
        reason: `it has no \`_sg_meta\`, and only FLX subtracts \`${stringOf(negated)}\``,
      };
    }
  }
  return undefined;
}

function isNegated(item: Node): boolean {
  return stringOf(item)?.startsWith("-") ?? false;
}
