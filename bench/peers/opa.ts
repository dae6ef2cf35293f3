// Open Policy Agent, compiled to WebAssembly, with the hand-written mapper.
// Its compiler is a Go module, which `go run` builds on first use.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadPolicy } from "@open-policy-agent/opa-wasm";
import { type Engine, preparedByUser } from "../engines/engine.js";
import { groupMapper } from "../engines/hand-written.js";
import { tunedRole } from "../engines/tuned.js";
import { groupsOf, type Workload } from "../workload.js";
import { plainEntries } from "./entries.js";

const COMPILER = "github.com/open-policy-agent/opa@v1.22.4";
const SOURCE = fileURLToPath(new URL("policy.rego", import.meta.url));

/** Undefined where there is no Go. */
export function compileRego(): Uint8Array | undefined {
  if (spawnSync("go", ["version"]).status !== 0) return undefined;
  const folder = mkdtempSync(join(tmpdir(), "rolecast-peers-"));
  const bundle = join(folder, "bundle.tar.gz");
  try {
    const flags = ["-t", "wasm", "-e", "bench/allow", "-o", bundle];
    execFileSync("go", ["run", COMPILER, "build", ...flags, SOURCE], { stdio: "inherit" });
    return execFileSync("tar", ["-xzOf", bundle, "/policy.wasm"], { maxBuffer: 2 ** 24, stdio: "pipe" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function dataOf(workload: Workload): object {
  const entriesOfRole = plainEntries(workload);
  const entries = workload.roles.map((role) => {
    const { exact, prefix, suffix, regExp } = tunedRole(role);
    const actions = Object.fromEntries(entriesOfRole(role)[0].actions.map((action) => [action, true]));
    const regexp = regExp?.source;
    return [
      role.name,
      { actions, exact, prefix, suffix, regexp, regexp_prefix: regexp?.slice(1, regexp.indexOf("[")) },
    ];
  });
  return { roles: Object.fromEntries(entries) };
}

export async function opa(workload: Workload, wasm: Uint8Array): Promise<Engine> {
  const { roles, requests, allowed } = workload;
  const policy = await loadPolicy(wasm, 256);
  policy.setData(dataOf(workload));
  const rolesOf = groupMapper(roles, ({ name }) => name);
  const held = preparedByUser(requests, (user) => rolesOf(groupsOf(user)));
  const ask = (names: readonly string[], i: number): number =>
    Number(policy.evaluate({ roles: names, action: requests[i].action, index: requests[i].indices[0] })[0].result);
  const common = { name: "opa-wasm", expected: allowed };
  return {
    known: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) answers[i] = ask(held[i], i);
      },
    },
    fresh: {
      ...common,
      pass(answers) {
        for (let i = 0; i < answers.length; i++) answers[i] = ask(rolesOf(groupsOf(requests[i].user)), i);
      },
    },
  };
}
