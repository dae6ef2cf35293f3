// Explains a refusal that a cluster gave, and proposes the smallest fix.

import { RolecastError, type User } from "../../bindings/index.js";
import { demand } from "../../bindings/internal.js";
import type { CompileOptions, PolicyFiles } from "../../compiler/index.js";
import { readPolicy } from "../../compiler/internal.js";
import { Investigation } from "./investigation.js";
import { refusalsIn } from "./pasted-text.js";
import type { WhyResult } from "./types.js";

/** Each fix compiles the policy again. */
const MAX_REFUSALS = 100;

export interface WhyOptions extends CompileOptions {
  /** Aliases and data streams, as `policy.setCatalog` takes them. */
  readonly catalog?: unknown;
  /** What the message does not say about the user. */
  readonly user?: User;
  /** The indices of the request, for a message that names none. */
  readonly indices?: readonly string[];
}

/** Finds the refusals in a response, an exception or a log. Throws a `RolecastError` if there is none, and
 * `PolicyError` as `compile` does.
 * @example why(files, responseText).refusals[0].fix?.summary // "in role `ops`, add `read` on `orders`" */
export function why(files: PolicyFiles, text: string, options: WhyOptions = {}): WhyResult {
  demand(typeof text === "string", "text", "a string");
  const { catalog, user = {}, indices = [], ...compileOptions } = options;
  const { model, files: reports, warnings } = readPolicy(files, compileOptions);

  const messages = refusalsIn(text);
  if (messages.length === 0) {
    const expected = "`action [...] is unauthorized for ...` or `no permissions for [...]`";
    throw new RolecastError(
      "bad-request",
      `the text holds no refusal; paste the part that says ${expected}, or use \`explain\` to ask about a request`,
    );
  }
  if (messages.length > MAX_REFUSALS) {
    throw new RolecastError("limit", `the text holds more than ${MAX_REFUSALS} different refusals; paste a part of it`);
  }
  if (messages.some(({ server }) => (server === "elasticsearch") !== (model.dialect === "elasticsearch"))) {
    throw new RolecastError(
      "bad-request",
      `the refusal comes from another kind of server than this \`${model.dialect}\` policy is for`,
    );
  }

  const investigation = new Investigation({ files, reports, model, options: compileOptions }, catalog, user, indices);
  const refusals = messages.map((message) => investigation.explain(message));
  return { refusals, changedFiles: investigation.changedFiles(), warnings };
}
