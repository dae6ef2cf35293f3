// `rolecast playground`: serves the page on which a policy can be edited and questioned.

import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../exit.js";
import { addCatalogOption, addPolicyOptions, type PolicyOptions } from "../options/policy.js";
import { print } from "../output/terminal.js";

const DEFAULT_PORT = 8642;

interface Options extends PolicyOptions {
  readonly port: number;
}

export function addPlayground(program: Command): void {
  const command = program
    .command("playground")
    .description("edit a policy and ask about it in your browser")
    .argument("[policy]", "a folder or a file; without it, the page opens on an example")
    .option("--port <number>", "the port on 127.0.0.1; 0 picks a free one", portNumber, DEFAULT_PORT)
    .addHelpText(
      "after",
      `
It prints the page's address and runs until you press Ctrl-C. The page gets a copy of the policy without passwords and
hashes, and never changes your files.

Examples:
  rolecast playground
  rolecast playground policy/ --port 0`,
    )
    .action(run);
  addCatalogOption(addPolicyOptions(command));
}

async function run(path: string | undefined, options: Options): Promise<void> {
  const { openForPage } = await import("../playground/open-policy.js");
  const { servePage } = await import("../playground/server.js");

  const { port, ...policyOptions } = options;
  if (path === undefined && Object.keys(policyOptions).length > 0) {
    const help = "name the policy too, as in `rolecast playground policy/`";
    throw new InputError("the flags describe a policy, but none is given", help);
  }
  const policy = path === undefined ? null : await openForPage(path, policyOptions);
  const url = await servePage(policy, port);
  print(`The playground is at ${url} (Ctrl-C stops it)`);
}

function portNumber(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Give a number from 0 to 65535.");
}
