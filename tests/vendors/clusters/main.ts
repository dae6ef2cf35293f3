// `npm run test:clusters [-- SERVER... SUITE...]` tests the gateway against real servers, one at a time. See README.md.

import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { connect } from "./http.js";
import { SUITES } from "./suites.js";

const NODE = fileURLToPath(new URL("../reference/node", import.meta.url));
const SERVERS = ["elasticsearch", "opensearch"];

const asked = process.argv.slice(2);
const choices = [...SERVERS, ...Object.keys(SUITES)];
if (asked.some((word) => !choices.includes(word))) {
  console.error(`usage: npm run test:clusters -- [${SERVERS.join("|")}] [${Object.keys(SUITES).join("|")}]`);
  process.exit(2);
}

for (const dialect of chosen(SERVERS)) {
  const { CLUSTER_URL, CLUSTER_AUDIT_LOG } = process.env;
  if (CLUSTER_URL) await runSuites(connect(dialect, CLUSTER_URL, CLUSTER_AUDIT_LOG));
  else await withServer(dialect, runSuites);
}

function chosen(names) {
  return names.some((name) => asked.includes(name)) ? names.filter((name) => asked.includes(name)) : names;
}

async function runSuites(server) {
  for (const name of chosen(Object.keys(SUITES))) {
    await SUITES[name](server, (report, detail = "") => {
      report.print(`${server.dialect}: ${name} ${detail}`);
      if (report.faults.length > 0) process.exitCode = 1;
    });
  }
}

async function withServer(dialect, use) {
  const stop = () => execFileSync(NODE, [dialect, "stop"], { stdio: "inherit" });
  const interrupt = () => {
    stop();
    process.exit(2);
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  const env = { ...process.env, AUDIT: "1" };
  const { status, stdout, stderr } = spawnSync(NODE, [dialect, "start", "0"], { encoding: "utf8", env });
  try {
    if (status !== 0) throw new Error(stderr);
    await use(connect(dialect, stdout.trim(), /^audit log: (.*)$/m.exec(stderr)[1]));
  } finally {
    stop();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
