// Writes the roles, their grants, and the matcher from an index name to grants. Equal grants are written once, so a
// pattern that a thousand roles repeat costs a decision no more than it would in one.

import * as layout from "../../assembly/layout.js";
import type { Pattern, Switches } from "../model.js";
import { ANY_STRING, contains, type Syntax, union } from "../patterns/syntax.js";
import { textNode } from "../templates/nodes.js";
import { excluding, type Grant } from "./grants.js";
import type { Matchers } from "./matchers.js";
import { Numbering, type Shapes, sortedOnce } from "./numbering.js";
import type { Patterns } from "./patterns.js";
import type { Writer } from "./writer.js";

const SCAN_PART_COUNT = 32 - layout.FIRST_SCAN_PART;

/** Takes each role's grants, by role id. */
export function writeRoles(
  grantsByRole: readonly (readonly Grant[])[],
  switches: Switches,
  context: { writer: Writer; patterns: Patterns; matchers: Matchers },
): Pick<layout.PolicyText, "keys" | "slots"> & { indexMatcher: number } {
  const { writer, patterns, matchers } = context;
  const grants = new Numbering<Grant>();
  grants.of(layout.RESTRICTED_MARKER, () => ({ flags: 0, indices: [switches.restrictedNames] }));
  grants.of(layout.PROTECTED_EXCLUSION, () => excluding([switches.protectedNames], layout.PROTECTED_ACTIONS));
  const idsByRole = grantsByRole.map((held) =>
    sortedOnce(held.map((grant) => grants.of(grantKey(grant, patterns.shapes), () => grant))),
  );

  const isLoose = (syntax: Syntax, id: number): boolean =>
    id >= layout.SHARED_GRANT_COUNT && (syntax === ANY_STRING || contains(syntax, "variable"));
  const loose = grants.items.map(({ indices = [] }, id) => indices.filter((syntax) => isLoose(syntax, id)));
  const members = grants.items.flatMap(({ indices = [] }, id) =>
    indices.filter((syntax) => !isLoose(syntax, id)).map((syntax) => ({ syntax, hits: [id] })),
  );

  const parts = grants.items.map((grant) => (isPersonal(grant) ? layout.PART_PERSONAL : 0));
  let scanCount = 0;
  const indexMatcher = matchers.write(members, (hits) => {
    if (hits.some((id) => id < layout.SHARED_GRANT_COUNT)) return layout.PART_COMMON;
    const part = 1 << (layout.FIRST_SCAN_PART + (scanCount++ % SCAN_PART_COUNT));
    for (const id of hits) parts[id] |= part;
    return part;
  });

  for (const ids of idsByRole) {
    const local = ids.filter((id) => !grants.items[id].clusters);
    writer.add(layout.ROLES, {
      [layout.ROLE_GRANTS]: writer.list(local),
      [layout.ROLE_LOOSE_GRANTS]: writer.list(local.filter((id) => loose[id].length > 0)),
      [layout.ROLE_REMOTE_GRANTS]: writer.list(ids.filter((id) => grants.items[id].clusters)),
      [layout.ROLE_PARTS]: ids.reduce((all, id) => all | parts[id], 0),
    });
  }

  const pools = new Numbering<number>();
  const keys: layout.RestrictionKey[] = [];
  const slots: layout.RestrictionSlot[] = [];
  const slotIds = new Numbering<string>();
  const slotId = (name: string): number => slotIds.of(name, () => name);
  for (const [id, grant] of grants.items.entries()) {
    const pool = pools.items[pools.of(grant.pool ?? id, () => id)];
    writeGrant(grant, { pool, loose: loose[id] }, context);
    if (grant.key && pool === id) keys.push({ pool, pieces: piecesOf(grant.key) });
    if (grant.slot) slots.push({ pool, listed: slotId(grant.slot.listed), unlisted: slotId(grant.slot.unlisted) });
  }
  return { indexMatcher, keys, slots };
}

function piecesOf({ text, pieces = [text] }: Pattern): layout.TemplateNode[] {
  return pieces.flatMap((piece) => {
    if (typeof piece === "string") return textNode(piece);
    return piece.kind === "variable" ? piece.value : [];
  });
}

function writeGrant(
  grant: Grant,
  { pool, loose }: { pool: number; loose: readonly Syntax[] },
  { writer, patterns }: { writer: Writer; patterns: Patterns },
): void {
  const test = (trees: readonly Syntax[] = []): number => (trees.length > 0 ? patterns.test(trees) : layout.NO_STRING);
  // `has_privileges` reads these patterns, and can read only a tree.
  const tree = (trees: readonly Syntax[] = []): number => patterns.tree(union(trees));
  const is = (kinds: number): boolean => (grant.flags & kinds) !== 0;
  writer.add(layout.GRANTS, {
    [layout.GRANT_FLAGS]: grant.flags,
    [layout.GRANT_PLAIN_ACTIONS]: grant.plainActions ?? layout.NO_ACTIONS,
    [layout.GRANT_ACTIONS]: grant.actions ?? layout.NO_ACTIONS,
    [layout.GRANT_FAILURE_ACTIONS]: grant.failureActions ?? layout.NO_ACTIONS,
    [layout.GRANT_SCOPE]: grant.scope ? test(grant.scope) : layout.EVERY_STRING,
    [layout.GRANT_LOOSE]: is(layout.KIND_INDEX_EXCLUSION) ? patterns.exclusionTest(loose) : test(loose),
    [layout.GRANT_NAMES]: is(layout.KIND_INDEX | layout.KIND_APPLICATION) ? tree(grant.names) : test(grant.names),
    [layout.GRANT_CLUSTERS]: test(grant.clusters),
    [layout.GRANT_SHOWN]: is(layout.KIND_APPLICATION) ? tree(grant.shown) : test(grant.shown),
    [layout.GRANT_HIDDEN]: test(grant.hidden),
    [layout.GRANT_MASKED]: test(grant.masked),
    [layout.GRANT_POOL]: pool,
    [layout.GRANT_QUERY]: grant.query ?? 0,
  });
}

function isPersonal({ flags, indices = [], names = [] }: Grant): boolean {
  const hasVariable = (syntax: Syntax): boolean => contains(syntax, "variable");
  return (flags & layout.FLAG_PERSONAL_QUERY) !== 0 || indices.some(hasVariable) || names.some(hasVariable);
}

function grantKey(grant: Grant, shapes: Shapes): string {
  const { flags, plainActions, actions, failureActions, query, pool } = grant;
  const lists = [grant.indices, grant.scope, grant.names, grant.clusters, grant.shown, grant.hidden, grant.masked];
  const shapeLists = lists.map((trees) => trees && sortedOnce(trees.map((tree) => shapes.of(tree))));
  return JSON.stringify([flags, plainActions, actions, failureActions, query, pool, shapeLists]);
}
