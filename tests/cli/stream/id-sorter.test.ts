import fc from "fast-check";
import { expect } from "vitest";
import { IdSorter } from "../../../cli/stream/id-sorter.js";
import { testProperty } from "../../support/property.js";

const LIMIT = 4096;
// One sorter serves every run, so a bit that is left behind would show in the next.
const sorter = new IdSorter(LIMIT);
const id = fc.oneof(fc.nat(LIMIT - 1), fc.nat(64), fc.constantFrom(31, 32, 1023, 1024, LIMIT - 1));

testProperty(
  "it sorts the given number of ids, and leaves what follows them",
  fc.property(fc.uniqueArray(id, { maxLength: 50 }), (ids) => {
    const buffer = Uint32Array.from([...ids, 7]);
    sorter.sort(buffer, ids.length);
    expect([...buffer]).toEqual([...ids.toSorted((a, b) => a - b), 7]);
  }),
  100,
);
