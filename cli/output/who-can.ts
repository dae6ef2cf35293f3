// Prints the roles that grant something, each with its entries and the users who have it.

import type {
  AssignedRole,
  Assignment,
  GrantingRole,
  PartialRole,
  WhoCanQuestion,
  WhoCanResult,
} from "../../analysis/index.js";
import { fileAndLine } from "../../analysis/internal.js";
import type { Place } from "../../compiler/internal.js";
import { printDiagnostics } from "./diagnostics.js";
import { bold, dim, type Piece, print, printJson } from "./terminal.js";
import { printWarnings } from "./warnings.js";
import { countOf } from "./words.js";

const MAX_LISTED_ACTIONS = 3;

export function printWhoCan(result: WhoCanResult, question: WhoCanQuestion, asJson: boolean): void {
  printDiagnostics(result.warnings);
  printWarnings(result.notes);
  if (asJson) printJson(result);
  else printReadably(result, describe(question));
}

function describe({ action, privilege, rest, index }: WhoCanQuestion): string {
  if (rest !== undefined) return `send ${rest.trim().split("\n")[0]}`;
  if (privilege !== undefined) return `use all of ${privilege} on ${index ?? "the cluster"}`;
  return index === undefined ? `run ${action}` : `run ${action} on ${index}`;
}

function printReadably({ everyone, roles, partial, excluding, templates }: WhoCanResult, asked: string): void {
  const subject = everyone ? "every user" : roles.length === 0 ? "no role" : countOf(roles.length, "role");
  print(bold(subject), ` can ${asked}`);
  printRoles(roles);
  if (partial.length > 0) {
    print();
    print(
      bold(countOf(partial.length, "role")),
      " can do part of it, and another role of the same user may add the rest",
    );
    printRoles(partial);
  }
  if (templates.length > 0) {
    print();
    print(bold("a role template may give any of these"));
    printAssignments(templates);
  }
  for (const role of excluding) {
    printHeading(role, "excludes it, whatever other roles grant");
    printAssignments(role.holders);
  }
}

function printRoles(roles: readonly (GrantingRole | PartialRole)[]): void {
  for (const role of roles.filter(({ holders }) => holders.length > 0)) printRole(role);
  const unmapped = roles.filter(({ holders }) => holders.length === 0).map(({ name }) => name);
  if (unmapped.length === 0) return;
  print();
  print(bold("mapped to nobody"), `  ${unmapped.join(", ")}`);
}

function printRole(role: GrantingRole | PartialRole): void {
  const notes = role.conditional ? ["only for some users or requests"] : [];
  if (role.restricts.length > 0) notes.push(`restricts ${role.restricts.join(" and ")}`);
  printHeading(role, notes.join("; "));
  for (const { message, place } of role.grants) print(dim("  grants   "), message, ...at(place));
  if ("missing" in role && role.missing.length > 0) {
    const more = role.missing.length - MAX_LISTED_ACTIONS;
    print(
      dim("  lacks    "),
      role.missing.slice(0, MAX_LISTED_ACTIONS).join(", "),
      more > 0 ? ` and ${more} more` : "",
    );
  }
  printAssignments(role.holders);
}

function printHeading({ name }: AssignedRole, note: string): void {
  print();
  print(bold(name), note && `  (${note})`);
}

function printAssignments(holders: readonly Assignment[]): void {
  for (const { message, place } of holders) print(dim("  held by  "), message, ...at(place));
}

function at(place: Place | undefined): Piece[] {
  return place ? [dim(`  ${fileAndLine(place)}`)] : [];
}
