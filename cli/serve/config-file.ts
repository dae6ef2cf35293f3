// Reads `--config`. Its keys are the flags' names, and a flag on the command line wins.

import { dirname, resolve } from "node:path";
import { type Command, InvalidArgumentError, type Option } from "commander";
import { isObject } from "../../bindings/internal.js";
import { PolicyError } from "../../compiler/index.js";
import { type Node, nearest, parseFile, Report } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import { readFile } from "../input/files.js";

/** Sets the command's options, and gives the file's `policy`. Paths in the file are relative to its folder. */
export function applyConfigFile(path: string, command: Command): string | undefined {
  const { policy, ...values } = readConfig(path);
  const options = command.options.filter((option) => option.name() !== "config");
  for (const [key, value] of Object.entries(values)) {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`).replaceAll("_", "-");
    const option = options.find((each) => each.name() === name);
    if (option === undefined) {
      const meant = nearest(name, ["policy", ...options.map((each) => each.name())]);
      throw new InputError(
        `\`${path}\` has the unknown key \`${key}\``,
        meant ? `did you mean \`${meant}\`?` : "the keys are the flags of `rolecast serve --help`",
      );
    }
    if (command.getOptionValueSource(option.attributeName()) === "cli") continue;
    try {
      command.setOptionValueWithSource(option.attributeName(), parsed(option, value, path), "config");
    } catch (error) {
      if (!(error instanceof InvalidArgumentError)) throw error;
      throw new InputError(`\`${key}\` in \`${path}\` is not valid`, error.message);
    }
  }
  if (policy !== undefined && typeof policy !== "string")
    throw new InputError(`\`policy\` in \`${path}\` must be a path`);
  return policy && resolve(dirname(path), policy);
}

function readConfig(path: string): Record<string, unknown> {
  const report = new Report();
  const documents = parseFile(path, readFile(path), report).map(({ root }) => asWritten(root));
  if (report.hasErrors) throw new PolicyError(report.diagnostics);
  const [config] = documents;
  if (documents.length === 1 && isObject(config)) return config;
  throw new InputError(
    `\`${path}\` must hold one map of settings`,
    "write lines such as `upstream: http://127.0.0.1:9200`",
  );
}

/** A number keeps its text, as it does in a flag. Otherwise `release: 8.10` would mean 8.1. */
function asWritten(node: Node): unknown {
  if (node.kind === "list") return node.items.map(asWritten);
  if (node.kind === "map") return Object.fromEntries(node.entries.map(({ key, value }) => [key, asWritten(value)]));
  return node.value === null || typeof node.value === "boolean" ? node.value : node.text;
}

/** The value goes through the flag's own parser, once for each item of a list. */
function parsed(option: Option, value: unknown, configPath: string): unknown {
  if (option.isBoolean()) {
    if (typeof value === "boolean") return value;
    throw new InvalidArgumentError("Expected true or false.");
  }
  let result: unknown;
  const isPairs = isObject(value) && option.flags.endsWith("<name=value>");
  for (const item of isPairs ? Object.entries(value).map(pairOf) : [value].flat()) {
    if (typeof item !== "string") throw new InvalidArgumentError("Expected a text or a number.");
    const isPath = option.flags.includes("file>") && item !== "-" && !/^https?:\/\//i.test(item);
    const text = isPath ? resolve(dirname(configPath), item) : item;
    result = option.parseArg ? option.parseArg(text, result) : text;
  }
  if (result === undefined && Array.isArray(value)) return option.defaultValue;
  return result;
}

function pairOf([name, value]: [string, unknown]): string {
  if (typeof value === "object") throw new InvalidArgumentError(`Expected a text or a number for \`${name}\`.`);
  return `${name}=${value}`;
}
