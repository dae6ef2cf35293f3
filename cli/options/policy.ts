// The flags of every command that reads a policy.

import { type Command, Option } from "commander";
import type { Dialect } from "../../bindings/index.js";
import { single } from "./parsers.js";

/** Give them whole to `readPolicyInput` or `openPolicy`. */
export interface PolicyOptions {
  readonly dialect?: Dialect;
  readonly release?: string;
  readonly skipInvalid?: boolean;
  /** False for `--no-catalog`. */
  readonly catalog?: string | false;
}

const DIALECTS: readonly Dialect[] = ["elasticsearch", "search-guard-6", "search-guard-7", "opensearch"];

export function addPolicyOptions(command: Command): Command {
  return command
    .optionsGroup("The policy:")
    .addOption(new Option("--dialect <name>", "whose files these are; detected unless given").choices(DIALECTS))
    .option(
      "--release <version>",
      "the version that the cluster runs, such as 8.19; the newest unless recorded",
      single,
    )
    .option("--skip-invalid", "drop a faulty role or mapping with a warning, instead of failing");
}

export function addCatalogOption(command: Command): Command {
  return command.option(
    "--catalog <file>",
    "aliases and data streams: the body of GET _resolve/index/* or GET _alias",
    single,
  );
}
