// A role's change can show only beside another role: a lifted exclusion needs a grant, and on most servers a restriction
// also binds what other roles grant. A few made-up roles cover all that another role can do, and raise a suspicion.
// The policy's real roles that are like them then settle it.

import { type Catalog, type CatalogEntry, concreteIndices } from "../../bindings/catalog.js";
import { example, matches } from "../../compiler/automata/language.js";
import type { IndexGrant, Pattern, Role, TenantGrant } from "../../compiler/model.js";
import { ANY_STRING, contains, intersection, NOTHING } from "../../compiler/patterns/syntax.js";
import { constantTemplate } from "../../compiler/templates/constant.js";
import { type Shape, shapesOf } from "../lint/overlap.js";
import { ANY_ACTION, ANY_NAME, FULL_GRANT } from "../probe.js";
import { forAnyUser } from "../rules/rewrite.js";
import { allEntriesOf, type Comparison, type RolePair } from "./comparison.js";
import type { Entry } from "./entries.js";
import { both, distinctBy } from "./sides.js";

export interface Companion {
  readonly area: Entry["area"];
  readonly madeUp: RolePair;
  /** The real entries that it stands for. */
  readonly likes: readonly { readonly pair: RolePair; readonly entry: Entry }[];
}

interface Kind {
  readonly area: Entry["area"];
  readonly parts: Partial<Role>;
  readonly isLike: (entry: Entry) => unknown;
}

const { place } = ANY_NAME;

function granting(restrictions: Partial<IndexGrant>, isLike: (grant: IndexGrant) => unknown): Kind {
  return {
    area: "indices",
    parts: { indices: [{ ...FULL_GRANT, ...restrictions }] },
    isLike: ({ grant }) => grant && isLike(grant),
  };
}

function onTenants(level: TenantGrant["level"], isFallback: boolean): Kind {
  return {
    area: "tenants",
    parts: { tenants: [{ place, tenants: [ANY_NAME], level, isFallback }] },
    isLike: ({ tenant }) => tenant?.level === level && tenant.isFallback === isFallback,
  };
}

const KINDS: readonly Kind[] = [
  granting({}, () => true),
  granting({ query: { place, template: constantTemplate('{"\\u0000companion":{}}') } }, ({ query }) => query),
  granting({ fields: { place, written: [], shown: NOTHING } }, ({ fields }) => fields?.shown),
  granting({ fields: { place, written: [], shown: ANY_STRING } }, ({ fields }) => fields),
  granting({ fields: { place, written: [], hidden: ANY_STRING } }, ({ fields }) => fields?.hidden),
  granting({ maskedFields: [{ ...ANY_NAME, syntax: NOTHING }] }, ({ maskedFields }) => maskedFields?.length),
  granting({ maskedFields: [ANY_NAME] }, ({ maskedFields }) => maskedFields?.length),
  { area: "cluster", parts: { cluster: [{ privilege: ANY_ACTION }] }, isLike: ({ isExclusion }) => !isExclusion },
  onTenants("RW", true),
  onTenants("RO", false),
];

/** Those that some real role is like. */
export function companionsIn(comparison: Comparison): Companion[] {
  const real = [...comparison.pairs.values()].flatMap((pair) =>
    distinctBy(allEntriesOf([pair]), ({ key }) => key).map((entry) => ({ pair, entry })),
  );
  return KINDS.flatMap(({ area, parts, isLike }) => {
    const likes = real.filter(({ entry }) => entry.area === area && isLike(entry));
    return likes.length === 0
      ? []
      : [
          {
            area,
            likes,
            madeUp: comparison.pairOf(
              "",
              both(() => parts),
            ),
          },
        ];
  });
}

/**
 * The real roles that are like the companion and can meet the entry, those with the action first. The entry's own role
 * is among them only if it meets the entry for some users or through an alias, which no single question shows.
 */
export function* realCompanions(
  comparison: Comparison,
  { likes }: Companion,
  suspect: { name: string; entry: Entry; action?: string },
): Generator<RolePair> {
  const { name, entry, action = "" } = suspect;
  const hasAction = ({ privileges = [] }: Entry): boolean => privileges.some(({ actions }) => matches(actions, action));
  const shape = widestShapeOf(entry.pattern);
  const seen = new Set<RolePair>();
  for (const wantsAction of [true, false]) {
    for (const { pair, entry: other } of likes) {
      if (seen.has(pair) || (other.clusters !== undefined) !== (entry.clusters !== undefined)) continue;
      const isJoined = entry.area === "indices" && areJoinedByCatalog(comparison, shape, widestShapeOf(other.pattern));
      if (pair.name === name && !meetsUnseen(entry, other, isJoined)) continue;
      const meets = isJoined || mayOverlap(shape, widestShapeOf(other.pattern));
      if (!meets || hasAction(other) !== wantsAction) continue;
      if (!isJoined && example(intersection([shape.syntax, widestShapeOf(other.pattern).syntax])) === undefined)
        continue;
      seen.add(pair);
      yield pair;
    }
  }
}

function meetsUnseen(entry: Entry, other: Entry, isJoined: boolean): boolean {
  const isPersonal = [entry, other].some(({ pattern }) => contains(pattern.syntax, "variable"));
  return entry.pattern.text !== other.pattern.text && (isJoined || isPersonal);
}

const widestShapes = new WeakMap<Pattern, Shape>();

function widestShapeOf(pattern: Pattern): Shape {
  let shape = widestShapes.get(pattern);
  if (shape === undefined) {
    [shape] = shapesOf([{ ...pattern, syntax: forAnyUser(pattern.syntax) }]);
    widestShapes.set(pattern, shape);
  }
  return shape;
}

function mayOverlap(a: Shape, b: Shape): boolean {
  return (
    (a.start.startsWith(b.start) || b.start.startsWith(a.start)) && (a.end.endsWith(b.end) || b.end.endsWith(a.end))
  );
}

/** Whether the two patterns reach one index, by any of its names. */
function areJoinedByCatalog({ catalog }: Comparison, a: Shape, b: Shape): boolean {
  if (catalog === undefined) return false;
  const reached = indicesReachedBy(a, catalog);
  return reached.size > 0 && [...indicesReachedBy(b, catalog)].some((index) => reached.has(index));
}

const reachedIndices = new WeakMap<Shape, ReadonlySet<CatalogEntry>>();

function indicesReachedBy(shape: Shape, { related }: Catalog): ReadonlySet<CatalogEntry> {
  let reached = reachedIndices.get(shape);
  if (reached === undefined) {
    reached = new Set([...related.values()].filter(({ name }) => matches(shape.syntax, name)).flatMap(concreteIndices));
    reachedIndices.set(shape, reached);
  }
  return reached;
}
