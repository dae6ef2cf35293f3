// Replaces the parts of a role that depend on the user.

import {
  ANY_STRING,
  contains,
  type Pattern,
  type Query,
  type Role,
  type Syntax,
  sequence,
} from "../../compiler/internal.js";

export type Template = Query["template"];
export type Variable = Extract<Syntax, { kind: "variable" }>;

/** A tree without variables is given back as it is. */
export function replaceVariables(syntax: Syntax, replace: (variable: Variable) => Syntax): Syntax {
  if (!contains(syntax, "variable")) return syntax;
  if (syntax.kind === "variable") return replace(syntax);
  if ("inner" in syntax) return { ...syntax, inner: replaceVariables(syntax.inner, replace) };
  if (!("parts" in syntax)) return syntax;
  const parts = syntax.parts.map((part) => replaceVariables(part, replace));
  return syntax.kind === "sequence" ? sequence(parts) : { ...syntax, parts };
}

/** At least all that the tree matches for some user. A variable under a negation could widen it in any way. */
export function forAnyUser(syntax: Syntax): Syntax {
  if (!contains(syntax, "variable")) return syntax;
  return contains(syntax, "look") || contains(syntax, "complement")
    ? ANY_STRING
    : replaceVariables(syntax, () => ANY_STRING);
}

export function rewriteRole(
  role: Role,
  tree: (syntax: Syntax) => Syntax,
  query: (template: Template) => Template,
): Role {
  const rewrite = (patterns: readonly Pattern[]): Pattern[] =>
    patterns.map(({ text, syntax, place }) => ({ text, syntax: tree(syntax), place }));
  return {
    ...role,
    indices: role.indices.map((grant) => ({
      ...grant,
      names: rewrite(grant.names),
      query: grant.query && { ...grant.query, template: query(grant.query.template) },
    })),
    indexExclusions: role.indexExclusions.map((exclusion) => ({ ...exclusion, names: rewrite(exclusion.names) })),
    tenants: role.tenants.map((grant) => ({ ...grant, tenants: rewrite(grant.tenants) })),
  };
}
