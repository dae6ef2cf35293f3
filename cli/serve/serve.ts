// Starts the server, as a single process, as the primary of several workers, or as one of those workers.

import cluster from "node:cluster";
import { randomBytes } from "node:crypto";
import type { Command } from "commander";
import { runInstance, runWorker, Workers } from "../../server/internal.js";
import { InputError } from "../exit.js";
import type { ServeOptions } from "../options/serve.js";
import { print } from "../output/terminal.js";
import { applyConfigFile } from "./config-file.js";
import { openPolicySource } from "./policy-source.js";
import { log, settingsFrom, warnOfExposure } from "./settings.js";

export async function serve(policyArgument: string | undefined, command: Command): Promise<void> {
  const { config } = command.opts<ServeOptions>();
  const configured = config === undefined ? undefined : applyConfigFile(config, command);
  const path = policyArgument ?? configured;
  if (path === undefined)
    throw new InputError("there is no policy to serve", "give its folder, as in `rolecast serve policy/`");

  const options = command.opts<ServeOptions>();
  const givenSecret = process.env.ROLECAST_SECRET?.trim();
  const secret = givenSecret || randomBytes(32).toString("base64url");
  const settings = settingsFrom(options, secret.split(/\s+/));
  // A process manager may run this command as its own cluster worker, so ours are marked.
  if (cluster.isWorker && process.env.ROLECAST_IS_WORKER) return runWorker(settings);

  warnOfExposure(options);
  if (!givenSecret && options.secretFile === undefined && options.mode === "guard") {
    log(
      "note",
      "scroll ids will work only on this instance, until it stops; to share them, add --secret-file or set ROLECAST_SECRET",
    );
  }
  const source = await openPolicySource(path, options);
  const environment = { ROLECAST_SECRET: secret, ROLECAST_IS_WORKER: "1" };
  const workers = options.workers > 1 ? new Workers(options.workers, source.bytecode, environment, log) : undefined;
  await runInstance(settings, source, announce, workers);
}

function announce(url: string, adminUrl: string | undefined): void {
  print(`listening on ${url}`);
  if (adminUrl !== undefined) print(`admin port on ${adminUrl}`);
}
