// The compiler, the gateway and the command line each list the dialects, because none may load the others at its start.

import { questionsFor } from "rolecast/gateway";
import { expect, test } from "vitest";
import { DIALECTS } from "../../../compiler/dialects/detect.js";
import { rolecast } from "../../cli/run.js";

test("`--dialect` offers exactly the compiler's dialects", async () => {
  const { stderr } = await rolecast(["compile", "policy", "--dialect", "other"]);
  expect(stderr).toContain(`are ${DIALECTS.join(", ")}.`);
});

test("the gateway knows exactly the compiler's dialects", async () => {
  const questions = questionsFor(new Request("http://cluster/"), "other");
  await expect(questions).rejects.toThrow(new RegExp(`one of ${DIALECTS.join(", ")}$`));
});
