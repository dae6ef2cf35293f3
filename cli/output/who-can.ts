// Prints the roles that grant an action, each with its entries and its holders.

import type { WhoCanResult } from "../../analysis/index.js";
import { type AssignedRole, type Assignment, fileAndLine, type GrantingRole } from "../../analysis/internal.js";
import type { Place } from "../../compiler/internal.js";
import { printDiagnostics } from "./diagnostics.js";
import { bold, dim, type Piece, print, printJson } from "./terminal.js";
import { countOf } from "./words.js";

/** `asked` is the action, and the index if there is one. */
export function printWhoCan(result: WhoCanResult, asked: string, asJson: boolean): void {
  printDiagnostics(result.warnings);
  if (asJson) printJson(result);
  else printReadably(result, asked);
}

function printReadably({ everyone, roles, excluding, templates }: WhoCanResult, asked: string): void {
  if (everyone) print(bold("every user"), ` can run ${asked}`);
  else print(bold(roles.length === 0 ? "no role" : countOf(roles.length, "role")), ` can run ${asked}`);

  for (const role of roles.filter(({ holders }) => holders.length > 0)) printRole(role);
  const unheld = roles.filter(({ holders }) => holders.length === 0).map(({ name }) => name);
  if (unheld.length > 0) {
    print();
    print(bold("mapped to nobody"), `  ${unheld.join(", ")}`);
  }
  if (templates.length > 0) {
    print();
    print(bold("a role template may give any of these"));
    printAssignments(templates);
  }
  for (const role of excluding) {
    printHeading(role, "takes the action away, whatever other roles grant");
    printAssignments(role.holders);
  }
}

function printRole(role: GrantingRole): void {
  const notes = role.conditional ? ["only for some users or requests"] : [];
  if (role.restricts.length > 0) notes.push(`restricts ${role.restricts.join(" and ")}`);
  printHeading(role, notes.join("; "));
  for (const { message, place } of role.grants) print(dim("  grants   "), message, ...at(place));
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
