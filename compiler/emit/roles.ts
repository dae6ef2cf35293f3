// Writes the roles, their grants, and the matcher from an index name to grants. Equal grants are written once, so a
// pattern that a thousand roles repeat costs a decision no more than it would in one.

import * as layout from "../../assembly/layout.js";
import { Numbering, sortedOnce } from "../collections.js";
import type { Pattern, Switches } from "../model.js";
import { ANY_STRING, contains, type Syntax, union } from "../patterns/syntax.js";
import type { TreeIds } from "../patterns/tree-ids.js";
import { textNode } from "../templates/nodes.js";
import { excluding, type Grant } from "./grants.js";
import type { Matchers } from "./matchers.js";
import type { Patterns } from "./patterns.js";
import type { Writer } from "./writer.js";

const SCAN_PART_COUNT = 32 - layout.FIRST_SCAN_PART;

interface Context {
  readonly writer: Writer;
  readonly patterns: Patterns;
  readonly matchers: Matchers;
}

interface IndexMatchers {
  readonly indexMatcher: number;
  readonly builtInMatcher: number;
}

type KeysAndSlots = Pick<layout.PolicyText, "keys" | "slots">;

/** A role's position in `roles` is its id. */
export function writeRoles(
  roles: readonly { readonly grants: readonly Grant[]; readonly builtIn: boolean }[],
  switches: Switches,
  context: Context,
): IndexMatchers & KeysAndSlots {
  const numbering = new Numbering<Grant>();
  numbering.of(layout.RESTRICTED_MARKER, () => ({ flags: 0, indices: [switches.restrictedNames] }));
  numbering.of(layout.PROTECTED_EXCLUSION, () => protectedExclusion(switches));
  const idsByRole = roles.map(({ grants }) =>
    sortedOnce(grants.map((grant) => numbering.of(grantKey(grant, context.patterns.treeIds), () => grant))),
  );
  const grants = numbering.items;

  const ofOwnRoles = new Set(idsByRole.filter((_, role) => !roles[role].builtIn).flat());
  const isBuiltIn = (id: number): boolean => id >= layout.SHARED_GRANT_COUNT && !ofOwnRoles.has(id);
  const { parts, ...matchers } = writeIndexMatchers(grants, isBuiltIn, context);

  const { writer } = context;
  for (const ids of idsByRole) {
    const local = ids.filter((id) => !grants[id].clusters);
    writer.add(layout.ROLES, {
      [layout.ROLE_GRANTS]: writer.list(local),
      [layout.ROLE_UNINDEXED_GRANTS]: writer.list(local.filter((id) => grants[id].indices?.some(isUnindexed))),
      [layout.ROLE_REMOTE_GRANTS]: writer.list(ids.filter((id) => grants[id].clusters)),
      [layout.ROLE_PARTS]: ids.reduce((all, id) => all | parts[id], 0),
    });
  }
  return { ...matchers, ...writeGrants(grants, context) };
}

function protectedExclusion({ protectedNames, hidesProtected }: Switches): Grant {
  const grant = excluding([protectedNames], layout.PROTECTED_ACTIONS);
  return hidesProtected ? { ...grant, flags: grant.flags | layout.FLAG_HOST_DECIDES } : grant;
}

function isUnindexed(syntax: Syntax): boolean {
  return syntax === ANY_STRING || contains(syntax, "variable");
}

/** For each grant, `parts` has the `PART_` bits that say which parts of the matchers must run for a user who has it. */
function writeIndexMatchers(
  grants: readonly Grant[],
  isBuiltIn: (id: number) => boolean,
  { matchers }: Context,
): IndexMatchers & { parts: number[] } {
  const parts = grants.map((grant) => (isPersonal(grant) ? layout.PART_PERSONAL : 0));
  let scanCount = 0;
  function assignPart(hits: readonly number[]): number {
    if (hits.some((id) => id < layout.SHARED_GRANT_COUNT)) return layout.PART_COMMON;
    const part = 1 << (layout.FIRST_SCAN_PART + (scanCount++ % SCAN_PART_COUNT));
    for (const id of hits) parts[id] |= part;
    return part;
  }

  // No role lists the shared grants, so even their `*` has to be in the matcher.
  const members = grants.flatMap(({ indices = [] }, id) =>
    indices
      .filter((syntax) => id < layout.SHARED_GRANT_COUNT || !isUnindexed(syntax))
      .map((syntax) => ({ syntax, hits: [id] })),
  );
  const own = members.filter(({ hits }) => !isBuiltIn(hits[0]));
  const builtIn = members.filter(({ hits }) => isBuiltIn(hits[0]));
  for (const { hits } of builtIn) parts[hits[0]] |= layout.PART_BUILT_IN;
  return { indexMatcher: matchers.write(own, assignPart), builtInMatcher: matchers.write(builtIn, assignPart), parts };
}

function writeGrants(grants: readonly Grant[], context: Context): KeysAndSlots {
  const found: KeysAndSlots = { keys: [], slots: [] };
  const mergeGroups = new Numbering<number>();
  const slotIds = new Numbering<string>();
  const slotId = (name: string): number => slotIds.of(name, () => name);
  const ruleIds = new Numbering<string>();
  const ruleId = (rule: string): number => (rule === "" ? 0 : 1 + ruleIds.of(rule, () => rule));
  for (const [id, grant] of grants.entries()) {
    const { key, slot, rules = [] } = grant;
    const group = mergeGroups.items[mergeGroups.of(grant.mergeGroup ?? id, () => id)];
    writeGrant(grant, group, context);
    if (key && group === id) found.keys.push({ pool: group, pieces: piecesOf(key), rules: rules.map(ruleId) });
    if (slot) found.slots.push({ pool: group, listed: slotId(slot.listed), unlisted: slotId(slot.unlisted) });
  }
  return found;
}

function piecesOf({ text, pieces = [text] }: Pattern): layout.TemplateNode[] {
  return pieces.flatMap((piece) => {
    if (typeof piece === "string") return textNode(piece);
    return piece.kind === "variable" ? piece.value : [];
  });
}

function writeGrant(grant: Grant, group: number, { writer, patterns }: Context): void {
  const unindexed = grant.indices?.filter(isUnindexed) ?? [];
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
    [layout.GRANT_UNINDEXED]: is(layout.KIND_INDEX_EXCLUSION) ? patterns.exclusionTest(unindexed) : test(unindexed),
    [layout.GRANT_NAMES]: is(layout.KIND_INDEX | layout.KIND_APPLICATION) ? tree(grant.names) : test(grant.names),
    [layout.GRANT_CLUSTERS]: test(grant.clusters),
    [layout.GRANT_SHOWN]: is(layout.KIND_APPLICATION) ? tree(grant.shown) : test(grant.shown),
    [layout.GRANT_HIDDEN]: test(grant.hidden),
    [layout.GRANT_MASKED]: test(grant.masked),
    [layout.GRANT_MERGE_GROUP]: group,
    [layout.GRANT_QUERY]: grant.query ?? 0,
  });
}

function isPersonal({ flags, indices = [], names = [] }: Grant): boolean {
  const hasVariable = (syntax: Syntax): boolean => contains(syntax, "variable");
  return (flags & layout.FLAG_PERSONAL_QUERY) !== 0 || indices.some(hasVariable) || names.some(hasVariable);
}

function grantKey(grant: Grant, treeIds: TreeIds): string {
  const { flags, plainActions, actions, failureActions, query, mergeGroup } = grant;
  const lists = [grant.indices, grant.scope, grant.names, grant.clusters, grant.shown, grant.hidden, grant.masked];
  const idLists = lists.map((trees) => trees && sortedOnce(trees.map((tree) => treeIds.of(tree))));
  return JSON.stringify([flags, plainActions, actions, failureActions, query, mergeGroup, idLists]);
}
