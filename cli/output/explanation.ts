// Lays an explanation out for a person: where each role comes from, what decided each part, and the nearest misses.

import type { Explanation } from "../../analysis/index.js";
import { type Check, fileAndLine, type Grant, type HeldRole, type Note } from "../../analysis/internal.js";
import type { Place } from "../../compiler/internal.js";
import { bold, cyan, dim, green, type Piece, red } from "./terminal.js";

export type Line = Piece[];

const ORIGINS = { policy: "", "built-in": " (built in)", nowhere: " (not defined, so it grants nothing)" };

const TENANT_LEVELS = new Map([
  ["RW", "read and write access"],
  ["RO", "read-only access"],
]);

/** Each section comes after an empty line. `isFromMessage` says that the user's roles were read from a server's refusal. */
export function explanationLines({ roles, checks, misses }: Explanation, isFromMessage = false): Line[] {
  return [
    ...section(
      "Roles",
      roles.flatMap((role) => roleLines(role, isFromMessage)),
    ),
    ...section("Why", checks.flatMap(checkLines)),
    ...section("Nearest misses", misses.flatMap(noteLines)),
  ];
}

export function releaseLine({ release }: Explanation): Line {
  const reasons = {
    option: "",
    files: ", the version recorded in the policy's files",
    default: "; use --release if the cluster runs another version",
  };
  return [dim(`This answer is for ${release.label}${reasons[release.source]}.`)];
}

export function indented(lines: readonly Line[]): Line[] {
  return lines.map((line) => (line.length === 0 ? line : ["  ", ...line]));
}

/** A line that ends with its file and line number. */
export function withPlace(place: Place | undefined, ...pieces: Piece[]): Line {
  return place ? [...pieces, "  ", dim(fileAndLine(place))] : pieces;
}

export function section(title: string, lines: readonly Line[]): Line[] {
  return lines.length === 0 ? [] : [[], [bold(title)], ...indented(lines)];
}

function roleLines({ name, defined, place, direct, mappings }: HeldRole, isFromMessage: boolean): Line[] {
  const origin = isFromMessage
    ? "the refusal says that the user has it, or it is given to them directly"
    : `given directly, in the user's \`${direct}\``;
  const held = direct ? [[origin]] : [];
  const mapped = mappings.flatMap((mapping) => [
    withPlace(mapping.place, `given by mapping \`${mapping.name}\``),
    ...indented(mapping.conditions.map(({ message, place }) => withPlace(place, message))),
  ]);
  return [withPlace(place, bold(name), ORIGINS[defined]), ...indented([...held, ...mapped])];
}

function checkLines({ question, allowed, condition, grants, notes }: Check): Line[] {
  const reasons = [...grants.map(grantLine), ...notes.flatMap(noteLines)];
  const when = condition === undefined ? "" : ` (also needed if ${condition})`;
  return [[allowed ? green("allowed") : red("refused"), `: ${question}${when}`], ...indented(reasons)];
}

function grantLine({ role, privilege, pattern, place }: Grant): Line {
  // A tenant's level is not written in the file, so it has no place of its own and is put into words.
  const level = privilege && !privilege.place ? TENANT_LEVELS.get(privilege.text) : undefined;
  const what = level ?? (privilege ? `\`${privilege.text}\`` : "it");
  const where = pattern ? ` ${privilege ? "on" : "by"} \`${pattern.text}\`` : "";
  return withPlace(pattern?.place ?? place, `role \`${role}\` grants ${what}${where}`);
}

function noteLines({ message, help, place }: Note): Line[] {
  const advice = help === undefined ? [] : [[cyan("help"), `: ${help}`]];
  return [withPlace(place, message), ...indented(advice)];
}
