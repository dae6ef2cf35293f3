// Runs a seeded property: a few cases in `npm test`, and as many as fit in FUZZ_SECONDS under `npm run fuzz`.

import fc from "fast-check";
import { test } from "vitest";

const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const seed = Number(process.env.FUZZ_SEED ?? 1);

/** Declares a test. `quickRuns` is the number of cases outside a long run. */
export function testProperty(name, property, quickRuns = 200) {
  const length = seconds > 0 ? { numRuns: 2 ** 31, interruptAfterTimeLimit: seconds * 1000 } : { numRuns: quickRuns };
  test(name, { timeout: (seconds + 120) * 1000 }, async () => {
    const details = await fc.check(property, { seed, ...length });
    if (details.failed) throw new Error(await fc.asyncDefaultReportMessage(details), { cause: details.errorInstance });
    if (seconds > 0) console.log(`${name}: ${details.numRuns} cases in ${seconds} s, seed ${seed}`);
  });
}
