// Opens POLICY for the commands that need its files and lines.

import { Explainer } from "../../analysis/internal.js";
import { type Model, readPolicy } from "../../compiler/internal.js";
import type { PolicyOptions } from "../options/policy.js";
import type { UserOptions } from "../options/request.js";
import { printDiagnostics } from "../output/diagnostics.js";
import { withProgress } from "../output/progress.js";
import { readPolicyInput } from "./policy.js";

/** Compiles, and prints the warnings. */
export async function openExplainer(
  path: string,
  options: PolicyOptions & Pick<UserOptions, "role">,
): Promise<Explainer> {
  const { files, compileOptions, catalog } = await readPolicyInput(path, options);
  const { explainer, warnings } = withProgress(`compiling ${path}`, () => {
    const { model, warnings } = readPolicy(files, compileOptions);
    return { explainer: new Explainer(options.role ? takingRoles(model) : model, catalog), warnings };
  });
  printDiagnostics(warnings);
  return explainer;
}

/** Search Guard 6 gives roles only through mappings, but `--role` can still ask what a role allows. */
function takingRoles(model: Model): Model {
  const { switches } = model;
  if (switches.directRoles.includes("roles")) return model;
  return { ...model, switches: { ...switches, directRoles: [...switches.directRoles, "roles"] } };
}
