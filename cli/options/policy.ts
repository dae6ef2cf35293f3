// The flags of every command that reads a policy.

import { type Command, InvalidArgumentError, Option } from "commander";
import type { Dialect } from "../../bindings/index.js";
import { collect, single } from "./parsers.js";

/** Give them whole to `readPolicyInput` or `openPolicy`. */
export interface PolicyOptions {
  readonly dialect?: Dialect;
  readonly release?: string;
  readonly skipInvalid?: boolean;
  readonly env?: Readonly<Record<string, string>>;
  readonly recursive?: boolean;
  readonly exclude?: readonly string[];
  /** False for `--no-catalog`. */
  readonly catalog?: string | false;
}

const DIALECTS: readonly Dialect[] = ["elasticsearch", "search-guard-6", "search-guard-7", "opensearch"];

export function addPolicyOptions(command: Command): Command {
  return command
    .optionsGroup("The policy:")
    .addOption(
      new Option("--dialect <name>", "the product that the files are written for; by default it is detected").choices(
        DIALECTS,
      ),
    )
    .option(
      "--release <version>",
      "the version that the cluster runs, such as 8.19; by default the one that pull recorded, or else the newest",
      single,
    )
    .option("--skip-invalid", "drop an invalid role or mapping with a warning, instead of failing")
    .option(
      "--env <name=value>",
      "the value of a placeholder such as ${env.NAME}, ${NAME} or {{ NAME }}; can be repeated",
      addVariable,
    )
    .option("--recursive", "search all subfolders, even if the folder has policy files of its own")
    .option("--exclude <glob>", "skip the files and folders that match; can be repeated", collect);
}

export function addCatalogOption(command: Command): Command {
  const description = "the cluster's indices, aliases and data streams, as GET _resolve/index/* returns them";
  return command
    .option("--catalog <file>", `${description}; by default, catalog.json in the policy's folder`, single)
    .option("--no-catalog", "do not use the catalog.json in the policy's folder");
}

function addVariable(pair: string, earlier: PolicyOptions["env"]): PolicyOptions["env"] {
  const equals = pair.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  return { ...earlier, [pair.slice(0, equals)]: pair.slice(equals + 1) };
}
