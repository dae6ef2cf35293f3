// Prints what a user may do, as one table for each kind of permission.

import type { Permission, ReachableIndex, Restrictions, WhatCanResult } from "../../analysis/index.js";
import { fileAndLine } from "../../analysis/internal.js";
import type { User } from "../../bindings/index.js";
import { describeQueries, nameOf } from "./decision.js";
import { bold, dim, print } from "./terminal.js";

/** A longer cell pushes its row's other cells to the right, instead of widening the whole column. */
const MAX_COLUMN_WIDTH = 40;

const KINDS = { index: "index", alias: "alias", data_stream: "data stream" };
const TENANT_ACCESS: Readonly<Record<string, string>> = { RW: "read and write", RO: "read only" };

interface Row {
  readonly cells: readonly string[];
  /** Printed below the row. */
  readonly details: readonly string[];
}

export function printWhatCan(user: User, result: WhatCanResult): void {
  const roles = result.roles.map(({ name, defined }) => (defined === "nowhere" ? `${name} (not defined)` : name));
  print(
    bold(nameOf(user)),
    roles.length === 0
      ? " has no roles; `rolecast explain` shows the mappings that nearly match"
      : ` has the ${roles.length === 1 ? "role" : "roles"} ${roles.join(", ")}`,
  );

  const privileges = (each: Permission): string => each.privileges.join(", ");
  const targets = (each: Permission): string => each.targets.join(", ");
  printEntries("Cluster", ["privilege"], result.cluster, (each) => [privileges(each)]);
  printEntries("Indices", ["pattern", "privileges"], result.indices, (each) => [targets(each), privileges(each)]);
  printEntries("Tenants", ["tenant", "access"], result.tenants, (each) => [
    targets(each),
    TENANT_ACCESS[privileges(each)],
  ]);
  printEntries("Run as", ["user"], result.run_as, (each) => [targets(each)]);
  printEntries("Applications", ["application", "resources", "privileges"], result.applications, (each) => [
    each.application,
    targets(each),
    privileges(each),
  ]);
  printEntries("Excluded, whatever is granted above", ["on", "privileges"], result.exclusions, (each) => [
    targets(each) || "the cluster",
    privileges(each),
  ]);

  if (!result.catalog) return;
  const title = "Indices in the catalog, with all roles combined";
  printTable(title, ["name", "kind", "privileges"], result.catalog.map(catalogRow));
  if (result.catalog.length > 0) return;
  print();
  print("The user can reach none of the indices in the catalog.");
}

function printEntries<T extends Permission & Restrictions>(
  title: string,
  headings: readonly string[],
  entries: readonly T[],
  cellsOf: (entry: T) => string[],
): void {
  const rows = entries.map((entry) => ({
    cells: [...cellsOf(entry), entry.role, entry.place ? fileAndLine(entry.place) : "(built in)"],
    details: [...restrictionLines(entry), ...entry.notes],
  }));
  printTable(title, [...headings, "role", "source"], rows);
}

function catalogRow({ name, kind, privileges, partial, restrictions }: ReachableIndex): Row {
  const details = restrictions.flatMap((each) => {
    const where = each.indices.join() === name ? "" : `in ${each.indices.join(", ")}: `;
    return restrictionLines(each).map((line) => where + line);
  });
  return {
    cells: [name, KINDS[kind], [...privileges, ...partial.map((each) => `part of ${each}`)].join(", ")],
    details,
  };
}

function restrictionLines({ queries, only_fields, hidden_fields, masked_fields }: Restrictions): string[] {
  const lines = [
    queries && `documents: ${describeQueries(queries).join(" or ")}`,
    only_fields && `only fields: ${only_fields.join(", ") || "(none)"}`,
    hidden_fields && `hidden fields: ${hidden_fields.join(", ")}`,
    masked_fields && `masked fields: ${masked_fields.join(", ")}`,
  ];
  return lines.filter((line) => line !== undefined);
}

function printTable(title: string, headings: readonly string[], rows: readonly Row[]): void {
  if (rows.length === 0) return;
  const widths = headings.map((heading, column) => {
    const lengths = rows.map(({ cells }) => cells[column].length).filter((length) => length <= MAX_COLUMN_WIDTH);
    return lengths.reduce((widest, length) => Math.max(widest, length), heading.length);
  });
  const line = (cells: readonly string[]): string =>
    `  ${cells.map((cell, column) => cell.padEnd(widths[column])).join("  ")}`.trimEnd();

  print();
  print(bold(title));
  print(dim(line(headings.map((heading) => heading.toUpperCase()))));
  for (const { cells, details } of rows) {
    print(line(cells));
    for (const detail of details) print("    ", detail);
  }
}
