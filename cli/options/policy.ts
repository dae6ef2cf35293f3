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
    .addOption(new Option("--dialect <name>", "whose files these are; detected unless given").choices(DIALECTS))
    .option(
      "--release <version>",
      "the version that the cluster runs, such as 8.19; the newest unless recorded",
      single,
    )
    .option("--skip-invalid", "drop an invalid role or mapping with a warning, instead of failing")
    .option(
      "--env <name=value>",
      "fill ${env.NAME}, ${NAME} and {{ NAME }} in the files; repeat it for more",
      addVariable,
    )
    .option("--recursive", "search all subfolders, even if the folder has policy files of its own")
    .option("--exclude <glob>", "skip the files and folders that match; repeat it for more", collect);
}

export function addCatalogOption(command: Command): Command {
  const description = "indices, aliases and data streams: the body of GET _resolve/index/* or GET _alias";
  return command
    .option("--catalog <file>", `${description}; by default, catalog.json in the policy's folder`, single)
    .option("--no-catalog", "do not use the catalog.json in the policy's folder");
}

function addVariable(pair: string, earlier: PolicyOptions["env"]): PolicyOptions["env"] {
  const equals = pair.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as NAME=VALUE.");
  return { ...earlier, [pair.slice(0, equals)]: pair.slice(equals + 1) };
}
