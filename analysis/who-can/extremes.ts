// What a role grants depends on the user and on details of the request. These give the most and the least it can grant.

import { ANY_STRING, constantTemplate, contains, NOTHING, type Role, type Syntax } from "../../compiler/internal.js";
import { forAnyUser, rewriteRole } from "../mapping-rules/rewrite.js";

/** Only that there is a query matters here, and a template might not be filled in. */
const SOME_QUERY = constantTemplate('{"match_none":{}}');

function withPatterns(
  role: Role,
  inGrants: (syntax: Syntax) => Syntax,
  inExclusions: (syntax: Syntax) => Syntax,
): Role {
  const { indexExclusions } = rewriteRole(role, inExclusions, () => SOME_QUERY);
  return { ...rewriteRole(role, inGrants, () => SOME_QUERY), indexExclusions };
}

function personalAs(tree: Syntax): (syntax: Syntax) => Syntax {
  return (syntax) => (contains(syntax, "variable") ? tree : syntax);
}

export function atMost(role: Role): Role {
  const widest = withPatterns(role, forAnyUser, personalAs(NOTHING));
  return {
    ...widest,
    indices: widest.indices.map((grant) => ({ ...grant, types: undefined })),
    cluster: widest.cluster.map((grant) => ({ ...grant, condition: undefined })),
  };
}

/** An exclusion whose variable is missing applies everywhere. */
export function atLeast(role: Role): Role {
  return withPatterns(role, personalAs(NOTHING), personalAs(ANY_STRING));
}
