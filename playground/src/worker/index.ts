// Compiles, lints and explains off the page's thread, so that typing never waits for a large policy.

import { lint } from "../../../analysis/index.js";
import { Explainer } from "../../../analysis/internal.js";
import { PolicyError } from "../../../compiler/index.js";
import { readPolicy } from "../../../compiler/internal.js";
import type { Outcome, Task } from "../messages.js";
import { suggestRequest } from "../suggest-request.js";

let explainer: Explainer | undefined;

function compile({ files, dialect, suggest }: Extract<Task, { kind: "compile" }>): Outcome {
  explainer = undefined;
  try {
    const { model } = readPolicy(files, { dialect });
    const { findings } = lint(files, { dialect });
    explainer = new Explainer(model);
    const suggestion = suggest ? suggestRequest(model, explainer.policy) : undefined;
    return { kind: "compiled", dialect: model.dialect, diagnostics: findings, suggestion };
  } catch (error) {
    if (error instanceof PolicyError) return { kind: "compiled", diagnostics: error.diagnostics };
    throw error;
  }
}

function run(task: Task): Outcome {
  if (task.kind === "compile") return compile(task);
  if (!explainer) return { kind: "failed", message: "the policy does not compile" };
  return { kind: "explained", request: task.request, explanation: explainer.explain(task.request) };
}

addEventListener("message", ({ data }: MessageEvent<Task>) => {
  try {
    postMessage(run(data));
  } catch (error) {
    postMessage({ kind: "failed", message: error instanceof Error ? error.message : String(error) } satisfies Outcome);
  }
});
