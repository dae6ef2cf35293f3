// The lists in the manual are written from the source. These tests fail when one is stale, and `--update` rewrites it.

import { expect, test } from "vitest";
import { actionsPage } from "./actions.js";
import { codesPage } from "./codes.js";
import { commandsPage } from "./commands.js";

test.for([
  ["commands.md", commandsPage],
  ["action-list.md", actionsPage],
  ["codes.md", codesPage],
])("%s is up to date", async ([name, page]) => {
  await expect(page()).toMatchFileSnapshot(`../../../docs/reference/${name}`);
});
