// Runs the property tests for long: each for FUZZ_SECONDS (60 unless set), from FUZZ_SEED (a new one unless set).
// Arguments narrow the run to the files whose path holds one of them: npm run fuzz -- verifier

import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";

const { FUZZ_SECONDS = "60", FUZZ_SEED = String(randomInt(2 ** 31)) } = process.env;
if (!(Number(FUZZ_SECONDS) > 0 && /^\d+$/.test(FUZZ_SEED))) {
  console.error("FUZZ_SECONDS must be a positive number, and FUZZ_SEED a whole number");
  process.exit(2);
}

console.log(`FUZZ_SECONDS=${FUZZ_SECONDS} FUZZ_SEED=${FUZZ_SEED}`);
const vitest = ["node_modules/vitest/vitest.mjs", "run", "--mode", "fuzz", "--reporter", "verbose"];
const env = { ...process.env, FUZZ_SECONDS, FUZZ_SEED };
process.exitCode =
  spawnSync(process.execPath, [...vitest, ...process.argv.slice(2)], { env, stdio: "inherit" }).status ?? 1;
