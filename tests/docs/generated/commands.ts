// Writes the page that lists every command and flag, from the definitions that `--help` prints too.

import { createProgram } from "../../../dist/cli/program.js";
import { NOTICE, sentence } from "./text.js";

export function commandsPage() {
  const introduction =
    "This page lists every command with its arguments and flags, as `rolecast COMMAND --help` does.\n" +
    "[The command line](cli.md) explains what the commands have in common.";
  const { commands } = createProgram();
  const sharedGroups = groupsOfSeveralCommands(commands);
  const sections = [
    ...commands.map((command) => commandSection(command, sharedGroups)),
    ...Array.from(sharedGroups, ([heading, options]) => `## ${titleOf(heading)}\n\n${listOf(options)}`),
  ];
  return `${["# Commands and flags", NOTICE, introduction, ...sections].join("\n\n")}\n`;
}

function commandSection(command, sharedGroups) {
  const isShared = ([heading, options]) => isPartOf(options, sharedGroups.get(heading) ?? []);
  const groups = [...groupsOf(command)];
  const own = groups.filter((group) => !isShared(group)).flatMap(([, options]) => options);
  const links = groups.filter(isShared).map(([heading, options]) => linkTo(heading, options, sharedGroups));
  const parameters = command.registeredArguments.map((each) => `- \`${each.name()}\`: ${described(each)}`);
  return [
    `## ${command.name()}`,
    sentence(command.description()),
    `\`\`\`text\nrolecast ${command.name()} ${command.usage()}\n\`\`\``,
    [...parameters, listOf(own)].join("\n").trim(),
    links.length > 0 ? `It also takes the ${inWords(links)}.` : "",
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}

function groupsOf(command) {
  const groups = new Map();
  for (const option of command.options.filter(({ hidden }) => !hidden)) {
    const heading = option.helpGroupHeading ?? "Options:";
    groups.set(heading, [...(groups.get(heading) ?? []), option]);
  }
  return groups;
}

/** The groups of flags that several commands have in the same form. The page lists each of them once. */
function groupsOfSeveralCommands(commands) {
  const all = commands.flatMap((command) => [...groupsOf(command)]).filter(([heading]) => heading !== "Options:");
  const countOf = ([heading, options]) =>
    all.filter(([other, others]) => other === heading && listOf(options) === listOf(others)).length;
  // Of two forms of one group, the commoner comes last and stays in the map.
  return new Map(all.filter((group) => countOf(group) > 1).sort((a, b) => countOf(a) - countOf(b)));
}

function linkTo(heading, options, sharedGroups) {
  const title = titleOf(heading).toLowerCase();
  const lacking = sharedGroups.get(heading).filter((option) => !isPartOf([option], options));
  const exceptions = lacking.length === 0 ? "" : ` (except ${inWords(lacking.map(({ long }) => `\`${long}\``))})`;
  return `[${title}](#${title.replaceAll(" ", "-")})${exceptions}`;
}

const lineOf = (option) => `- \`${option.flags}\`: ${described(option)}`;
const listOf = (options) => options.map(lineOf).join("\n");
const isPartOf = (options, all) => options.every((option) => all.map(lineOf).includes(lineOf(option)));
const inWords = (items) => new Intl.ListFormat("en-GB").format(items);

/** "The user (repeat a flag ...):" becomes "Flags for the user". */
const titleOf = (heading) => `Flags for ${heading.replace(/ \(.*|:$/, "").toLowerCase()}`;

function described({ description, argChoices, defaultValue }) {
  const canRepeat = description.startsWith("+ ");
  const hasDefault = ["string", "number"].includes(typeof defaultValue);
  return [
    sentence(canRepeat ? description.slice(2) : description),
    canRepeat && "Repeat it for more.",
    argChoices && `One of ${argChoices.map((choice) => `\`${choice}\``).join(", ")}.`,
    hasDefault && `The default is \`${defaultValue}\`.`,
  ]
    .filter(Boolean)
    .join(" ");
}
