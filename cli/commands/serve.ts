// `rolecast serve`: the gateway as a server in front of a cluster.

import type { Command } from "commander";
import { CONNECTION_HELP } from "../options/connection.js";
import { addServeOptions } from "../options/serve.js";

export function addServe(program: Command): void {
  const command = program
    .command("serve")
    .description("guard a cluster with a policy, as a server that clients connect to")
    .argument("[policy]", "a folder, a file or compiled bytecode; it is reloaded when it changes");
  addServeOptions(command)
    .addHelpText(
      "after",
      `
The connection flags are the gateway's own login to the cluster.
${CONNECTION_HELP}
Without --secret-file, ROLECAST_SECRET signs scroll ids; separate several secrets with spaces.
It prints its address once it is ready, and exits with 0 on SIGTERM.

Examples:
  rolecast serve policy/ --upstream http://127.0.0.1:9200 --htpasswd users.htpasswd
  rolecast serve policy/ --upstream https://localhost:9200 --jwks keys.json --issuer https://login.example.com --audience search`,
    )
    .action(async (policy: string | undefined) => {
      const { serve } = await import("../serve/serve.js");
      await serve(policy, command);
    });
}
