// What roles read from a user, and a user who has all of it.

import type { User } from "../../../bindings/index.js";
import { type Needs, needsOf, type Pattern, type Role } from "../../../compiler/internal.js";
import type { Template } from "../../mapping-rules/rewrite.js";
import { variablesIn } from "../../model/variables.js";

type TemplateNodes = Template["nodes"];

const nodesByRole = new WeakMap<Role, TemplateNodes>();

export function needsOfRoles(roles: readonly Role[]): Needs {
  return needsOf(roles.flatMap(nodesOf));
}

function nodesOf(role: Role): TemplateNodes {
  const nodes = nodesByRole.get(role) ?? [
    ...personalPatternsOf(role).flatMap(({ syntax }) => variablesIn(syntax).map(({ value }) => value)),
    ...role.indices.flatMap(({ query }) => query?.template.nodes ?? []),
  ];
  nodesByRole.set(role, nodes);
  return nodes;
}

/** The patterns that may contain variables. */
export function personalPatternsOf({ indices, indexExclusions, tenants }: Role): Pattern[] {
  return [
    ...[...indices, ...indexExclusions].flatMap(({ names }) => names),
    ...tenants.flatMap((grant) => grant.tenants),
  ];
}

/** The values are numbers, which pass both inside and outside a JSON string. */
export function withValuesFor(roles: readonly Role[], user: User): User {
  const needs = needsOfRoles(roles);
  // Of two spellings of one attribute, the dotted one serves both.
  const dottedLast = [...needs.attributes].sort().reverse();
  const names = new Map(dottedLast.map((name) => [name.replaceAll(".", "_"), name]));
  const attributes = [...names.values()].map((name, position) => [name, String(position + 1)]);
  const metadata = needs.metadataPaths.map(([key, ...below]) => [key, nested(below)]);

  const valued = { ...user };
  if (needs.backendRoles) valued.backend_roles ??= ["x"];
  if (attributes.length > 0) valued.attributes = Object.fromEntries(attributes);
  if (metadata.length > 0) valued.metadata = { ...Object.fromEntries(metadata), ...user.metadata };
  return valued;
}

function nested(path: readonly string[]): unknown {
  return path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), 1);
}
