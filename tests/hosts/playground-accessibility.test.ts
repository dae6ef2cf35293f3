// The playground with axe-core, by keyboard and on a phone.

import axe from "axe-core";
import { describe, expect, test } from "vitest";
import { chooseScenario, chooseView, page, press, retypeLine, shows, usePlayground } from "./playground/page.js";

usePlayground();

const PHONE = { width: 360, height: 640 };

async function violations() {
  const { violations } = await page.evaluate(`${axe.source}; axe.run()`);
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ target, failureSummary }) => `${id} ${target}: ${failureSummary}`),
  );
}

async function forEachScenario(check) {
  for (const title of await page.locator("#scenario option").allTextContents()) {
    await chooseScenario(title);
    await check(title);
  }
}

describe.each(["light", "dark"])("axe-core finds nothing in %s colours", (colorScheme) => {
  test.each([
    ["desktop", { width: 1440, height: 1600 }],
    ["phone", PHONE],
  ])("in the scenarios on a %s", async (_, size) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(size);
    await forEachScenario(async (title) => expect(await violations(), title).toEqual([]));
  });

  test("in the dialogs, with an error, and during completion", async () => {
    await page.emulateMedia({ colorScheme });
    for (const name of ["Share…", "Help", "Settings", "Add a file", "Remove this file"]) {
      await press(name);
      expect(await violations(), name).toEqual([]);
      await page.keyboard.press("Escape");
    }
    await retypeLine("cluster: [monitor]", "cluster: [manage_i]");
    await shows("#summary", "1 error");
    await shows("#verdict", "No answer");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.press("Control+Space");
    await page.getByRole("option", { name: "manage_ilm" }).waitFor();
    expect(await violations()).toEqual([]);
  });
});

test("on a phone the verdict is in sight, and nothing is wider than the screen", async () => {
  await page.setViewportSize(PHONE);
  await forEachScenario(async (title) => {
    const { y, height } = await page.locator("#verdict").boundingBox();
    expect(y >= 0 && y + height <= PHONE.height, title).toBe(true);
    const tooWide = await page
      .locator("html, .panel, #view, #view-tabs, .picture")
      .evaluateAll((all) =>
        all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.id || each.className),
      );
    expect(tooWide, title).toEqual([]);
  });
});

test("the keyboard reaches the files, passes the editor, asks, and moves in the matrix", async () => {
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await page.getByRole("button", { name: "Settings" }).focus();
  await keys("Tab", "ArrowLeft");
  await shows("#file-tabs [aria-selected=true]", "role_mappings.json");
  await keys("Tab", "Tab", "Tab", "Tab", "Tab");
  expect(await page.locator(".cm-content:focus").count()).toBe(1);
  await keys("Tab", "Tab", "ArrowRight", "Tab");
  await page.keyboard.type("bo");
  await shows("#verdict", "bo may send GET");

  await chooseView("Access matrix");
  await keys("Tab", "Tab", "Tab", "Tab", "ArrowDown", "Enter");
  await shows("#details", "On logs-*, the role log_reader may search");
});
