// Turns the flags of `check` and `explain` into a request. The policy checks its shape when it decides.

import type { Answer, CheckRequest } from "../../analysis/index.js";
import { catalogHelp } from "../../analysis/internal.js";
import type { Policy, PrivilegesRequest } from "../../bindings/index.js";
import { catalogOf } from "../../bindings/internal.js";
import { decode } from "../../compiler/internal.js";
import { InputError } from "../exit.js";
import type { RequestOptions, RestOptions } from "../options/request.js";
import { flagSyntax } from "../output/warnings.js";
import { readFile } from "./files.js";
import { readJson, readJsonFile } from "./json.js";
import { userFrom, withoutAbsent } from "./user.js";

export async function requestFrom(options: RequestOptions, policy: Policy): Promise<CheckRequest> {
  checkQuestionFlags(options, policy);
  return withoutAbsent({
    user: await userFrom(options, policy),
    action: options.action,
    privilege: options.privilege,
    rest: options.rest,
    body: bodyFrom(options),
    indices: options.index,
    expression: options.expression,
    fields: options.field,
    types: options.type,
    applications: options.application,
    run_as: options.runAs,
    has_privileges: options.hasPrivileges === undefined ? undefined : privilegesRequest(options.hasPrivileges),
    tenant: options.tenant,
    remote: options.remote,
    limited_by: options.limitedBy,
  });
}

/** As in curl, `@FILE` reads a file, and `@-` standard input. */
export function bodyFrom({ rest, body }: RestOptions): string | undefined {
  if (body === undefined) return undefined;
  if (rest === undefined) throw new InputError("`--body` is the body of a REST call", "add `--rest 'METHOD /path'`");
  if (!body.startsWith("@")) return body;
  const path = body === "@-" ? "/dev/stdin" : body.slice(1);
  return decode(path, readFile(path));
}

/** The error of an answer, with flags in its help. */
export function errorOf(
  { action, indices, expression }: CheckRequest,
  { error }: Answer,
  isExplained = false,
): InputError | undefined {
  if (!error) return undefined;
  if (indices === undefined && expression === undefined && error.message.includes("`indices`")) {
    return new InputError(`\`${action}\` needs an index`, "add `--index NAME`");
  }
  if (error.code === "unknown-route") {
    return new InputError(
      error.message,
      "ask about its action with `--action`; `rolecast actions WORD` looks actions up",
    );
  }
  const isTemplateError = error.code === "bad-template" || error.code === "missing-variable";
  return new InputError(
    error.message,
    isTemplateError && !isExplained ? "`rolecast explain` shows the role and the value" : undefined,
  );
}

/** Catches the mistakes that another flag would fix. */
function checkQuestionFlags(options: RequestOptions, policy: Policy): void {
  const { action, privilege, rest, index = [], expression, field } = options;
  const hasIndices = index.length > 0 || expression !== undefined;
  if (rest !== undefined) {
    if (hasIndices) throw new InputError("`--rest` names its own indices", "leave out `--index` and `--expression`");
    return;
  }
  if (action === undefined && privilege === undefined && (hasIndices || field !== undefined)) {
    const help = "add `--privilege read`, or `--action indices:data/read/search`";
    throw new InputError("the question has no action or privilege", help);
  }
  if (field !== undefined && !hasIndices) throw new InputError("`--field` needs an index", "add `--index NAME`");
  if (privilege !== undefined) return;

  const pattern = index.find((name) => /[*,]/.test(name));
  if (pattern !== undefined) {
    const help = "use `--privilege` or `--rest` to ask about a wildcard, or `--expression` with `--catalog`";
    throw new InputError(`\`${pattern}\` is an expression, not the name of an index`, help);
  }
  if (expression?.includes("*") && !catalogOf(policy)) {
    throw new InputError(
      "a wildcard in `--expression` needs a catalog, the cluster's list of indices",
      catalogHelp(flagSyntax),
    );
  }
}

function privilegesRequest(value: string): PrivilegesRequest {
  const isInline = value.trimStart().startsWith("{");
  return (isInline ? readJson("--has-privileges", value) : readJsonFile(value)) as PrivilegesRequest;
}
