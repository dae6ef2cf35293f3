// Prints the listing of `inspect` as tables.

import type { BytecodeListing, RuleListing } from "../../compiler/internal.js";
import { bold, dim, escapeText, print } from "./terminal.js";
import { countOf, formatNumber } from "./words.js";

const MAX_ROWS = 40;

type Row = readonly (string | number)[];

export function printListing(listing: BytecodeListing, showsAll: boolean): void {
  const { dialect, release, formatVersion, bytes, checksum, roles, sections, matchers, automata, rules } = listing;
  print(bold(`rolecast bytecode, format version ${formatVersion}`));
  print(
    `${dialect}${release === undefined ? "" : ` (${release})`}, ${countOf(bytes, "byte")}, checksum ${checksum.toString(16).padStart(8, "0")}`,
  );

  const mostRows = showsAll ? Number.POSITIVE_INFINITY : MAX_ROWS;
  const tables: [string, string[], Row[]][] = [
    [
      "Sections",
      ["name", "offset", "count", "bytes"],
      sections.map((each) => [each.name, each.offset, each.count, each.bytes]),
    ],
    [
      "Matchers",
      ["of", "literals", "prefixes", "suffixes", "scans"],
      matchers.map((each) => [each.subject, each.literals, each.prefixes, each.suffixes, each.scans]),
    ],
    [
      "Automata",
      ["id", "states", "byte classes", "outputs", "bytes"],
      automata.map((each) => [each.id, each.states, each.byteClasses, each.outputs, each.bytes]),
    ],
    ["Rule nodes", ["id", "node", "gives"], rules.map((rule) => [rule.id, describeNode(rule), rule.roles.join(", ")])],
    ["Roles", ["id", "name"], roles.map((name, id) => [id, name])],
  ];
  for (const [title, headings, rows] of tables) {
    print();
    print(bold(title), ` (${formatNumber(rows.length)})`);
    if (rows.length > 0) printTable(headings, rows.slice(0, mostRows));
    if (rows.length > mostRows) print(dim(`  and ${formatNumber(rows.length - mostRows)} more; --all shows them`));
  }
}

function describeNode({ op, links }: RuleListing): string {
  if (op !== "atom") return `${op}(${links.join(", ")})`;
  return links.length === 0 ? "atom" : `atom, triggers ${links.join(", ")}`;
}

/** Numbers line up on the right, and texts on the left. */
function printTable(headings: Row, rows: readonly Row[]): void {
  const textOf = (cell: string | number): string => (typeof cell === "number" ? formatNumber(cell) : escapeText(cell));
  const widths = headings.map((heading, column) =>
    rows.reduce((widest, row) => Math.max(widest, textOf(row[column]).length), textOf(heading).length),
  );
  const lineOf = (row: Row): string => {
    const cells = row.map((cell, column) =>
      typeof rows[0][column] === "number" ? textOf(cell).padStart(widths[column]) : textOf(cell).padEnd(widths[column]),
    );
    return `  ${cells.join("  ")}`.trimEnd();
  };
  print(dim(lineOf(headings)));
  for (const row of rows) print(lineOf(row));
}
