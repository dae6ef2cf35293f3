// Lists the parts of a user that templates and variables read. The analyses use this.

import * as layout from "../../assembly/layout.js";

export interface Needs {
  readonly roles: boolean;
  readonly backendRoles: boolean;
  /** As they are written. */
  readonly attributes: readonly string[];
  readonly metadataPaths: readonly (readonly string[])[];
  /** Whether they read the `metadata`, `full_name` or `email` of an Elasticsearch user. */
  readonly profile: boolean;
  /** Rendering can fail for a user whose value is missing or has the wrong form. */
  readonly mayFail: boolean;
}

const FAILING_KINDS = [layout.TEMPLATE_ATTRIBUTE, layout.TEMPLATE_VALUES, layout.TEMPLATE_JOIN, layout.TEMPLATE_HEAD];
/** This matches `_user.roles`, and `_user` as a whole. Inside a section on `_user`, the name is just `roles`. */
const ROLES_LOOKUP = /^(_user$|(_user\.)?roles(\.|$))/;
const PROFILE_LOOKUP = /^(_user$|(_user\.)?(metadata|full_name|email)(\.|$))/;
const METADATA_PREFIX = "_user.metadata.";

export function needsOf(roots: readonly layout.TemplateNode[]): Needs {
  const nodes = flatten(roots);
  const textsOf = (kind: number): string[] => nodes.filter((node) => node.kind === kind).map(({ text }) => text);
  const userKeys = textsOf(layout.TEMPLATE_USER);
  const lookups = textsOf(layout.TEMPLATE_LOOKUP);
  return {
    roles: userKeys.includes("roles") || lookups.some((name) => ROLES_LOOKUP.test(name)),
    backendRoles: userKeys.includes("backend_roles"),
    attributes: textsOf(layout.TEMPLATE_ATTRIBUTE),
    metadataPaths: lookups
      .filter((name) => name.startsWith(METADATA_PREFIX))
      .map((name) => name.slice(METADATA_PREFIX.length).split(".")),
    profile: lookups.some((name) => PROFILE_LOOKUP.test(name)),
    mayFail: nodes.some(({ kind }) => FAILING_KINDS.includes(kind)),
  };
}

function flatten(nodes: readonly layout.TemplateNode[]): layout.TemplateNode[] {
  return nodes.flatMap((node) => [node, ...flatten(node.children)]);
}
