// Roles as Kibana's API takes and lists them. Kibana stores its own privileges as those of an application.

import { asItems, listNode, mapNode, textNode, withoutKeys, withValue } from "../sources/build.js";
import type { Document, Node } from "../sources/document.js";
import { entriesOf, expectKeys, expectList, expectMap, expectStrings, get, stringOf } from "../sources/read.js";
import type { Report } from "../sources/report.js";
import { type Adapter, request } from "./adapter.js";

const APPLICATION = "kibana-.kibana";
const SECTION_KEYS = ["cluster", "indices", "remote_indices", "remote_cluster", "run_as"];
/** A listing has these, where Kibana cannot show a part of a role. */
const KEYS_OF_OMISSIONS = ["_transform_error", "_unrecognized_applications"];
const BODY_KEYS = [
  "name",
  "description",
  "metadata",
  "transient_metadata",
  "elasticsearch",
  "kibana",
  ...KEYS_OF_OMISSIONS,
];

export const kibanaRoles: Adapter = {
  name: "Kibana role",
  sign: /\bkibana["']?\s*:\s*[[-][\s\S]{0,2000}?["'\s{](?:feature|base)["']?\s*:/,
  unwrap({ name, root }, { report }) {
    if (root.kind === "list" && root.items.some(isBody)) {
      return root.items.flatMap((body) => listedRole(body, report));
    }
    if (entriesOf(get(root, "roles")).some(({ value }) => isBody(value))) return bulkRoles(root, report);
    // In `roles.yml`, `elasticsearch` is the name of a role.
    if (!isBody(root) || /^roles\.ya?ml$/i.test(name)) return undefined;
    return get(root, "name") ? listedRole(root, report) : roleOf(name.replace(/\.[^.]*$/, ""), root, report);
  },
  unwrapRequest(path, body, { report }) {
    if (path === "api/security/roles") return bulkRoles(body, report);
    const [, name] = /^api\/security\/role\/(.+)$/s.exec(path) ?? [];
    return name === undefined ? undefined : roleOf(name, body, report);
  },
};

/** Helm values have the keys `elasticsearch` and `kibana` too, and so may a collection of roles. */
function isBody(node: Node): boolean {
  const section = get(node, "elasticsearch");
  const grantsKibana = asItems(get(node, "kibana")).some((entry) => get(entry, "base") ?? get(entry, "feature"));
  if (grantsKibana) return section === undefined || section.kind === "map";
  const entries = entriesOf(section);
  const isSection =
    entries.every(({ value }) => value.kind === "list") && entries.some(({ key }) => SECTION_KEYS.includes(key));
  const mayBeRole = ({ key, value }: { key: string; value: Node }): boolean =>
    value.kind === "map" && !["elasticsearch", "metadata", "transient_metadata"].includes(key);
  return isSection && !entriesOf(node).some(mayBeRole);
}

function bulkRoles(body: Node, report: Report): Document[] {
  const roles = entriesOf(expectMap(get(body, "roles") ?? body, "`roles`", report));
  return roles.flatMap(({ key, place, value }) => roleOf(key, { ...value, place }, report));
}

/** A listing includes the built-in roles, which the dialect already has. */
function listedRole(body: Node, report: Report): Document[] {
  const reserved = get(body, "metadata", "_reserved");
  if (reserved?.kind === "scalar" && reserved.value === true) return [];
  const name = stringOf(get(body, "name"));
  if (name !== undefined) return roleOf(name, withoutKeys(body, ["metadata"]), report);
  report.error(body.place, "missing-key", "this Kibana role has no `name`");
  return [];
}

function roleOf(name: string, node: Node, report: Report): Document[] {
  const what = `the Kibana role \`${name}\``;
  const role = report.entry(`role \`${name}\``, () => {
    const body = expectMap(node, what, report);
    if (body === undefined) return undefined;
    expectKeys(body, BODY_KEYS, what, report);
    const section = expectMap(get(body, "elasticsearch"), "`elasticsearch`", report) ?? mapNode({}, body.place);
    expectKeys(section, SECTION_KEYS, "`elasticsearch`", report);
    const kibana = expectList(get(body, "kibana"), "`kibana`", report) ?? listNode([], body.place);
    const applications = kibana.items.flatMap((entry) => applicationOf(entry, report));
    return withValue({ ...section, place: body.place }, "applications", listNode(applications, kibana.place));
  });
  for (const omitted of KEYS_OF_OMISSIONS.flatMap((key) => asItems(get(node, key)))) {
    const message = `Kibana left some application privileges of \`${name}\` out of this listing`;
    report.warn(omitted.place, "incomplete-role", message, "export the role with `GET _security/role`");
  }
  return role === undefined ? [] : [request(`_security/role/${name}`, role)];
}

function applicationOf(node: Node, report: Report): Node[] {
  const entry = expectMap(node, "an entry of `kibana`", report);
  if (entry === undefined) return [];
  expectKeys(entry, ["base", "feature", "spaces", "_reserved"], "an entry of `kibana`", report);
  const { place } = entry;
  const listed = expectStrings(get(entry, "spaces"), "`spaces`", report);
  const spaces = get(entry, "spaces") === undefined ? [{ text: "*", place }] : listed;
  const isGlobal = spaces.some(({ text }) => text === "*");

  const base = expectStrings(get(entry, "base"), "`base`", report);
  const features = entriesOf(expectMap(get(entry, "feature"), "`feature`", report)).flatMap(({ key, value }) =>
    expectStrings(value, `\`${key}\``, report).map((each) => textNode(`feature_${key}.${each.text}`, each.place)),
  );
  const refuse = (message: string): void => report.error(place, "bad-kibana-privilege", `Kibana refuses ${message}`);
  if (base.some(({ text }) => text !== "all" && text !== "read")) refuse("a `base` other than `all` or `read`");
  if (base.length > 0 && features.length > 0) refuse("an entry with both `base` and `feature`");
  if (isGlobal && spaces.length > 1) refuse("`*` together with other spaces");

  const privileges = [
    ...base.map((each) => textNode(isGlobal ? each.text : `space_${each.text}`, each.place)),
    ...features,
    ...expectStrings(get(entry, "_reserved"), "`_reserved`", report).map((each) =>
      textNode(`reserved_${each.text}`, each.place),
    ),
  ];
  if (privileges.length === 0 || spaces.length === 0) return [];
  const resources = spaces.map((each) => textNode(isGlobal ? "*" : `space:${each.text}`, each.place));
  const application = textNode(APPLICATION, place);
  return [
    mapNode({ application, privileges: listNode(privileges, place), resources: listNode(resources, place) }, place),
  ];
}
