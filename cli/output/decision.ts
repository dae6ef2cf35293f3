// Shows a decision to a person: the verdict first, then the roles, then what can be read in each index.

import type { Access, Decision, DecisionRequest, JsonObject, PrivilegesResponse } from "../../bindings/index.js";
import { EXIT_BAD_INPUT, EXIT_DONE, EXIT_NO } from "../exit.js";
import { bold, dim, green, type Piece, print, red } from "./terminal.js";

const LABEL_WIDTH = 12;

export function exitStatusOf({ error, allowed, has_privileges, tenant }: Decision): number {
  if (error !== undefined) return EXIT_BAD_INPUT;
  const isNo = allowed === false || has_privileges?.has_all_requested === false || tenant === null;
  return isNo ? EXIT_NO : EXIT_DONE;
}

/** A decision with an error is not for this: throw its message as an `InputError`. */
export function printDecision(request: DecisionRequest, decision: Decision): void {
  print(...headline(request, decision));
  printRow(1, "roles", listOrNone(decision.roles));
  if (decision.denied?.length) printRow(1, "refused", decision.denied.join(", "));
  if (decision.allowed && decision.indices) printRow(1, "runs on", listOrNone(decision.indices));
  const isReading = request.action?.startsWith("indices:data/read/");
  for (const [index, access] of Object.entries(decision.access ?? {})) {
    // Beside an action that reads nothing, "all documents" would look like a grant.
    if (isReading || Object.keys(access).length > 0) printAccess(index, access, request.fields);
  }
  if (decision.has_privileges) printPrivileges(decision.has_privileges);
}

function headline(request: DecisionRequest, decision: Decision): Piece[] {
  const name = request.user.username ?? request.user.dn ?? "";
  const isYes = exitStatusOf(decision) === EXIT_DONE;
  const verdict = isYes ? green("ALLOWED") : red("DENIED");
  const may = `  ${name} ${isYes ? "may" : "may not"}`;
  const remote = request.remote === undefined ? "" : ` in the remote cluster ${request.remote}`;
  const scope = request.limited_by ? `${remote}, limited by ${request.limited_by.join(", ")}` : remote;

  if (request.action !== undefined) {
    const target = request.indices?.join(", ") ?? request.expression;
    return [verdict, `${may} run ${request.action}${target === undefined ? "" : ` on ${target}`}${scope}`];
  }
  if (request.run_as !== undefined) return [verdict, `${may} run as ${request.run_as}${scope}`];
  if (request.has_privileges !== undefined) {
    return [verdict, `  ${name} ${isYes ? "has all" : "lacks some"} of the privileges${scope}`];
  }
  if (request.tenant !== undefined) {
    const verb = { RW: "read and write", RO: "only read", none: "use" }[decision.tenant ?? "none"];
    return [verdict, `${may} ${verb} the tenant ${request.tenant}`];
  }
  return [bold(name)];
}

function printAccess(index: string, access: Access, askedFields: readonly string[] | undefined): void {
  print("  ", bold(index));
  if (access.queries === undefined && access.limited_by_queries === undefined) printRow(2, "documents", "all");
  if (access.queries) printQueries("documents", access.queries);
  if (access.limited_by_queries) printQueries(access.queries ? "and also" : "documents", access.limited_by_queries);

  if (askedFields === undefined) {
    printRow(2, "fields", access.restricts_fields ? "restricted (ask about one with --field)" : "all");
    return;
  }
  const readable = new Set(access.fields);
  const masked = new Set(access.masked);
  const hidden = askedFields.filter((field) => !readable.has(field));
  printRow(2, "readable", listOrNone([...readable].filter((field) => !masked.has(field))));
  if (masked.size > 0) printRow(2, "masked", [...masked].join(", "));
  if (hidden.length > 0) printRow(2, "hidden", hidden.join(", "));
}

function printQueries(label: string, queries: readonly JsonObject[]): void {
  if (queries.length === 0) printRow(2, label, "none");
  for (const [at, query] of queries.entries()) printRow(2, at === 0 ? label : "  or", JSON.stringify(query));
}

function printPrivileges({ cluster, index, application }: PrivilegesResponse): void {
  printAnswers("cluster", cluster);
  for (const [name, answers] of Object.entries(index)) printAnswers(`index ${name}`, answers);
  for (const [name, resources] of Object.entries(application)) {
    for (const [resource, answers] of Object.entries(resources)) {
      printAnswers(`application ${name}, resource ${resource}`, answers);
    }
  }
}

function printAnswers(heading: string, answers: Record<string, boolean>): void {
  const entries = Object.entries(answers);
  if (entries.length > 0) print("  ", bold(heading));
  for (const [privilege, isHeld] of entries) print("    ", isHeld ? green("yes") : red("no "), `  ${privilege}`);
}

function printRow(depth: number, label: string, text: string): void {
  print(dim(`${"  ".repeat(depth)}${label}`.padEnd(LABEL_WIDTH + 3)), text);
}

function listOrNone(names: readonly string[] = []): string {
  return names.length === 0 ? "(none)" : names.join(", ");
}
