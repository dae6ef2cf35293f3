// examples/browser in Chromium.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { folderOf, ROOT, rolecast } from "../cli/run.js";
import { bundle } from "./bundle.js";
import { launchChromium, serveFiles } from "./chromium.js";

const EXAMPLE = join(ROOT, "examples/browser");

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

async function open(moreFiles) {
  const scripts = await bundle(join(EXAMPLE, "main.js"), "browser");
  const html = readFileSync(join(EXAMPLE, "index.html"));
  const site = await serveFiles(new Map([...scripts, ["index.html", html], ...moreFiles]));
  onTestFinished(site.close);
  const page = await browser.newPage();
  await page.goto(site.url);
  return { page, shown: () => expect.poll(() => page.textContent("output"), { timeout: 30_000 }) };
}

test("each group sees its own indices", async () => {
  const file = join(folderOf(), "policy.bin");
  await rolecast(["compile", "examples/policies/elasticsearch", "-o", file]);
  const { page, shown } = await open([["policy.bin", readFileSync(file)]]);
  await shown().toBe("logs-2026");
  await page.selectOption("select", { index: 1 });
  await shown().toBe("tickets-2026");
  await page.selectOption("select", { index: 2 });
  await shown().toBe("None");
});

test("a site that answers with a page in place of the policy is told apart", async () => {
  const { shown } = await open([]);
  await shown().toContain("this is not rolecast bytecode: it starts with `<!doctype html>");
});
