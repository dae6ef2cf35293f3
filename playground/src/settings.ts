// The dialog for the options that the command line takes as flags.

import type { CompileOptions, Dialect } from "../../compiler/index.js";
import { labelled, showDialog } from "./ui/dialog.js";
import { element, prose } from "./ui/dom.js";

const DIALECT_NAMES: Record<Dialect, string> = {
  elasticsearch: "Elasticsearch",
  opensearch: "OpenSearch",
  "search-guard-7": "Search Guard 7",
  "search-guard-6": "Search Guard 6",
};

/** Resolves to undefined if the dialog is cancelled. */
export async function editSettings(options: CompileOptions): Promise<CompileOptions | undefined> {
  const products = Object.entries(DIALECT_NAMES).map(([value, name]) => new Option(name, value));
  const dialect = element("select", "", new Option("Detect it from the files", ""), ...products);
  dialect.value = options.dialect ?? "";
  const release = Object.assign(element("input", ""), { value: options.release ?? "", placeholder: "the newest" });
  const pairs = Object.entries(options.env ?? {}).map(([name, value]) => `${name}=${value}`);
  const variables = Object.assign(element("textarea", ""), { value: pairs.join("\n"), placeholder: "NAME=value" });
  const skipInvalid = Object.assign(element("input", ""), { type: "checkbox", checked: options.skipInvalid === true });

  const content = [
    labelled("The product that the files are for (`--dialect`)", dialect),
    labelled("The version that the cluster runs, such as 8.19 (`--release`)", release),
    labelled("Values for placeholders such as `${env.NAME}`, one a line (`--env`)", variables),
    element("label", "check", skipInvalid, prose("Skip roles and mappings that have errors (`--skip-invalid`)")),
  ];
  const lines = (): string[] => variables.value.split("\n").filter((line) => line.trim() !== "");
  const isUnchanged = (): boolean => variables.value === pairs.join("\n");
  const problem = (): string | undefined =>
    isUnchanged() || lines().every((line) => line.indexOf("=") > 0) ? undefined : "write each value as `NAME=value`";
  if (!(await showDialog({ title: "Settings", content, choices: ["Save"], problem }))) return undefined;

  return {
    dialect: (dialect.value || undefined) as Dialect | undefined,
    release: release.value.trim() || undefined,
    skipInvalid: skipInvalid.checked,
    // A value from the command line may have several lines.
    env: isUnchanged() ? options.env : Object.fromEntries(lines().map(splitPair)),
  };
}

function splitPair(line: string): [string, string] {
  const equals = line.indexOf("=");
  return [line.slice(0, equals).trim(), line.slice(equals + 1)];
}
