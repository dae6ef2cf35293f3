// Names the settings under which a server decides by rules that rolecast does not have.

import type { Node } from "../../sources/document.js";
import { get } from "../../sources/read.js";
import type { Context } from "./context.js";
import type { NodeSetting } from "./setting-values.js";
import { plainText } from "./values.js";

interface Unsupported {
  readonly file: "config" | "node";
  readonly key: string;
  readonly value: string;
  /** What the server does with that value. */
  readonly effect: string;
}

/** rolecast would grant what the server refuses, so these are errors. */
const REFUSED: readonly Unsupported[] = [
  { file: "config", key: "support_aliases_in_index_privileges", value: "false", effect: "ignores grants on aliases" },
  { file: "config", key: "privileges_evaluation_type", value: "v4", effect: "decides by other rules" },
  { file: "node", key: "dls.write_blocked", value: "true", effect: "refuses writes by users with restrictions" },
];

/** The server allows more than the roles say, or differs for only a few requests, so these are warnings. */
const NOT_FOLLOWED: readonly Unsupported[] = [
  { file: "node", key: "disabled", value: "true", effect: "allows every request" },
  { file: "node", key: "ssl_only", value: "true", effect: "allows every request" },
  { file: "node", key: "enterprise_modules_enabled", value: "false", effect: "shows every document and field" },
  {
    file: "node",
    key: "filter_securityindex_from_all_requests",
    value: "true",
    effect: "leaves its security index out of a change to all indices, instead of refusing the change",
  },
  {
    file: "node",
    key: "unsupported.restore.securityindex.enabled",
    value: "true",
    effect: "lets users close and restore its security index",
  },
  {
    file: "node",
    key: "experimental.resource_sharing.enabled",
    value: "true",
    effect: "also checks with whom a plugin's resource is shared",
  },
  {
    file: "config",
    key: "respect_request_indices_options",
    value: "true",
    effect: "checks only the indices that a request's `expand_wildcards` reaches",
  },
];

export function reportUnsupported(dynamic: Node | undefined, node: NodeSetting, { report }: Context): void {
  for (const setting of [...REFUSED, ...NOT_FOLLOWED]) {
    const { file, key, value, effect } = setting;
    const found = file === "config" ? get(dynamic, key) : node(...key.split("."));
    if (found === undefined || plainText(found)?.toLowerCase() !== value) continue;
    const message = `\`${key}: ${value}\` is not supported: with it, the server ${effect}`;
    if (REFUSED.includes(setting)) {
      report.error(
        found.place,
        "unsupported-setting",
        message,
        "to get answers that ignore it, remove it from this copy",
      );
    } else {
      report.warn(found.place, "unsupported-setting", message, "rolecast answers as if it were not set");
    }
  }
}
