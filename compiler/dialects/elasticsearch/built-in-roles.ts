// The roles that a cluster has without anyone defining them. They come from our tables, unless an export holds the
// cluster's own.

import { PolicyError } from "../../diagnostics.js";
import type { CompileErrorCode } from "../../error-codes.js";
import type { Role } from "../../model.js";
import { fromJson, get } from "../../sources/read.js";
import { Report } from "../../sources/report.js";
import { oncePer } from "../once.js";
import { createContext } from "./context.js";
import { readRole } from "./role.js";
import type { Definition } from "./shapes.js";
import type { Tables } from "./tables.js";

export function isExportedBuiltIn({ kind, origin, body }: Definition): boolean {
  const reserved = get(body, "metadata", "_reserved");
  return kind === "role" && origin === "export" && reserved?.kind === "scalar" && reserved.value === true;
}

/** By name. `exported` are the built-in roles of an export. */
export function builtInRoles(tables: Tables, exported: readonly Definition[], report: Report): Map<string, Role> {
  const names = new Set(exported.map(({ name }) => name.text));
  const missing = tableRoles(tables).filter(({ name }) => !names.has(name));
  // An export that has most of the table's roles is a full list, so the cluster does not have the others.
  const isFullList = missing.length < tableRoles(tables).length / 2;
  const own = exported.flatMap((definition) => readExported(definition, tables, report) ?? []);
  return new Map([...(isFullList ? [] : missing), ...own].map((role) => [role.name, role]));
}

const tableRoles = oncePer((tables: Tables): readonly Role[] => {
  const place = { file: `(built into ${tables.builtIn.release})`, line: 1, column: 1 };
  const context = createContext(tables, new Report());
  const roles = Object.entries(tables.builtIn.roles).flatMap(
    ([text, body]) => readRole({ text, place }, fromJson(body, place), "export", context) ?? [],
  );
  if (context.report.hasErrors) throw new PolicyError(context.report.diagnostics);
  return roles.map((role) => ({ ...role, builtIn: true }));
});

/** Nobody can edit such a role, so a privilege that our tables lack is only a warning. It grants nothing. */
function readExported({ name, body }: Definition, tables: Tables, report: Report): Role | undefined {
  const problems = new Report();
  const role = readRole(name, body, "export", createContext(tables, problems));
  return report.entry(`role \`${name.text}\``, () => {
    for (const problem of problems.diagnostics.filter(({ severity }) => severity === "error")) {
      if (problem.code === "unknown-privilege") {
        const message = `${problem.message} in the built-in role \`${name.text}\`, so rolecast grants nothing by it`;
        const help = "name the cluster's version with `--release` or the `release` option";
        report.warn(problem, problem.code, message, help);
      } else {
        report.error(problem, problem.code as CompileErrorCode, problem.message, problem.help);
      }
    }
    return role && { ...role, builtIn: true };
  });
}
