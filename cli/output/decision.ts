// Shows a decision to a person: the verdict first, then the roles, then what can be read in each index.

import type { Answer, CheckRequest, RestCheck } from "../../analysis/index.js";
import type { Access, Decision, JsonObject, PrivilegesResponse, User } from "../../bindings/index.js";
import { EXIT_BAD_INPUT, EXIT_DONE, EXIT_NO } from "../exit.js";
import { UNNAMED_USER } from "../options/request.js";
import { bold, dim, green, type Piece, print, red } from "./terminal.js";

const LABEL_WIDTH = 12;
const MAX_LISTED_ACTIONS = 10;

export function exitStatusOf({ error, allowed, has_privileges, tenant }: Decision): number {
  if (error !== undefined) return EXIT_BAD_INPUT;
  const isNo = allowed === false || has_privileges?.has_all_requested === false || tenant === null;
  return isNo ? EXIT_NO : EXIT_DONE;
}

/** For an answer with an error, throw the error instead. */
export function printDecision(request: CheckRequest, decision: Answer): void {
  print(...headline(request, decision));
  if (decision.roles) printRow(1, "roles", listOrNone(decision.roles));
  if (decision.checks) printChecks(decision.checks);
  else if (decision.denied?.length) printRow(1, "refused", decision.denied.join(", "));
  if (request.privilege !== undefined) printMissing(decision);
  if (decision.allowed && decision.indices) printRow(1, "runs on", listOrNone(decision.indices));
  const isReading = request.action === undefined || request.action.startsWith("indices:data/read/");
  for (const [index, access] of Object.entries(decision.access ?? {})) {
    // Beside an action that reads nothing, "all documents" would look like a grant.
    if (isReading || Object.keys(access).length > 0) printAccess(index, access, request.fields);
  }
  if (decision.has_privileges) printPrivileges(decision.has_privileges);
}

export function nameOf({ username, dn }: User): string {
  return username === UNNAMED_USER ? "the user" : (username ?? dn ?? "");
}

/** One text for each query. */
export function describeQueries(queries: readonly JsonObject[]): string[] {
  const matching = queries.filter((query) => !("match_none" in query));
  return matching.length === 0 ? ["none"] : matching.map((query) => JSON.stringify(query));
}

function headline(request: CheckRequest, decision: Answer): Piece[] {
  const name = nameOf(request.user);
  const isYes = exitStatusOf(decision) === EXIT_DONE;
  const verdict = isYes ? green("ALLOWED") : red("DENIED");
  const may = `  ${name} ${isYes ? "may" : "may not"}`;
  const remote = request.remote === undefined ? "" : ` in the remote cluster ${request.remote}`;
  const scope = request.limited_by ? `${remote}, limited by ${request.limited_by.join(", ")}` : remote;
  const target = request.indices?.join(", ") ?? request.expression;

  if (request.rest !== undefined) return [verdict, `${may} send ${request.rest.trim().split("\n")[0]}${scope}`];
  if (request.privilege !== undefined) {
    const isPartOf = (what: Answer["partial"]): string => (decision.partial === what ? "only part of " : "");
    const has = isYes || decision.partial ? "has" : "does not have";
    const where = `${isPartOf("indices")}${target ?? "the cluster"}`;
    return [verdict, `  ${name} ${has} ${isPartOf("actions")}${request.privilege} on ${where}${scope}`];
  }
  if (request.action !== undefined) {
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

function printMissing({ partial, missing = [], missing_unknown, missing_on_cluster }: Answer): void {
  if (missing_unknown)
    printRow(1, "missing", "no known action, but its wildcards also match others, such as a plugin's");
  if (partial === "actions") {
    const listed = missing.slice(0, MAX_LISTED_ACTIONS);
    if (missing.length > listed.length)
      listed.push(`and ${missing.length - listed.length} more; --json lists them all`);
    for (const [position, action] of listed.entries()) printRow(1, position === 0 ? "missing" : "", action);
  }
  if (missing_on_cluster)
    printRow(
      1,
      "not counted",
      `${missing_on_cluster.join(", ")} (these need a cluster permission, which the user lacks)`,
    );
}

/** The checks that decide come first, and then the others under their conditions. */
function printChecks(checks: readonly RestCheck[]): void {
  if (checks.length === 0) printRow(1, "checks", "none; every user who can log in may make this call");
  const conditions = new Set([undefined, ...checks.map(({ condition }) => condition)]);
  for (const condition of conditions) {
    const group = checks.filter((check) => check.condition === condition);
    if (group.length > 0) print(dim(condition === undefined ? "  checks" : `  also needed if ${condition}`));
    for (const check of group) printAnswer(check.allowed, describeCheck(check));
  }
}

function describeCheck({ action, indices, allowed, denied = [], item, condition }: RestCheck): string {
  const remarks = [
    denied.length > 0 && denied.join() !== indices?.join() && `denied: ${denied.join(", ")}`,
    item && !allowed && condition === undefined && "the server fails only these items",
  ].filter(Boolean);
  return `${action}${indices ? ` on ${indices.join(", ")}` : ""}${remarks.length > 0 ? ` (${remarks.join("; ")})` : ""}`;
}

function printAnswer(isYes: boolean, text: string): void {
  print("    ", isYes ? green("yes") : red("no "), `  ${text}`);
}

function printAccess(index: string, access: Access, askedFields: readonly string[] | undefined): void {
  print("  ", bold(index));
  if (access.queries === undefined && access.limited_by_queries === undefined) printRow(2, "documents", "all");
  if (access.queries) printQueries("documents", access.queries);
  if (access.limited_by_queries) printQueries(access.queries ? "and also" : "documents", access.limited_by_queries);

  if (askedFields === undefined) {
    printRow(
      2,
      "fields",
      access.restricts_fields ? "restricted (what-can lists them, and --field asks about one)" : "all",
    );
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
  for (const [position, text] of describeQueries(queries).entries()) printRow(2, position === 0 ? label : "  or", text);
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
  for (const [privilege, isHeld] of entries) printAnswer(isHeld, privilege);
}

function printRow(depth: number, label: string, text: string): void {
  print(dim(`${"  ".repeat(depth)}${label}`.padEnd(LABEL_WIDTH + 3)), text);
}

function listOrNone(names: readonly string[] = []): string {
  return names.length === 0 ? "(none)" : names.join(", ");
}
