// Writes a matcher: sorts a set of patterns into literals, prefixes, suffixes and the rest, and builds automata only for
// what a hash table cannot decide.

import * as layout from "../../assembly/layout.js";
import { buildScanners } from "../automata/scanners.js";
import { listIn, sortedOnce } from "../collections.js";
import { ANY_STRING, contains, type Syntax, sequence } from "../patterns/syntax.js";
import { writeDfa } from "./dfa.js";
import type { Patterns } from "./patterns.js";
import { type Anchor, type TableEntry, writeEmptyTable, writeTable } from "./table.js";
import type { Writer } from "./writer.js";

/** A pattern without variables, and the ids that the matcher reports when a text matches it. */
export interface Member {
  readonly syntax: Syntax;
  readonly hits: readonly number[];
}

/** A pattern of the bytecode that runs several members at once, and the members that each of its outputs stands for. */
interface Scanner {
  readonly pattern: number;
  readonly outputs: readonly (readonly number[])[];
}

/** Returns the `PART_` bits of a scan that has these hits. */
export type PartAssigner = (hits: readonly number[]) => number;

const assignCommonPart: PartAssigner = () => layout.PART_COMMON;

export class Matchers {
  readonly #writer: Writer;
  readonly #patterns: Patterns;
  /** These are cached by tree ids, because thousands of prefixes may be followed by the same `[0-9]{4}`. */
  readonly #scanners = new Map<string, Scanner[]>();

  constructor(writer: Writer, patterns: Patterns) {
    this.#writer = writer;
    this.#patterns = patterns;
    writeEmptyTable(writer);
    writer.add(layout.MATCHERS, { [layout.MATCHER_ALWAYS]: layout.EMPTY, [layout.MATCHER_SCANS]: layout.EMPTY });
  }

  write(members: readonly Member[], assignPart: PartAssigner = assignCommonPart): number {
    if (members.length === 0) return layout.NONE;
    const { literals, prefixes, suffixes, rest } = sortByAnchor(members.flatMap(alternativesOf));
    const { hits, scans } = this.#finish(rest, assignPart);
    return this.#writer.add(layout.MATCHERS, {
      [layout.MATCHER_ALWAYS]: this.#writer.list(hits),
      [layout.MATCHER_LITERALS]: this.#table("literal", literals),
      [layout.MATCHER_PREFIXES]: this.#table("prefix", prefixes),
      [layout.MATCHER_SUFFIXES]: this.#table("suffix", suffixes),
      [layout.MATCHER_SCANS]: this.#writer.list(scans),
    });
  }

  #table(anchor: Anchor, byKey: ReadonlyMap<string, Member[]>): number {
    const entries = Array.from(byKey, ([key, rests]) => ({ key, ...this.#finish(rests, assignCommonPart) }));
    return writeTable(this.#writer, anchor, entries);
  }

  /** Patterns that match any text become hits at once. The others need a scan. */
  #finish(members: readonly Member[], assignPart: PartAssigner): Omit<TableEntry, "key"> {
    const settled = members.filter(({ syntax }) => syntax === ANY_STRING);
    const open = members.filter(({ syntax }) => syntax !== ANY_STRING);
    return { hits: hitsOf(settled), scans: open.length === 0 ? [] : this.#scans(open, assignPart) };
  }

  #scans(members: readonly Member[], assignPart: PartAssigner): number[] {
    const byTree = new Map<number, Member[]>();
    for (const member of members) listIn(byTree, this.#patterns.treeIds.of(member.syntax)).push(member);
    const groups = [...byTree.values()];
    const key = [...byTree.keys()].join();
    const scanners = this.#scanners.get(key) ?? this.#buildScanners(groups.map(([{ syntax }]) => syntax));
    this.#scanners.set(key, scanners);

    return scanners.map(({ pattern, outputs }) => {
      const hitsByOutput = outputs.map((matched) => hitsOf(matched.flatMap((position) => groups[position])));
      return this.#writer.add(layout.SCANS, {
        [layout.SCAN_PATTERN]: pattern,
        [layout.SCAN_HITS]: this.#writer.list(hitsByOutput.map((hits) => this.#writer.list(hits))),
        [layout.SCAN_PARTS]: assignPart(hitsByOutput.flat()),
      });
    });
  }

  #buildScanners(syntaxes: readonly Syntax[]): Scanner[] {
    const { scanners, simulated } = buildScanners(syntaxes);
    const automata = scanners.map(({ members, dfa }) => {
      const { id, outputs } = writeDfa(this.#writer, dfa);
      return {
        pattern: this.#patterns.ofDfa(id),
        outputs: outputs.map((labels) => labels.map((label) => members[label])),
      };
    });
    const trees = simulated.map((position) => ({
      pattern: this.#patterns.tree(syntaxes[position]),
      outputs: [[], [position]],
    }));
    return [...automata, ...trees];
  }
}

function hitsOf(members: readonly Member[]): readonly number[] {
  return sortedOnce(members.length === 1 ? members[0].hits : members.flatMap(({ hits }) => hits));
}

function alternativesOf(member: Member): Member | Member[] {
  const { syntax, hits } = member;
  return syntax.kind === "union" ? syntax.parts.flatMap((part) => alternativesOf({ syntax: part, hits })) : member;
}

interface SortedMembers {
  /** By key: what the rest of the text must match. */
  readonly literals: Map<string, Member[]>;
  readonly prefixes: Map<string, Member[]>;
  readonly suffixes: Map<string, Member[]>;
  readonly rest: Member[];
}

function sortByAnchor(members: readonly Member[]): SortedMembers {
  const ends = members.map(({ syntax }) => literalEnds(syntax));
  const prefixCounts = tally(ends.map(({ prefix }) => prefix));
  const suffixCounts = tally(ends.map(({ suffix }) => suffix));

  const sorted: SortedMembers = { literals: new Map(), prefixes: new Map(), suffixes: new Map(), rest: [] };
  for (const [position, { syntax, hits }] of members.entries()) {
    const { prefix, suffix, parts } = ends[position];
    // The end that fewer patterns share makes the better key, because it leaves fewer patterns to scan.
    const prefersSuffix = (suffixCounts.get(suffix) ?? Infinity) < (prefixCounts.get(prefix) ?? Infinity);
    if (syntax.kind === "literal") listIn(sorted.literals, syntax.text).push({ syntax: ANY_STRING, hits });
    else if (prefersSuffix) listIn(sorted.suffixes, suffix).push({ syntax: sequence(parts.slice(0, -1)), hits });
    else if (prefix) listIn(sorted.prefixes, prefix).push({ syntax: sequence(parts.slice(1)), hits });
    else sorted.rest.push({ syntax, hits });
  }
  return sorted;
}

/** An end that is not a literal is returned as the empty string. */
function literalEnds(syntax: Syntax): { prefix: string; suffix: string; parts: readonly Syntax[] } {
  // A look-around needs the whole text, so no prefix or suffix may be split off.
  const parts = syntax.kind === "sequence" && !contains(syntax, "look") ? syntax.parts : [];
  const textOf = (part: Syntax | undefined): string => (part?.kind === "literal" ? part.text : "");
  return { prefix: textOf(parts.at(0)), suffix: textOf(parts.at(-1)), parts };
}

function tally(keys: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of keys) if (key) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}
