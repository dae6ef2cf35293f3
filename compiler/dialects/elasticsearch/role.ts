// Reads one role, from any of the places where roles are written.

import type { Role, UnevaluatedGrant } from "../../model.js";
import type { MapNode, Node } from "../../sources/document.js";
import { expectKeys, expectMap, expectString, get, type Text, toJsonText, wrongType } from "../../sources/read.js";
import type { Report } from "../../sources/report.js";
import { readApplications } from "./applications.js";
import { readGlobal, readRemoteCluster } from "./cluster.js";
import type { Context } from "./context.js";
import { readIndices, readRemoteIndices } from "./indices.js";
import { readPattern } from "./patterns.js";
import { checkMetadata, type Origin, optionalStrings } from "./values.js";

/** The keys that hold a list of grants. */
export const GRANT_KEYS = [
  "cluster",
  "indices",
  "index",
  "run_as",
  "applications",
  "application",
  "remote_indices",
  "remote_cluster",
];
export const ROLE_KEYS = [
  ...GRANT_KEYS,
  "global",
  "description",
  "metadata",
  "transient_metadata",
  "metadata_flattened",
  "type",
];

const MAX_NAME_LENGTH = 1024;
const MAX_REQUEST_NAME_LENGTH = 507;
const MAX_DESCRIPTION_LENGTH = 1000;

export function checkRoleName({ text, place }: Text, origin: Origin, isBuiltIn: boolean, report: Report): void {
  const maxLength = origin === "request" ? MAX_REQUEST_NAME_LENGTH : MAX_NAME_LENGTH;
  if (isBuiltIn) {
    report.error(
      place,
      "reserved-role",
      `\`${text}\` is a built-in role, which cannot be redefined`,
      "choose another name",
    );
  } else if (!/^[ -~]+$/.test(text) || text.trim() !== text || text.length > maxLength) {
    const help = `a name has 1 to ${maxLength} printable ASCII characters, and no space at either end`;
    report.error(place, "bad-role-name", `\`${text}\` is not a valid role name`, help);
  }
}

export function emptyRole({ text, place }: Text): Role {
  const grants = { cluster: [], indices: [], runAs: [], applications: [], tenants: [] };
  return { name: text, place, builtIn: false, ...grants, clusterExclusions: [], indexExclusions: [] };
}

export function readRole(name: Text, node: Node, origin: Origin, context: Context): Role | undefined {
  const { report, privileges } = context;
  const what = `the role \`${name.text}\``;
  const body = expectMap(node, what, report);
  if (body === undefined) return undefined;
  expectKeys(body, ROLE_KEYS, what, report);
  if (!fitsRelease(body, context)) return undefined;
  checkAnnotations(body, origin, report);
  return {
    ...emptyRole(name),
    cluster: [
      ...optionalStrings(get(body, "cluster"), "`cluster`", report).map((privilege) => privileges.cluster(privilege)),
      ...readGlobal(get(body, "global"), context),
      ...readRemoteCluster(get(body, "remote_cluster"), context),
    ],
    indices: [
      ...readIndices(lastSpelling(body, "indices", "index", report), origin, context),
      ...readRemoteIndices(get(body, "remote_indices"), origin, context),
    ],
    runAs: optionalStrings(get(body, "run_as"), "`run_as`", report).map((user) => readPattern(user, report)),
    applications: readApplications(lastSpelling(body, "applications", "application", report), origin, report),
    unevaluated: unevaluatedGrants(body),
  };
}

/** These two categories of `global` depend on parts of a request that no question carries. */
function unevaluatedGrants(body: MapNode): UnevaluatedGrant[] {
  return ["role", "data_source"].flatMap((category) => {
    const node = get(body, "global", category);
    return node ? [{ name: `global.${category}`, scope: toJsonText(node), place: node.place }] : [];
  });
}

/** Reports each key that came with a later release. */
function fitsRelease(body: MapNode, { tables, report }: Context): boolean {
  let fits = true;
  for (const path of tables.laterKeys) {
    const value = get(body, ...path.split("."));
    if (value === undefined) continue;
    const message = `${tables.builtIn.release} does not know \`${path}\`, and refuses a role that has it`;
    report.error(value.place, "not-in-release", message, "remove it, or choose a later release");
    fits = false;
  }
  return fits;
}

/** Of two spellings of one key, the server keeps the later. */
function lastSpelling(body: MapNode, usual: string, other: string, report: Report): Node | undefined {
  const found = body.entries.filter(({ key }) => key === usual || key === other);
  if (found.length > 1) {
    const message = `\`${found[0].key}\` has no effect, because \`${found[1].key}\` replaces it`;
    report.warn(found[0].place, "replaced-key", message, `merge the two under \`${usual}\``);
  }
  return found.at(-1)?.value;
}

/** The keys that grant nothing. */
function checkAnnotations(body: MapNode, origin: Origin, report: Report): void {
  checkMetadata(get(body, "metadata"), origin, report);
  expectMap(get(body, "metadata_flattened"), "`metadata_flattened`", report);
  // If `type` is a map or a list, the server misreads its content as the keys of the role.
  const type = get(body, "type");
  if (type !== undefined && type.kind !== "scalar") wrongType(type, "`type`", "a string", report, "remove it");
  const enabled = get(expectMap(get(body, "transient_metadata"), "`transient_metadata`", report), "enabled");
  if (enabled?.kind === "scalar" && enabled.value === false) {
    const message = "the cluster has disabled this role because of its licence, but rolecast applies it";
    report.warn(enabled.place, "unlicensed-role", message, "remove the role to get that cluster's answers");
  }
  const description = expectString(get(body, "description"), "`description`", report);
  if (origin !== "export" && description !== undefined && description.text.length > MAX_DESCRIPTION_LENGTH) {
    report.error(
      description.place,
      "long-description",
      `\`description\` is longer than ${MAX_DESCRIPTION_LENGTH} characters`,
    );
  }
}
