// Reads POLICY as the other commands do, and makes the copy that the page opens.

import { type ExtractedPolicy, extractPolicy } from "../../analysis/internal.js";
import { readPolicyInput } from "../input/policy.js";
import type { PolicyOptions } from "../options/policy.js";
import { withProgress } from "../output/progress.js";

/** playground/src/opened-policy.d.ts declares the same for the page. */
export interface OpenedPolicy extends ExtractedPolicy {
  readonly name: string;
  /** What `setCatalog` takes, or null. */
  readonly catalog: unknown;
}

export async function openForPage(path: string, options: PolicyOptions): Promise<OpenedPolicy> {
  const { files, compileOptions, catalog } = await readPolicyInput(path, options);
  const extracted = withProgress(`compiling ${path}`, () => extractPolicy(files, compileOptions));
  return { ...extracted, name: path, catalog };
}
