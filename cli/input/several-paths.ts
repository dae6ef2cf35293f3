// Sorts several paths into policies, for a command that a pre-commit hook calls with the files that changed.

import { dirname } from "node:path";
import type { PolicyFiles } from "../../compiler/index.js";
import { listIn, originOf, policyFolderOf, tryReadPolicy, withOrigin } from "../../compiler/internal.js";
import type { PolicyOptions } from "../options/policy.js";
import { locate, readFilesAt } from "./location.js";

/** Each folder is a policy. Files are read together if they are in one folder, or in its `roles/` and the like. */
export async function readPolicies(paths: readonly string[], options: PolicyOptions): Promise<PolicyFiles[]> {
  const policies: PolicyFiles[] = [];
  const byFolder = new Map<string, PolicyFiles[]>();
  for (const path of new Set(paths)) {
    const location = await locate(path);
    const files = await readFilesAt(location, options);
    if (location.isFolder || paths.length === 1) policies.push(files);
    else listIn(byFolder, folderOf(path)).push(files);
  }
  const groups = [...byFolder.values()].map((files) =>
    withOrigin(Object.fromEntries(files.flatMap(Object.entries)), { ...originOf(files[0]), isFolder: true }),
  );
  // A hook also passes files that have nothing to do with access.
  const withPolicy = groups.filter(
    (files) => !tryReadPolicy(files, options).diagnostics.some(({ code }) => code === "no-policy"),
  );
  return policies.length + withPolicy.length > 0 ? [...policies, ...withPolicy] : groups.slice(0, 1);
}

/** The folder of the policy that a file belongs to. */
function folderOf(file: string): string {
  const folders = dirname(file).split(/[/\\]/);
  return policyFolderOf(folders.filter((folder) => folder !== ".")).join("/");
}
