// Merges the states that no text tells apart, by splitting blocks of states until each is uniform. Only the states
// that lead into a moved one are looked at again, and the largest piece of a block never moves, so that a state moves
// a logarithmic number of times.

import { listIn } from "../collections.js";
import { mapEdges } from "./edges.js";
import type { Dfa, State } from "./types.js";

export function minimize(dfa: Dfa): Dfa {
  const blockOf = findBlocks(dfa.states);
  // Blocks are numbered in the order of their first states, so that the dead state stays 0.
  const ids = new Map<number, number>();
  const kept: State[] = [];
  for (const [state, block] of blockOf.entries()) {
    if (ids.has(block)) continue;
    ids.set(block, kept.length);
    kept.push(dfa.states[state]);
  }
  if (kept.length === dfa.states.length) return dfa;

  const idOf = (state: number): number => ids.get(blockOf[state]) ?? 0;
  return { start: idOf(dfa.start), states: kept.map((state) => ({ ...state, edges: mapEdges(state.edges, idOf) })) };
}

function findBlocks(states: readonly State[]): number[] {
  const sources = states.map((): number[] => []);
  for (const [state, { edges }] of states.entries()) for (const target of edges.targets) sources[target].push(state);

  const blockOf = states.map(() => 0);
  const blocks = [new Set(states.keys())];

  for (let stale = new Set(states.keys()); stale.size > 0; ) {
    const splittable = [...stale].filter((state) => blocks[blockOf[state]].size > 1);
    const nextStale = new Set<number>();
    for (const [block, pieces] of piecesByBlock(splittable, states, blockOf)) {
      for (const piece of piecesToMove(blocks[block], [...pieces.values()], stale)) {
        const newBlock = blocks.push(new Set(piece)) - 1;
        for (const state of piece) {
          blocks[block].delete(state);
          blockOf[state] = newBlock;
          for (const source of sources[state]) nextStale.add(source);
        }
      }
    }
    stale = nextStale;
  }
  return blockOf;
}

/** Groups states by their block, and within it by their labels and the blocks that they lead to. */
function piecesByBlock(
  ids: readonly number[],
  states: readonly State[],
  blockOf: readonly number[],
): Map<number, Map<string, number[]>> {
  const byBlock = new Map<number, Map<string, number[]>>();
  for (const id of ids) {
    const { edges, passing, final } = states[id];
    const { starts, targets } = mapEdges(edges, (target) => blockOf[target]);
    const pieces = byBlock.get(blockOf[id]) ?? new Map<string, number[]>();
    byBlock.set(blockOf[id], pieces);
    listIn(pieces, `${passing} ${final} ${starts} ${targets}`).push(id);
  }
  return byBlock;
}

/** Returns every piece except the largest. The members that are not stale count as one more piece. */
function piecesToMove(block: ReadonlySet<number>, pieces: number[][], stale: ReadonlySet<number>): number[][] {
  pieces.sort((a, b) => b.length - a.length);
  const restSize = pieces.reduce((size, piece) => size - piece.length, block.size);
  if (restSize >= pieces[0].length) return pieces;
  if (restSize > 0) pieces.push([...block].filter((state) => !stale.has(state)));
  return pieces.slice(1);
}
