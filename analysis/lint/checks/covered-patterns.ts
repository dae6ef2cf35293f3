// Patterns that add nothing, because another of the same list, or of an entry that grants as much, covers them.

import {
  type IndexGrant,
  isSubset,
  NOTHING,
  type Pattern,
  type Privilege,
  type Syntax,
  union,
} from "../../../compiler/internal.js";
import { fieldTestsIn, syntaxOf } from "../../mapping-rules/parts.js";
import { type AffixedPattern, covers, withAffixes } from "../../model/overlap.js";
import { writtenValue } from "../../words.js";
import type { Found, Lint } from "../lint.js";

export const coveredPatterns: Lint = (_model, found) => ({
  role({ indices, runAs }) {
    checkList(runAs, found);
    for (const { names } of indices) checkList(names.filter(isNotNegated), found);
    checkAcrossEntries(indices.filter(isUnconditional), found);
  },
  mapping({ rule }) {
    // Where names are compared as DNs, a text matches more spellings than a pattern that accepts it.
    for (const { values } of fieldTestsIn(rule).filter(({ field }) => field.comparison === "exact")) {
      const texts = values.filter(({ kind }) => kind !== "scalar");
      checkList(
        texts.map((value) => ({ ...writtenValue(value), syntax: syntaxOf(value) })),
        found,
      );
    }
  },
});

function checkList(patterns: readonly Pattern[], found: Found): void {
  const seen = new Set<string>();
  const kept = new Set(withAffixes(patterns).filter(({ syntax }) => syntax.kind !== "literal"));
  // From the end, so that of two equal patterns the first stays.
  for (const pattern of withAffixes(patterns).toReversed()) {
    const wider = [...kept].find((other) => other !== pattern && covers(other, pattern));
    if (wider) {
      kept.delete(pattern);
      report(
        pattern,
        wider.text === pattern.text ? "is listed twice" : `is wholly covered by \`${wider.text}\``,
        found,
      );
    } else if (seen.has(pattern.text)) {
      report(pattern, "is listed twice", found);
    }
    seen.add(pattern.text);
  }
}

function checkAcrossEntries(grants: readonly IndexGrant[], found: Found): void {
  const redundant = new Set<AffixedPattern>();
  for (const grant of grants.toReversed()) {
    for (const other of grants.filter((each) => each !== grant)) {
      const candidates = withAffixes(other.names).filter((pattern) => !redundant.has(pattern));
      const patterns = candidates.filter(({ syntax }) => syntax.kind !== "literal");
      const literals = new Map(candidates.map((pattern) => [pattern.text, pattern]));
      for (const pattern of withAffixes(grant.names).filter((each) => !redundant.has(each))) {
        const wider = literals.get(pattern.text) ?? patterns.find((each) => covers(each, pattern));
        if (!wider) continue;
        if (!grantsAsMuch(other, grant)) break;
        redundant.add(pattern);
        report(
          pattern,
          `is wholly covered by \`${wider.text}\` on line ${wider.place.line}, which grants as much`,
          found,
        );
      }
    }
  }
}

function report({ text, place }: AffixedPattern, problem: string, found: Found): void {
  // What is left of a name that version 1 cuts at its first dot. The compiler warns of that.
  if (text === "") return;
  found(
    place,
    "covered-pattern",
    `\`${text}\` ${problem}`,
    "remove it, or narrow the other if this was meant to limit it",
  );
}

/** The advice to remove a covered pattern would hide the worse mistake, which `negated-pattern` reports. */
function isNotNegated({ text }: Pattern): boolean {
  return !text.startsWith("-");
}

function isUnconditional({ clusters, types, query, fields, maskedFields = [] }: IndexGrant): boolean {
  return !clusters && !types && !query && !fields && maskedFields.length === 0;
}

function grantsAsMuch(wide: IndexGrant, narrow: IndexGrant): boolean {
  const kinds: ((privilege: Privilege) => Syntax)[] = [
    ({ actions }) => actions,
    ({ actions, plainIndexActions = NOTHING }) => union([actions, plainIndexActions]),
    ({ failureActions = NOTHING }) => failureActions,
  ];
  const hasAll = kinds.every((kind) => isSubset(union(narrow.privileges.map(kind)), union(wide.privileges.map(kind))));
  return hasAll && (wide.coversRestricted || !narrow.coversRestricted);
}
