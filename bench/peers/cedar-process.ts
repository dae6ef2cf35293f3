// Runs cedar-wasm's rounds for `cedarRow`: one message when its answers are checked, and one for each round.

import { workload } from "../workload.js";
import { cedar } from "./cedar.js";
import { type Kind, localRow } from "./rows.js";

const standard = workload("elasticsearch", Number(process.argv[2]));
const { rounds } = localRow(cedar(standard), standard);
process.on("message", async ({ kind, seconds }: { kind: Kind; seconds: number }) => {
  process.send?.(await rounds[kind]?.(seconds));
});
process.send?.(0);
