// The questions on which a changed entry could make a difference, and the helpers that the samplers share.

import type { Question } from "../../../bindings/index.js";
import { listIn, type Pattern, type Syntax, union } from "../../../compiler/internal.js";
import { type AffixedPattern, mayOverlap } from "../../model/overlap.js";
import type { Comparison, RolePair } from "../model/comparison.js";
import type { Entry } from "../model/entries.js";
import { distinctBy, SIDES } from "../model/sides.js";
import { sampleTexts } from "./texts.js";

export interface Asked {
  readonly question: Question;
  /** Present where the name is to be a data stream, or an index that exists. */
  readonly catalog?: unknown;
  /** A cluster-level action on an index. Index entries decide what it shows, but not whether it is allowed. */
  readonly isClusterLevel?: boolean;
}

/** The questions about one thing that an entry matches. */
export interface Sample {
  readonly entry: Entry;
  /** The index, cluster-level action, user or tenant. Absent for the questions that have none. */
  readonly name?: string;
  readonly asked: readonly Asked[];
}

export function anyOf(patterns: readonly Pattern[] = []): Syntax {
  return union(patterns.map(({ syntax }) => syntax));
}

/** Returns the patterns that divide an entry's names into kinds. */
export type Groups = (entry: Entry) => Syntax[];

/** A larger group is cut down to the patterns that can overlap the entry, if those are no more than this. */
const SMALL_GROUP = 32;

/** Patterns with the same terms need not be told apart, which keeps many `*word*` patterns from multiplying. */
export function groupsOf(
  { placeholders, treeIds }: Comparison,
  held: readonly RolePair[],
  area: Entry["area"],
): Groups {
  const byTerms = new Map<string, AffixedPattern[]>();
  for (const side of SIDES) {
    for (const [position, { entries }] of held.entries()) {
      for (const { pattern, terms } of entries[side].filter((entry) => entry.area === area)) {
        listIn(byTerms, `${side} ${position} ${terms}`).push(placeholders.affixed(pattern));
      }
    }
  }
  const all = [...byTerms.values()].map((members) => ({ members, whole: anyOf(members) }));
  const groups = distinctBy(all, ({ whole }) => treeIds.of(whole));
  return ({ pattern }) => {
    const affixed = placeholders.affixed(pattern);
    return groups.flatMap(({ members, whole }) => {
      const near = members.filter((member) => mayOverlap(member, affixed));
      if (near.length === 0) return [];
      return members.length > SMALL_GROUP && near.length <= SMALL_GROUP ? anyOf(near) : whole;
    });
  };
}

/** The `remote` part of a question, for each kind of cluster that the entry is for. */
export function remotesOf({ clusters }: Entry, entries: readonly Entry[]): Question[] {
  if (clusters === undefined) return [{}];
  const scopes = [...new Set(entries.map((entry) => entry.clusters))].map(anyOf);
  return sampleTexts(anyOf(clusters), scopes).map((remote) => ({ remote }));
}
