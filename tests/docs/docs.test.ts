// Runs every command and snippet of the manual, each page in a folder of its own with a copy of examples/.
// README.md beside this file has the rules.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ENV, folderOf, ROOT } from "../cli/run.js";
import { blocksOf } from "./blocks.js";
import { brokenLinks } from "./links.js";
import { pageModule } from "./page-module.js";

const PAGES = [".", "docs", "examples"].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: folder === "docs" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);

const isNotInstalled = (path) => basename(path) !== "node_modules";

function runPage(name, text) {
  const cwd = folderOf({ "page.mjs": pageModule(name, text) });
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true, filter: isNotInstalled });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/rolecast"), "junction");
  symlinkSync(join(ROOT, "node_modules/jose"), join(cwd, "node_modules/jose"), "junction");
  return spawnSync(process.execPath, ["page.mjs"], { cwd, env: ENV, encoding: "utf8", timeout: 100_000 });
}

describe.for(PAGES)("%s", (name) => {
  const text = readFileSync(join(ROOT, name), "utf8");

  if (blocksOf(text).length > 0) {
    test("does what it says", () => {
      const { status, stderr } = runPage(name, text);
      expect(status, stderr).toBe(0);
    });
  }

  test("links to files and headings that exist", () => expect(brokenLinks(join(ROOT, name), text)).toEqual([]));
});

test("a link to a missing file or heading is caught", () => {
  const page = "[a](cli.md#the-policy) [b](cli.md#gone) [c](gone.md) `[d](code.md)`";
  expect(brokenLinks(join(ROOT, "docs/reference/page.md"), page)).toEqual(["cli.md#gone", "gone.md"]);
});

const fenced = (language, text) => `\`\`\`${language}\n${text}\n\`\`\`\n\n`;

test.for([
  ["a command that fails", fenced("sh", "false\ntrue")],
  ["another exit status", fenced("sh", "true  # exits 1")],
  ["other output", fenced("sh", "echo one; echo two") + fenced("text", "two\n...\none")],
  ["another value", fenced("js", "1 + 1; // => 3")],
  ["a script that is gone", fenced("sh", "npm run gone")],
  ["a test that is gone", `<!-- tested by tests/gone.test.ts -->\n${fenced("sh", "true")}`],
  ["a block that nothing checks", fenced("bash", "true")],
])("a page with %s is caught", ([, page]) => {
  expect(runPage("page.md", page).stderr).toMatch(/in the block at page\.md:\d/);
});
