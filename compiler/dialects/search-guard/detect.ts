// Says which of the three products a document could be for.

import type { Dialect } from "../../model.js";
import type { Document } from "../../sources/document.js";
import { get, toJsonText } from "../../sources/read.js";
import { isNodeFile, nodeSettings } from "./node-settings.js";
import { type Part, partOf } from "./shapes.js";

export interface Clue {
  readonly dialects: readonly Dialect[];
  /** The one to take if no other document rules it out. */
  readonly likely?: Dialect;
}

const OPENSEARCH: Clue = { dialects: ["opensearch"] };
const SEARCH_GUARD: readonly Dialect[] = ["search-guard-6", "search-guard-7"];

/** Undefined for a document that is none of theirs. */
export function searchGuardEvidence(document: Document): Clue | undefined {
  if (isNodeFile(document)) return nodeFileClue(document);
  const part = partOf(document, false);
  return part && partClue(part);
}

function nodeFileClue(document: Document): Clue | undefined {
  const settings = nodeSettings(document);
  if (get(settings, "plugins", "security") || get(settings, "opendistro_security")) return OPENSEARCH;
  return get(settings, "searchguard") && { dialects: SEARCH_GUARD };
}

function partClue({ document, kind, version }: Part): Clue {
  const { name, root, requestPath = "" } = document;
  if (kind === "roles" && version === 1) return { dialects: ["search-guard-6"] };
  if (get(root, "_meta") || /^_(?:plugins|opendistro)/.test(requestPath)) return OPENSEARCH;

  const text = toJsonText(root);
  const isSearchGuard = /^sg_/i.test(name) || requestPath !== "" || /"(?:_sg_meta|sg_config|searchguard)":/.test(text);
  // The docs show version 2 mappings beside version 1 roles, so only roles settle the version.
  const versions = kind === "roles" && version === 2 ? SEARCH_GUARD.slice(1) : SEARCH_GUARD;
  if (isSearchGuard) return { dialects: versions, likely: version && SEARCH_GUARD[version - 1] };

  const dialects: Dialect[] = [...versions, "opensearch"];
  if (/"(?:SGS_|search_guard_roles"|exclude_\w+_permissions")/.test(text)) {
    return { dialects, likely: "search-guard-7" };
  }
  const isOpenSearch = /"(?:all_access|global_tenant|kibana_all_\w+|opendistro_security_roles)"/.test(text);
  const hasItsFileName = /^(?:roles|roles_mapping|action_groups|tenants|internal_users|config)\.ya?ml$/i.test(name);
  return { dialects, likely: isOpenSearch || (hasItsFileName && version === 2) ? "opensearch" : undefined };
}
