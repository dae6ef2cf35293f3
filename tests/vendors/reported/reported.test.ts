// Problems that people have reported in public. The command must give each of them the answer that they needed.

import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { rolecast } from "../../cli/run.js";

const folders = readdirSync(new URL(".", import.meta.url), { withFileTypes: true }).filter((each) =>
  each.isDirectory(),
);

test.for(folders.map(({ name }) => name))("%s", async (name) => {
  const { args, exit, mentions } = JSON.parse(readFileSync(new URL(`${name}/case.json`, import.meta.url), "utf8"));
  const { status, stdout, stderr } = await rolecast(args, { cwd: fileURLToPath(new URL(name, import.meta.url)) });
  for (const text of mentions) expect(`${stdout}${stderr}`.toLowerCase()).toContain(text.toLowerCase());
  expect(status).toBe(exit);
});
