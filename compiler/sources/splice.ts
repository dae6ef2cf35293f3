// Builds a new text from pieces of a source, with positions that still point into the original.

import { Source } from "./source.js";

export interface Piece {
  readonly text: string;
  /** Where it comes from in the original text. */
  readonly offset: number;
}

/** A piece that was copied keeps its exact positions. All of any other piece has the position of its start. */
export function splice(original: Source, pieces: readonly Piece[]): Source {
  const starts: number[] = [];
  let length = 0;
  for (const { text } of pieces) {
    starts.push(length);
    length += text.length;
  }
  const isCopied = pieces.map(({ text, offset }) => original.text.startsWith(text, offset));

  // Parsers go forward, so the next position is in the same piece or a near one.
  let index = 0;
  const originalOffset = (offset: number): number => {
    while (index > 0 && starts[index] > offset) index--;
    while (index + 1 < starts.length && starts[index + 1] <= offset) index++;
    return (pieces[index]?.offset ?? 0) + (isCopied[index] ? offset - starts[index] : 0);
  };
  const spliced: Source = new Source(
    pieces.map(({ text }) => text).join(""),
    (line, column) => original.placeAt(originalOffset(spliced.offsetAt(line, column))),
    original.aliased,
  );
  return spliced;
}
