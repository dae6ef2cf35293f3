// The worker. All compiling and deciding happens here. Each task brings the whole policy with it, so the page can end
// a worker at any time and start another.

import { PolicyError } from "../../../compiler/index.js";
import { ask, explainRefusals, listPermissions } from "./answers.js";
import { compareVersions } from "./changes.js";
import { inspect } from "./inspect.js";
import { buildMatrix } from "./matrix.js";
import { readPickedFiles } from "./picked-files.js";
import { decodeLink, encodeLink } from "./share-link.js";
import { suggestForm } from "./suggest.js";

const TASKS = {
  inspect,
  suggestForm,
  ask,
  explainRefusals,
  listPermissions,
  buildMatrix,
  compareVersions,
  readPickedFiles,
  encodeLink,
  decodeLink,
};

export type Tasks = typeof TASKS;
export type Outcome<Result> = { readonly result: Result } | { readonly error: string };

addEventListener("message", async ({ data }: MessageEvent<{ name: keyof Tasks; input: never }>) => {
  try {
    postMessage({ result: await TASKS[data.name](data.input) });
  } catch (error) {
    postMessage({ error: messageOf(error) });
  }
});

function messageOf(error: unknown): string {
  if (!(error instanceof PolicyError)) return error instanceof Error ? error.message : String(error);
  const { file, line, message } =
    error.diagnostics.find(({ severity }) => severity === "error") ?? error.diagnostics[0];
  return `the policy does not compile: ${message} (${file}:${line})`;
}
