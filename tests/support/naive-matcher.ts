// The slow, obvious meaning of a syntax tree, for the automata and the evaluator to be compared with.

import type { Syntax } from "../../compiler/patterns/syntax.js";

/** `variables` gives values by name. A variable without one matches nothing. */
export function naiveMatches(syntax: Syntax, text: string, variables: Record<string, string> = {}): boolean {
  const characters = [...text];
  const positions = Array.from({ length: characters.length + 1 }, (_, position) => position);
  const known = new Map<Syntax, number[][]>();

  /** Where a match that begins at `start` can end. */
  function ends(node: Syntax, start: number): number[] {
    const byStart = known.get(node) ?? [];
    known.set(node, byStart);
    byStart[start] ??= [...new Set(findEnds(node, start))];
    return byStart[start];
  }

  function step(starts: number[], node: Syntax): number[] {
    return [...new Set(starts.flatMap((start) => ends(node, start)))];
  }

  function findEnds(node: Syntax, start: number): number[] {
    const later = positions.slice(start);
    switch (node.kind) {
      case "literal":
        return characters.slice(start).join("").startsWith(node.text) ? [start + [...node.text].length] : [];
      case "variable":
        return Object.hasOwn(variables, node.name)
          ? findEnds({ kind: "literal", text: variables[node.name] }, start)
          : [];
      case "set": {
        const code = characters[start]?.codePointAt(0) ?? -1;
        return node.ranges.some((first, at) => at % 2 === 0 && first <= code && code <= node.ranges[at + 1])
          ? [start + 1]
          : [];
      }
      case "sequence":
        return node.parts.reduce(step, [start]);
      case "union":
        return node.parts.flatMap((part) => ends(part, start));
      case "intersection":
        return later.filter((end) => node.parts.every((part) => ends(part, start).includes(end)));
      case "complement":
        return later.filter((end) => !ends(node.inner, start).includes(end));
      case "repeat": {
        const found = [];
        let reached = [start];
        for (let rounds = 0; rounds <= Math.min(node.max, node.min + characters.length); rounds++) {
          if (rounds >= node.min) found.push(...reached);
          reached = step(reached, node.inner);
        }
        return found;
      }
      case "look": {
        const isFound =
          node.side === "ahead" ? ends(node.inner, start).length > 0 : step(positions, node.inner).includes(start);
        return isFound === node.negated ? [] : [start];
      }
    }
  }

  return ends(syntax, 0).includes(characters.length);
}

/** Every text of at most `maxLength` characters of the alphabet, shortest first. */
export function allStrings(alphabet: string, maxLength: number): string[] {
  if (maxLength === 0) return [""];
  return ["", ...allStrings(alphabet, maxLength - 1).flatMap((text) => [...alphabet].map((last) => text + last))];
}
