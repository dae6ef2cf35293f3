// What a role's templates and variables take from a user.

import * as layout from "../../assembly/layout.js";
import type { User } from "../../bindings/types.js";
import type { Role } from "../../compiler/model.js";
import { variablesIn } from "../variables.js";

type Node = layout.TemplateNode;

function flatten(nodes: readonly Node[]): Node[] {
  return nodes.flatMap((node) => [node, ...flatten(node.children)]);
}

function nodesOf({ indices, indexExclusions, tenants }: Role): Node[] {
  const patterns = [...indices, ...indexExclusions].flatMap(({ names }) => names);
  const variables = [...patterns, ...tenants.flatMap((grant) => grant.tenants)].flatMap(({ syntax }) =>
    variablesIn(syntax),
  );
  return flatten([
    ...variables.map(({ value }) => value),
    ...indices.flatMap(({ query }) => query?.template.nodes ?? []),
  ]);
}

function readsUserKey({ kind, text }: Node, key: "roles" | "backend_roles"): boolean {
  return kind === layout.TEMPLATE_USER && text === key;
}

/** Whether what the role gives depends on which other roles the user has. */
export function readsRoleNames(role: Role): boolean {
  const looksUpRoles = ({ kind, text }: Node): boolean =>
    kind === layout.TEMPLATE_LOOKUP && /^(_user$|(_user\.)?roles(\.|$))/.test(text);
  return nodesOf(role).some((node) => readsUserKey(node, "roles") || looksUpRoles(node));
}

export function readsBackendRoles(role: Role): boolean {
  return nodesOf(role).some((node) => readsUserKey(node, "backend_roles"));
}

export function readsAttributes(role: Role): boolean {
  return nodesOf(role).some(({ kind }) => kind === layout.TEMPLATE_ATTRIBUTE);
}

/** Whether the query cannot be filled in for some users, who are then refused the index. */
export function mayRefuse({ nodes }: layout.Template): boolean {
  const mayFail = [layout.TEMPLATE_ATTRIBUTE, layout.TEMPLATE_VALUES, layout.TEMPLATE_JOIN, layout.TEMPLATE_HEAD];
  return flatten(nodes).some(({ kind }) => mayFail.includes(kind));
}

/** The user, with a value for all that the roles read. A number passes both inside and outside a JSON string. */
export function withValuesFor(roles: readonly Role[], user: User): User {
  const nodes = roles.flatMap(nodesOf);
  // Of two spellings of one attribute, the dotted one serves both.
  const spellings = nodes.filter(({ kind }) => kind === layout.TEMPLATE_ATTRIBUTE).map(({ text }) => text);
  const names = new Map(
    spellings
      .sort()
      .reverse()
      .map((name) => [name.replaceAll(".", "_"), name]),
  );
  const attributes = [...names.values()].map((name, position) => [name, String(position + 1)]);
  const metadata = nodes.flatMap(({ kind, text }) => {
    const key = kind === layout.TEMPLATE_LOOKUP ? /^_user\.metadata\.(.+)/.exec(text)?.[1] : undefined;
    return key === undefined ? [] : [[key.split(".")[0], nested(key.split(".").slice(1))]];
  });
  return {
    ...(nodes.some((node) => readsUserKey(node, "backend_roles")) && { backend_roles: ["x"] }),
    ...user,
    ...(attributes.length > 0 && { attributes: Object.fromEntries(attributes) }),
    ...(metadata.length > 0 && { metadata: { ...Object.fromEntries(metadata), ...user.metadata } }),
  };
}

function nested(path: readonly string[]): unknown {
  return path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), 1);
}
