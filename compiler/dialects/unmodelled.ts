// Lists the security settings that the files contain but the model does not. `diff` compares them as text, so that it
// never calls two policies the same while one of these differs. A setting counts unless it is known to be harmless.

import type { Place } from "../diagnostics.js";
import type { FileReport } from "../files/reports.js";
import type { Dialect } from "../model.js";
import type { Document, MapEntry, Node } from "../sources/document.js";
import { entriesOf, get, isAbsent, toJsonText } from "../sources/read.js";
import { isClusterFile } from "./cluster-file.js";
import { definitionsIn } from "./elasticsearch/shapes.js";
import { usersIn } from "./elasticsearch/users.js";
import { isNodeFile } from "./search-guard/node-settings.js";
import { headerOf, type Part, partOf } from "./search-guard/shapes.js";

export interface UnmodelledSetting {
  /** The same for one setting in two versions of a policy. */
  readonly key: string;
  /** For messages, such as "`http.anonymous_auth_enabled`". */
  readonly label: string;
  /** It may be a secret, so it must never be printed. */
  readonly value: string;
  readonly place: Place;
  /** Whether it is an attribute of a role, a user or the like, and so comes and goes with that entry. */
  readonly belongsToEntry?: boolean;
}

export interface UnmodelledSettings {
  readonly settings: UnmodelledSetting[];
  /** The skipped files of which `settings` has everything that matters. */
  readonly coveredFiles: ReadonlySet<FileReport>;
}

/** One value in a document, with the dotted keys that lead to it. */
interface Leaf {
  readonly path: string;
  readonly value: string;
  readonly place: Place;
}

/** In a node's own file. Plugins have access settings too, such as `filter_by_backend_roles`. */
const NODE_SECURITY_KEY = /security|searchguard|license|backend_roles|access_control/;
/** In any other document, such as a Compose file. */
const SECURITY_SETTING = /(?:xpack\.security|plugins\.security|open(?:distro|search)_security|searchguard)\.[\w.-]+/;
/** Such a setting with its value in JSON: a list, or else the rest of the line. */
const ASSIGNED_SETTING = new RegExp(`(${SECURITY_SETTING.source})"\\s*:\\s*(?:\\[[^\\]]*|.*)`, "g");
const SECURITY_API = /_security\b|_searchguard\b|\bsecurity\//;

/** The model holds the whole effect of these. */
const MODELLED_NODE_KEY = /\.(?:roles_mapping_resolution|dfm_empty_overrides_all)$/;
const MODELLED_DYNAMIC_KEYS = [
  "do_not_fail_on_forbidden",
  "do_not_fail_on_forbidden_empty",
  "filtered_alias_mode",
  "hosts_resolver_mode",
  "multi_rolespan_enabled",
];

/** These decide who may see or edit an entry through the REST API. Each has its default. */
const ENTRY_ATTRIBUTES = { reserved: "false", hidden: "false", readonly: "false", static: "false" };
const USER_ATTRIBUTES = {
  ...ENTRY_ATTRIBUTES,
  enabled: "true",
  service: "false",
  hash: "",
  password: "",
  password_hash: "",
  username: "",
};

export function unmodelledSettings(files: readonly FileReport[], dialect: Dialect): UnmodelledSettings {
  const coveredFiles = new Set(
    files.filter(({ documents }) => documents.length > 0 && documents.every(holdsNodeSettings)),
  );
  // Any other skipped file that may hold policy is compared as a whole.
  const listed = files.filter((file) => !file.skipped || !file.mayHoldPolicy || coveredFiles.has(file));
  const settings = listed.flatMap((file) => [
    ...file.documents.flatMap((document) => settingsIn(document, file, dialect)),
    ...settingsInOtherRequests(file),
  ]);
  return { settings, coveredFiles };
}

function holdsNodeSettings(document: Document): boolean {
  return isNodeFile(document) || isClusterFile(document);
}

function settingsIn(document: Document, file: FileReport, dialect: Dialect): UnmodelledSetting[] {
  const { root, requestPath } = document;
  if (holdsNodeSettings(document)) {
    const leaves = leavesOf(root).filter(({ path }) => NODE_SECURITY_KEY.test(path) && !MODELLED_NODE_KEY.test(path));
    return leaves.map((leaf) => settingOf(file.key, leaf));
  }
  const users = dialect === "elasticsearch" ? usersIn(document) : undefined;
  if (users) return users.flatMap((user) => attributesOf(user, { kind: "internalusers" }));
  if (dialect === "elasticsearch" && definitionsIn(document).length > 0) return [];
  const part = dialect === "elasticsearch" ? undefined : partOf(document, dialect === "opensearch");
  if (part)
    return part.kind === "config" ? dynamicSettings(part) : part.entries.flatMap((entry) => attributesOf(entry, part));

  if (SECURITY_API.test(requestPath ?? "") || headerOf(root) !== undefined) {
    return [settingOf(file.key, { path: requestPath ?? document.name, value: toJsonText(root), place: root.place })];
  }
  return leavesOf(root).flatMap((leaf) => {
    const [name] = SECURITY_SETTING.exec(leaf.path) ?? SECURITY_SETTING.exec(leaf.value) ?? [];
    return name === undefined ? [] : [settingOf(file.key, { ...leaf, path: name })];
  });
}

/** Requests to other APIs, such as `_cluster/settings`, give no documents, so their text is searched. */
function settingsInOtherRequests({ file, key, content, documents }: FileReport): UnmodelledSetting[] {
  if (typeof content !== "string" || !documents.some(({ requestPath }) => requestPath !== undefined)) return [];
  return Array.from(content.matchAll(ASSIGNED_SETTING), ({ 0: value, 1: path, index }) => {
    const line = content.slice(0, index).split("\n").length;
    return settingOf(key, { path, value, place: { file, line, column: 1 } });
  });
}

function dynamicSettings({ entries }: Part): UnmodelledSetting[] {
  return entries
    .flatMap(({ key, value }) => leavesOf(value, key))
    .map((leaf) => ({ ...leaf, path: leaf.path.replace(/^[^.]*\.dynamic\.?/, "") }))
    .filter(({ path }) => path !== "" && !MODELLED_DYNAMIC_KEYS.includes(path) && !path.endsWith(".description"))
    .map((leaf) => settingOf("config", leaf));
}

function attributesOf({ key: name, place, value: body }: MapEntry, { kind }: Pick<Part, "kind">): UnmodelledSetting[] {
  const defaults = kind === "internalusers" ? USER_ATTRIBUTES : ENTRY_ATTRIBUTES;
  return Object.entries(defaults).map(([attribute, fallback]) => {
    const node = get(body, attribute);
    return {
      key: `${kind} ${name} ${attribute}`,
      label: `\`${attribute}\` of \`${name}\``,
      value: isAbsent(node) ? fallback : textOf(node),
      place: node?.place ?? place,
      belongsToEntry: true,
    };
  });
}

function settingOf(scope: string, { path, value, place }: Leaf): UnmodelledSetting {
  // A missing space after a colon can make a password part of a key.
  const [shown] = path.split(/[:=]/, 1);
  return { key: `${scope} ${path}`, label: `\`${shown}\``, value, place };
}

/** `a.b: 1` and `a: {b: 1}` give the same leaf, and so do `a: x` and `a: [x]`. */
function leavesOf(node: Node, path = ""): Leaf[] {
  if (node.kind === "list" && node.items.length > 0) return node.items.flatMap((item) => leavesOf(item, path));
  const entries = entriesOf(node);
  if (entries.length === 0) return [{ path, value: textOf(node), place: node.place }];
  return entries.flatMap(({ key, value }) => leavesOf(value, path === "" ? key : `${path}.${key}`));
}

function textOf(node: Node): string {
  return node.kind === "scalar" ? node.text : toJsonText(node);
}
