// One thing for each of the two policies.

export type Side = "old" | "new";
export type Both<T> = Readonly<Record<Side, T>>;

export const SIDES: readonly Side[] = ["old", "new"];

export function both<T>(make: (side: Side) => T): Both<T> {
  return { old: make("old"), new: make("new") };
}

export function otherSide(side: Side): Side {
  return side === "old" ? "new" : "old";
}

/** On each side, the items whose key the other side lacks. */
export function unmatched<T extends { readonly key: string }>(items: Both<readonly T[]>): Both<T[]> {
  const keys = both((side) => new Set(items[side].map(({ key }) => key)));
  return both((side) => items[side].filter(({ key }) => !keys[otherSide(side)].has(key)));
}

/** The first of each kind, in order. */
export function distinctBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  const firsts = new Map<unknown, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (!firsts.has(key)) firsts.set(key, item);
  }
  return [...firsts.values()];
}
