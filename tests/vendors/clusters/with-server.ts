// Runs a server for as long as it is needed.

import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { connect } from "./http.js";

const NODE = fileURLToPath(new URL("../reference/node", import.meta.url));

/** `variables` are those that `../reference/node` reads, such as `RELEASE`. */
export async function withServer(dialect, variables, use) {
  const stop = () => execFileSync(NODE, [dialect, "stop"], { stdio: "inherit" });
  const interrupt = () => {
    stop();
    process.exit(2);
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  const env = { ...process.env, ...variables };
  const { status, stdout, stderr } = spawnSync(NODE, [dialect, "start", "0"], { encoding: "utf8", env });
  try {
    if (status !== 0) throw new Error(stderr);
    await use(connect(dialect, stdout.trim(), /^audit log: (.*)$/m.exec(stderr)?.[1]));
  } finally {
    stop();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
