// Damages lines of JSON, mostly with the bytes that mean something to a parser.

import fc from "fast-check";

const piece = fc.oneof(
  fc.constantFrom(...'"\\{}[],: \t\r\n0-.eu*é', "", "null", '""', "\\u0061").map((text) => Buffer.from(text)),
  fc.uint8Array({ minLength: 1, maxLength: 1 }),
);

/** Takes an arbitrary of buffers, and replaces a few bytes in one or two places. */
export function mutated(buffers) {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(2), piece), { minLength: 1, maxLength: 2 });
  return fc.tuple(buffers, edits).map(([original, changes]) =>
    changes.reduce((bytes, [position, removed, inserted]) => {
      const at = position % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
    }, original),
  );
}
