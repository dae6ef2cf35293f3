// Prints the files of a policy for `inspect --files`.

import type { FileReport } from "../../compiler/internal.js";
import { dim, print, yellow } from "./terminal.js";
import { countOf } from "./words.js";

/** Past this many, the files that have nothing to do with access are only counted. */
const MAX_UNRELATED = 50;

/** A report also has the file's content, which may be secret. */
export function fileListAsJson(files: readonly FileReport[]): object[] {
  return files.map(({ file, part, readAs, skipped, mayHoldPolicy, roles, mappings }) => {
    return { file, part, readAs, skipped, mayHoldPolicy, roles, mappings };
  });
}

export function printFileList(files: readonly FileReport[], showsAll: boolean): void {
  const unrelatedCount = files.filter(({ mayHoldPolicy }) => !mayHoldPolicy).length;
  const hidesUnrelated = !showsAll && unrelatedCount > MAX_UNRELATED;
  for (const report of files.filter(({ mayHoldPolicy }) => mayHoldPolicy || !hidesUnrelated)) {
    const { file, part, readAs, skipped, mayHoldPolicy } = report;
    const name = part === undefined ? file : `${file} (${part})`;
    if (readAs !== undefined) print(name, `: read as ${readAs}${countsOf(report)}`);
    else if (mayHoldPolicy) print(name, ": ", yellow("skipped"), `, because ${skipped}; it may affect access`);
    else print(dim(`${name}: skipped, because ${skipped}`));
  }
  if (hidesUnrelated) print(dim(`${countOf(unrelatedCount, "unrelated file")} skipped; --all lists them`));
}

function countsOf({ roles, mappings }: FileReport): string {
  return roles + mappings === 0 ? "" : `; ${countOf(roles, "role")}, ${countOf(mappings, "mapping")}`;
}
