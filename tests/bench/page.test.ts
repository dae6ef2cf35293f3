import { expect, test } from "vitest";
import { withTables } from "../../bench/page.js";

const place = (name) => `<!-- from the benchmark ${name} -->\n`;
const PAGE = `${place("a")}\n| old |\n| --- |\n\nText.\n\n${place("b")}\n| other |\n\n${place("a")}\nMore text.\n`;

test("a benchmark's tables fill its places in order, and nothing else changes", () => {
  expect(withTables(PAGE, "a", "Timing...\n| $& |\n\n| second |\n")).toBe(
    `${place("a")}\n| $& |\n\nText.\n\n${place("b")}\n| other |\n\n${place("a")}\n| second |\n\nMore text.\n`,
  );
});

test("a missing table is an error", () => {
  expect(() => withTables(PAGE, "a", "| only |\n")).toThrow("a printed 1 tables, but the page has places for 2");
});
