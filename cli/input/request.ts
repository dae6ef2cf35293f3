// Turns the flags of `check` and `explain` into a request. The policy checks its shape when it decides.

import type { DecisionRequest, Policy, PrivilegesRequest } from "../../bindings/index.js";
import { InputError } from "../exit.js";
import type { RequestOptions } from "../options/request.js";
import { readJson, readJsonFile } from "./json.js";
import { userFrom, withoutAbsent } from "./user.js";

export async function requestFrom(options: RequestOptions, policy: Policy): Promise<DecisionRequest> {
  checkQuestionFlags(options);
  return withoutAbsent({
    user: await userFrom(options, policy),
    action: options.action,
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

/** The slips whose way out is another flag. */
function checkQuestionFlags({ action, index = [], expression, field }: RequestOptions): void {
  if (action === undefined && (index.length > 0 || expression !== undefined || field !== undefined)) {
    throw new InputError("the question has no action", "add one, such as `--action indices:data/read/search`");
  }
  if (field !== undefined && index.length === 0 && expression === undefined) {
    throw new InputError("`--field` needs an index", "add `--index NAME`");
  }
  const pattern = index.find((name) => /[*,]/.test(name));
  if (pattern !== undefined) {
    const help = "repeat `--index` for several names, or use `--expression` with `--catalog`";
    throw new InputError(`\`${pattern}\` is an expression, not the name of an index`, help);
  }
}

function privilegesRequest(value: string): PrivilegesRequest {
  const isInline = value.trimStart().startsWith("{");
  return (isInline ? readJson("--has-privileges", value) : readJsonFile(value)) as PrivilegesRequest;
}
