import { expect, test } from "vitest";
import { KNOWN_ACTIONS } from "../../analysis/actions/known.js";

const HEADER = `// Generated from analysis/actions/known.json, so that editors can complete action names. To bring it up to date, run
// \`npx vitest run tests/bindings/action-names.test.ts --update\`.`;

test("the type of action names lists the known actions", async () => {
  const members = KNOWN_ACTIONS.map((action) => `\n  | ${JSON.stringify(action)}`).join("");
  await expect(`${HEADER}\n\nexport type KnownAction =${members};\n`).toMatchFileSnapshot(
    "../../bindings/action-names.ts",
  );
});
