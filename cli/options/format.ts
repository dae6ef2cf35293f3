// Makes `--format json` work in every command that has `--json`.

import { type Command, Option } from "commander";

/** A command with more formats declares `--format` itself. The others only ever look at `json`. */
export function addFormatOption(command: Command): void {
  const optionNamed = (name: string): Option | undefined => command.options.find((option) => option.name() === name);
  const json = optionNamed("json");
  if (!json || optionNamed("format")) return;

  const format = new Option("--format <name>", "the output format").choices(["text", "json"]).conflicts("json");
  command.addOption(format.helpGroup(json.helpGroupHeading ?? "Options:"));
  command.hook("preAction", () => {
    if (command.getOptionValue("format") === "json") command.setOptionValue("json", true);
  });
}
